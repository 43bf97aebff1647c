import { replace } from "../../src/edit/edits.js";
import { familyOf, lineageOf, membersOf, rootOf, type NamedType, type Unit } from "../../src/model/units.js";
import { earlierHalfOf } from "../../src/plan/counterparts.js";
import { hasFixedSignature, isFlat } from "../../src/plan/effects.js";
import { isMarkedMainActor } from "../../src/plan/main-actor.js";
import { blocker } from "../../src/plan/reasons.js";
import { typedCatchIn } from "../../src/plan/typed-catch.js";
import type { TestState } from "../../src/rewrite/draft.js";
import type { Drafted, SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { ASYNC_TEARDOWN_BLOCKS } from "../../src/rewrite/support/lifecycle.js";
import { attribute } from "../../src/syntax/declarations.js";
import { branchesAt } from "../../src/syntax/directives.js";
import { withoutEffects } from "../../src/syntax/expressions.js";
import { bodyOf, callableAround } from "../../src/syntax/scopes.js";
import { findToken, span, spelling } from "../../src/syntax/tokens.js";
import { declareState } from "../helpers/shared-helpers.js";
import type { SuiteRule } from "../rule.js";
import { runsAroundEachTest } from "./class-set-up.js";
import { addFinisher, addWrappers, busyHooks, finishTest } from "./finishing.js";
import {
  clearsProperty,
  hooksOf,
  isIdle,
  keepAsMethods,
  liveVariants,
  methodName,
  neededEffects,
  removeOverride,
  rewriteSuperCalls,
  TEAR_DOWN,
  trimEffects,
  usesObservedProperty,
  workOf,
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

function plainStep(name: string, isAsync = false): Variant {
  return { name, isAsync, throws: false };
}

/**
 * What the root of a hierarchy runs after each test, in XCTest's order. A base class also provides for the subclasses
 * that may move later, so `held`, the members that move, counts only for a class that stands alone.
 */
export function stepsOf(suite: NamedType, context: Drafted, held = membersOf(suite)): Variant[] {
  const live = liveVariants(suite, TEAR_DOWN, context);
  const hooks = live.map((variant) => ({
    ...variant,
    ...(isFlat(suite) ? neededEffects(hooksOf(suite, variant), context) : {}),
    name: isFlat(suite) && live.length === 1 ? "tearDown" : methodName(variant, live),
  }));
  const root = rootOf(suite);
  const users = isFlat(suite)
    ? held
    : familyOf(root)
        .filter(({ module }) => module === root.module)
        .flatMap(membersOf);
  return [
    ...blockSteps(root, users, context),
    ...hooks,
    ...(runsAroundEachTest(suite, context) ? [plainStep("Self.tearDownSuite")] : []),
  ];
}

/** The only step, where a test can call it without `finishTest()`. */
export function directStep([only, ...others]: readonly Variant[]): string | undefined {
  return only && others.length === 0 && !only.isAsync && !only.throws ? only.name : undefined;
}

/** An override that only calls the inherited test, which runs the tear-down. */
function onlyForwards({ name, role, statement }: Unit): boolean {
  const [only, ...others] = bodyOf(statement)?.statements ?? [];
  return (
    role === "test" && !!only && others.length === 0 && spelling(withoutEffects(only)) === `super.${name}()`
  );
}

function addsBlocks(unit: Unit, context: Drafted): boolean {
  return context.reaching("teardownBlocks").has(unit) || context.reaching("asyncTeardownBlocks").has(unit);
}

/** The tests of `suite` after which there is something to run, in it or in a subclass. */
function testsToFinish(suite: NamedType, context: Drafted): Unit[] {
  const hasHooks =
    busyHooks([...lineageOf(suite), ...familyOf(suite)], context).length > 0 ||
    runsAroundEachTest(suite, context);
  return membersOf(suite).filter(
    (unit) =>
      unit.role === "test" &&
      !(suite.superclass && onlyForwards(unit)) &&
      (hasHooks || addsBlocks(unit, context)),
  );
}

/** A closure that captures the instance, or a call that is given it, may keep it alive past its test. */
function letsSelfEscape(unit: Unit): boolean {
  if (unit.heads || unit.isStatic) return false;
  if (
    findToken(
      unit.span,
      ({ text, previous, next }) => text === "self" && previous.text !== "." && next.text !== ".",
    )
  )
    return true;
  return unit.references.some(({ token, targets, isCall }) =>
    targets.some(
      (target) =>
        target.block &&
        target.block.type.role !== "other" &&
        !target.isStatic &&
        (callableAround(token)?.owner !== unit.statement || (target.function && !isCall)),
    ),
  );
}

function fitsDeinit(hook: Unit, steps: readonly Variant[], draft: SuiteDraft): boolean {
  const { suite, context, members, declaration } = draft;
  const { bound, mainActor, graph } = context.analysis;
  if (
    !directStep(steps) ||
    hook.block !== declaration ||
    hook.head.attributes.length > 0 ||
    attribute(declaration.view, "@available")
  )
    return false;
  const asserts =
    hook.symbols.some(({ previous }) => previous.previous.text !== "super") ||
    hook.references.some(({ targets }) => targets.some((unit) => bound.has(unit)));
  const needsMain =
    isMarkedMainActor(hook) || mainActor.evidence.has(hook) || draft.attributes.includes("@MainActor");
  // The next test of a serialized suite must not start before this has run, which only `defer` promises.
  return (
    !asserts &&
    !needsMain &&
    !usesObservedProperty(hook) &&
    !context.serialization.has(suite) &&
    graph.referencesTo(hook).length === 0 &&
    !members.some((unit) => unit.name === "deinit" || letsSelfEscape(unit))
  );
}

function rewriteOwnHooks(draft: SuiteDraft, steps: readonly Variant[]): boolean {
  const { suite, context } = draft;
  const live = liveVariants(suite, TEAR_DOWN, context);
  let isDeinit = false;
  for (const variant of TEAR_DOWN) {
    for (const hook of hooksOf(suite, variant)) {
      const step = steps.filter(({ name }) => name.startsWith("tearDown"))[live.indexOf(variant)];
      rewriteSuperCalls(hook, [], draft);
      if (isIdle(hook, context) || !step || !hook.function) {
        draft.removed.push(hook);
      } else if (hooksOf(suite, variant).length === 1 && fitsDeinit(hook, steps, draft)) {
        isDeinit = draft.needsClass = true;
        draft.edit(
          hook,
          replace(span(hook.span.first, (bodyOf(hook.statement) ?? hook.span).first.previous), "deinit"),
        );
        const work = workOf(hook, context);
        context
          .draftOf(hook)
          .drop(...work.slice(work.findLastIndex((statement) => !clearsProperty(statement, hook)) + 1));
      } else {
        draft.edit(
          hook,
          ...removeOverride(hook),
          replace(hook.function.name, step.name),
          ...trimEffects(hook, step),
        );
      }
    }
  }
  return isDeinit;
}

export const tearDown: SuiteRule = {
  id: "tear-down",
  summary:
    "Removes a tearDown that only clears properties. Any other becomes deinit where that is sure to run in time, or else a defer in each test.",
  example: {
    before: `import XCTest

final class TillTests: XCTestCase {
    let till = Till()

    override func tearDown() {
        XCTAssertEqual(till.balance, 0)
    }

    func testRefund() {
        till.refund()
    }
}
`,
    after: `import Testing

struct TillTests {
    let till = Till()

    func tearDown() {
        #expect(till.balance == 0)
    }

    @Test func refund() {
        defer { tearDown() }
        till.refund()
    }
}
`,
  },
  *check(suite, context) {
    const { graph } = context.analysis;
    const isAsync = stepsOf(suite, context).some((step) => step.isAsync);
    for (const hook of busyHooks([suite], context)) {
      const isConditional =
        branchesAt(hook.file.source, hook.statement.start, hook.block?.body.start).length > 0;
      if (isConditional && !suite.superclass && suite.members.get(hook.name).length === 1)
        yield [hook, blocker("lifecycle", "is compiled only under a condition", hook.head.keyword)];
      if (hook.block?.isExtension && !isFlat(suite))
        yield [
          hook,
          blocker(
            "lifecycle",
            "stands in an extension, where a plain class cannot override it",
            hook.head.keyword,
          ),
        ];
    }
    const isBaseElsewhere = rootOf(suite).module !== suite.module;
    for (const unit of isBaseElsewhere ? membersOf(suite).filter((one) => addsBlocks(one, context)) : [])
      yield [
        unit,
        blocker(
          "lifecycle",
          "adds a teardown block, which a base class in another module cannot run",
          unit.head.keyword,
        ),
      ];
    for (const test of testsToFinish(suite, context)) {
      const { keyword } = test.head;
      if (!graph.referencesTo(test).every(({ from }) => onlyForwards(from)))
        yield [
          test,
          blocker("lifecycle", "is called by another test, so its tear-down would run twice", keyword),
        ];
      if (isAsync && hasFixedSignature(test) && !(test.function?.async && test.function.throws)) {
        yield [test, blocker("lifecycle", "is overridden, and would have to await its tear-down", keyword)];
      }
      const typedCatch = isAsync ? typedCatchIn(test.statement, test) : undefined;
      if (typedCatch)
        yield [
          test,
          blocker(
            "typed-error",
            "catches a typed error, whose type an awaited tear-down would hide",
            typedCatch,
          ),
        ];
    }
  },
  rewrite(draft) {
    const { suite, context } = draft;
    const steps = stepsOf(suite, context, draft.members);
    if (!isFlat(suite)) keepAsMethods(draft, TEAR_DOWN);
    else if (rewriteOwnHooks(draft, steps)) return;
    if (steps.length === 0) return;
    const direct = directStep(steps);
    const movedIn = (type: NamedType): Unit[] =>
      testsToFinish(type, context).filter((test) => context.plan.moved.has(test));
    const blocks = suite.superclass ? undefined : steps.find(({ name }) => name.startsWith("teardownBlocks"));
    if (blocks) declareState(draft, "teardownBlocks");
    if (blocks?.isAsync) draft.header.need(ASYNC_TEARDOWN_BLOCKS);
    if (!direct && !suite.superclass) addFinisher(draft, steps);
    if (steps.some(({ isAsync }) => isAsync) && (!suite.superclass || draft.inheritedHalf))
      addWrappers(draft, familyOf(suite).flatMap(movedIn));
    for (const test of movedIn(suite)) finishTest(test, steps, direct, draft);
  },
};
