import { replace } from "../../src/edit/edits.js";
import {
  declarationOf,
  familyOf,
  membersOf,
  rootOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { hasFixedSignature, isFlat } from "../../src/analysis/effects/effects.js";
import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { blocker } from "../../src/analysis/reasons.js";
import { typedCatchIn } from "../../src/analysis/effects/typed-catch.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { CONFIRMATION_LIST_CHECK } from "../../src/rule-api/support/confirmations.js";
import { ASYNC_TEARDOWN_BLOCKS } from "../../src/rule-api/support/lifecycle.js";
import { attribute } from "../../src/syntax/declarations.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { span } from "../../src/syntax/tokens.js";
import { checksConfirmations } from "../expectations/unwaited.js";
import { declareState } from "../helpers/shared-helpers.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { isNeverFreed } from "./never-freed.js";
import { letsSelfEscape } from "../suites/turn-taking.js";
import {
  addFinisher,
  addWrappers,
  busyHooks,
  finishesOnMain,
  FINISHING_NAMES,
  finishTest,
} from "./finishing.js";
import { addAfterTest, afterTestBlockers, tearsDownByTrait } from "./after-test.js";
import { whereAbsent } from "./conditional-hooks.js";
import { holdsHooks, wrapsTests } from "./invoke-test.js";
import { takenMemberName } from "./new-members.js";
import {
  callText,
  clearsProperty,
  effectsText,
  hooksOf,
  isIdle,
  keepAsMethods,
  liveVariants,
  removeOverride,
  rewriteSuperCalls,
  TEAR_DOWN,
  trimEffects,
  usesObservedProperty,
  workOf,
  type Variant,
} from "./hooks.js";
import { addsBlocks, directStep, onlyForwards, stepsOf, testsToFinish } from "./tear-down-steps.js";

function needsMainThread(hook: Unit, { analysis: { mainActor, footprints } }: Drafted): boolean {
  return mainActor.isNeededBy(hook) || (!hook.function?.async && !!footprints.mainDeinitBehind(hook));
}

function fitsDeinit(hook: Unit, steps: readonly Variant[], draft: SuiteDraft): boolean {
  const { context, members, declaration } = draft;
  const { bound, graph } = context.analysis;
  if (
    !directStep(steps) ||
    wrapsTests(draft.suite, context) ||
    hook.block !== declaration ||
    hook.head.attributes.length > 0 ||
    attribute(declaration.view, "@available")
  )
    return false;
  const asserts =
    hook.symbols.some(({ previous }) => previous.previous.text !== "super") ||
    hook.references.some(({ targets }) => targets.some((unit) => bound.has(unit)));
  const needsMain =
    isMarkedMainActor(hook) || needsMainThread(hook, context) || draft.attributes.includes("@MainActor");
  return (
    !asserts &&
    !needsMain &&
    !usesObservedProperty(hook) &&
    !isNeverFreed(draft.suite, context) &&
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
        if (hook === hooksOf(suite, variant)[0])
          draft.newLifecycle.push(
            ...whereAbsent(hooksOf(suite, variant), `func ${step.name}()${effectsText(step)} {}`),
          );
      }
    }
  }
  return isDeinit;
}

export const tearDown: SuiteRule = {
  id: "tear-down",
  summary:
    "Removes a tearDown that only clears properties. Any other becomes deinit where that is sure to run in time, or else runs through the trait .tearsDown. Before Swift 6.1 each test defers it.",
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
    const steps = stepsOf(suite, context);
    const isAsync = steps.some((step) => step.isAsync);
    if (steps.length > 0 && !directStep(steps)) yield* takenMemberName(suite, FINISHING_NAMES);
    for (const hook of busyHooks([suite], context)) {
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
    const header = declarationOf(suite)?.header;
    if (tearsDownByTrait(suite, context))
      return yield* header && steps.length > 0 ? afterTestBlockers(suite, header) : [];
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
    else if (rewriteOwnHooks(draft, steps)) draft.ending = "deinit";
    if (steps.length === 0 || draft.ending) return;
    const byTrait = tearsDownByTrait(suite, context);
    const direct = directStep(byTrait ? steps.map((step) => ({ ...step, isAsync: false })) : steps);
    const isAsync = steps.some((step) => step.isAsync);
    const movedIn = (type: NamedType): Unit[] =>
      testsToFinish(type, context).filter((test) => context.plan.moved.has(test));
    const blocks = suite.superclass ? undefined : steps.find(({ name }) => name.startsWith("teardownBlocks"));
    if (!suite.superclass && checksConfirmations(suite, context)) {
      declareState(draft, "confirmations");
      draft.header.need(CONFIRMATION_LIST_CHECK);
    }
    if (blocks) declareState(draft, "teardownBlocks");
    if (blocks?.isAsync) draft.header.need(ASYNC_TEARDOWN_BLOCKS);
    if (!direct && !suite.superclass) addFinisher(draft, steps);
    const name = direct ?? "finishTest";
    if (byTrait) {
      const needsMain = busyHooks(familyOf(suite), context).some((hook) => needsMainThread(hook, context));
      // The closure runs on the actor of the `init` that makes it.
      if (!draft.attributes.includes("@MainActor"))
        draft.initNeedsMainActor ||= needsMain || finishesOnMain(draft);
      return addAfterTest(draft, callText(`self.${name}`, { isAsync, throws: false }));
    }
    draft.ending = {
      call: callText(name, { isAsync, throws: false }),
      isAsync,
      isMain: finishesOnMain(draft),
    };
    if (holdsHooks(suite, context)) return;
    if (isAsync && (!suite.superclass || draft.inheritedHalf))
      addWrappers(draft, familyOf(suite).flatMap(movedIn));
    for (const test of movedIn(suite)) finishTest(test, steps, direct, draft);
  },
};
