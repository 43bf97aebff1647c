/** What must run after a test, and after which tests. */
import { cachedPerOwner } from "../../src/base/caches.js";
import {
  familyAtHome,
  familyOf,
  lineageOf,
  membersOf,
  rootOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { earlierHalfOf } from "../../src/plan/counterparts.js";
import { isFlat } from "../../src/analysis/effects/effects.js";
import type { TestState } from "../../src/rule-api/draft.js";
import type { Drafted } from "../../src/rule-api/suite-draft.js";
import { withoutEffects } from "../../src/syntax/expressions.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { findToken, spelling } from "../../src/syntax/tokens.js";
import { checksConfirmations } from "../expectations/unwaited.js";
import { endsTurnItself, hasScopingTraits, turnNameUnder } from "../suites/turn-taking.js";
import { busyHooks } from "./finishing.js";
import {
  hasClassHookAround,
  effectsUnder,
  hooksOf,
  liveVariants,
  methodName,
  neededEffects,
  TEAR_DOWN,
  type Step,
  type Variant,
} from "./hooks.js";

/** The step that runs the teardown blocks of `users`, or those that an earlier half runs. */
function blockSteps(root: NamedType, users: readonly Unit[], context: Drafted): Variant[] {
  const [finisher] = earlierHalfOf(root)?.members.get("finishTest") ?? [];
  const needs = (state: TestState, method: string): boolean =>
    (!!finisher && !!findToken(finisher.span, ({ text }) => text === method)) ||
    (context.reaching(state).size > 0 && users.some((unit) => context.reaching(state).has(unit)));
  if (needs("asyncTeardownBlocks", "runAll")) return [plainStep("teardownBlocks.runAll", true)];
  return needs("teardownBlocks", "run") ? [plainStep("teardownBlocks.run")] : [];
}

/** Each subclass asks, and a base class may have thousands. */
const blockStepsUnder = cachedPerOwner((root: NamedType, context: Drafted): Variant[] =>
  blockSteps(root, familyAtHome(root).flatMap(membersOf), context),
);

function plainStep(name: string, isAsync = false): Variant {
  return { name, isAsync, throws: false };
}

const turnSteps = cachedPerOwner((root: NamedType, context: Drafted): Step[] => {
  const turn = turnNameUnder(root, context);
  const endsSuite =
    !hasScopingTraits(root.module, context.analysis) && hasClassHookAround(root, "tearDown", context);
  const last = { ...plainStep("Self.tearDownSuite"), condition: `${turn}.isLastOfSuite`, isPrivate: true };
  const end = { ...plainStep(`${turn}.end`), isPrivate: !isFlat(root) };
  return [...(endsSuite ? [last] : []), ...(endsTurnItself(root, context) ? [end] : [])];
});

/**
 * What the root of a hierarchy runs after each test, in XCTest's order. A base class also provides for the subclasses
 * that may move later, so `held`, the members that move, counts only for a class that stands alone.
 */
export function stepsOf(suite: NamedType, context: Drafted, held = membersOf(suite)): Step[] {
  const live = liveVariants(suite, TEAR_DOWN, context);
  const hooks = live.map((variant) => ({
    ...variant,
    ...(isFlat(suite)
      ? neededEffects(hooksOf(suite, variant), context)
      : effectsUnder(suite, variant, context)),
    name: isFlat(suite) && live.length === 1 ? "tearDown" : methodName(variant, live),
  }));
  return [
    ...(isFlat(suite) ? blockSteps(suite, held, context) : blockStepsUnder(rootOf(suite), context)),
    ...hooks,
    ...(checksConfirmations(suite, context) ? [plainStep("confirmations.checkAllAwaited")] : []),
    ...turnSteps(rootOf(suite), context),
  ];
}

/** The only step, where a test can call it without `finishTest()`. */
export function directStep([only, ...others]: readonly Step[]): string | undefined {
  return only && others.length === 0 && !only.isPrivate && !only.isAsync && !only.throws
    ? only.name
    : undefined;
}

/** An override that only calls the inherited test, which runs the tear-down. */
export function onlyForwards({ name, role, statement }: Unit): boolean {
  const [only, ...others] = bodyOf(statement)?.statements ?? [];
  return (
    role === "test" && !!only && others.length === 0 && spelling(withoutEffects(only)) === `super.${name}()`
  );
}

export function addsBlocks(unit: Unit, context: Drafted): boolean {
  return context.reaching("teardownBlocks").has(unit) || context.reaching("asyncTeardownBlocks").has(unit);
}

const hasBusyHook = cachedPerOwner(
  (type: NamedType, context: Drafted): boolean => busyHooks([type], context).length > 0,
);

/** Whether there is something to run after every test, and not only the blocks that some add. */
export function endsEveryTest(suite: NamedType, context: Drafted): boolean {
  return (
    [...lineageOf(suite), ...familyOf(suite)].some((type) => hasBusyHook(type, context)) ||
    turnSteps(rootOf(suite), context).length > 0 ||
    checksConfirmations(suite, context)
  );
}

/** The tests of `suite` after which there is something to run, in it or in a subclass. */
export function testsToFinish(suite: NamedType, context: Drafted): Unit[] {
  const isEvery = endsEveryTest(suite, context);
  return membersOf(suite).filter(
    (unit) =>
      unit.role === "test" &&
      !(suite.superclass && onlyForwards(unit)) &&
      (isEvery || addsBlocks(unit, context)),
  );
}
