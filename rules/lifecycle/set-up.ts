import { trappingClosureIn } from "../../src/analysis/effects/trapping-closures.js";
import { insertAfter, replace, render } from "../../src/edit/edits.js";
import { innerIndentation, prependLine, unfold } from "../../src/edit/layout.js";
import { type NamedType, type Unit } from "../../src/analysis/units/units.js";
import { isFlat } from "../../src/analysis/effects/effects.js";
import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { blocker } from "../../src/analysis/reasons.js";
import { finishedEdits } from "../../src/rule-api/finish.js";
import type { Drafted, Ending, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { attribute, firstAfterAttributes } from "../../src/syntax/declarations.js";
import { commentsAbove } from "../../src/syntax/lines.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { findToken, span } from "../../src/syntax/tokens.js";
import type { Statement } from "../../src/syntax/tree.js";
import { asyncHazardIn } from "../../src/analysis/effects/async-hazards.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { needsObjectiveC } from "../suites/objective-c.js";
import { keepOffMainActor } from "../suites/off-main-actor.js";
import { holdsTurn } from "../suites/turn-taking.js";
import { tearsDownByTrait } from "./after-test.js";
import { isConditional } from "./conditional-hooks.js";
import { wrapsTests } from "./invoke-test.js";
import { makeConstants } from "./constants.js";
import {
  accessOf,
  callText,
  effectsText,
  effectsUnder,
  hooksOf,
  isIdle,
  keepAsMethods,
  liveVariants,
  methodName,
  neededEffects,
  rewriteSuperCalls,
  SET_UP,
  trimEffects,
  usesObservedProperty,
  workOf,
  type Variant,
} from "./hooks.js";
import { queuedWorkBlockers } from "./queued-work.js";
import { addsBlocks, endsEveryTest } from "./tear-down-steps.js";

function busyHooks(suite: NamedType, context: Drafted): Unit[] {
  return SET_UP.flatMap((variant) => hooksOf(suite, variant)).filter((hook) => !isIdle(hook, context));
}

/** XCTest ran the tear-down also after a set-up that threw. */
function endsFailedSetUp(suite: NamedType, context: Drafted): boolean {
  if (tearsDownByTrait(suite, context)) return false;
  return (
    !isFlat(suite) ||
    endsEveryTest(suite, context) ||
    busyHooks(suite, context).some((hook) => addsBlocks(hook, context))
  );
}

/** Whether the hooks' bodies can follow one another in one `init`. */
function canInline(suite: NamedType, context: Drafted, hasDeinit = false): boolean {
  const hooks = busyHooks(suite, context);
  const { mainActor, footprints } = context.analysis;
  const cannotAwait = (hook: Unit): boolean => !hook.function?.async && !!asyncHazardIn(hook);
  if (
    (holdsTurn(suite, context) && hooks.some(cannotAwait)) ||
    hooks.some((hook) => trappingClosureIn(hook, footprints) && mainActor.isNeededBy(hook)) ||
    (!hasDeinit && neededEffects(hooks, context).throws && endsFailedSetUp(suite, context)) ||
    hooks.some(isConditional) ||
    wrapsTests(suite, context) ||
    !isFlat(suite) ||
    needsObjectiveC(suite) ||
    hooks.some(usesObservedProperty) ||
    hooks.some((hook) => hook.block?.isExtension || context.analysis.graph.referencesTo(hook).length > 0)
  )
    return false;
  if (liveVariants(suite, SET_UP, context).length <= 1) return true;
  const { isAsync } = neededEffects(hooks, context);
  const isPlain = (hook: Unit): boolean =>
    hook.head.attributes.length === 0 &&
    !!bodyOf(hook.statement)?.first.next.startsLine &&
    commentsAbove(hook.file.source, hook.statement.start).length === 0 &&
    !(isAsync && cannotAwait(hook)) &&
    !findToken(hook.span, ({ text }) => text === "return" || text === "defer");
  return (
    hooks.every(isPlain) &&
    hooks
      .slice(0, -1)
      .every((hook) =>
        workOf(hook, context).every(
          ({ kind }) => kind !== "variable" && kind !== "guard" && kind !== "function",
        ),
      )
  );
}

/** The first hook in the file becomes `init`, and takes in the others' statements in XCTest's order. */
function mergeInto(host: Unit, hooks: readonly Unit[], draft: SuiteDraft): void {
  const { text } = host.file.source;
  const bodies = hooks.map((hook) => {
    const body = bodyOf(hook.statement) ?? hook.statement;
    return render(text, finishedEdits(hook, draft.context), {
      start: body.first.end,
      end: body.last.start,
    }).trimEnd();
  });
  const body = bodyOf(host.statement) ?? host.statement;
  const end = body.first.end + text.slice(body.first.end, body.last.start).trimEnd().length;
  const inner = draft.context.draftOf(host);
  inner.edits = inner.dropped = [];
  inner.edit(replace({ start: body.first.end, end }, { rendered: bodies.join("") }));
  for (const hook of hooks) if (hook !== host) draft.merged.push(hook);
}

function noteIsolation(draft: SuiteDraft, isMain: boolean, isAsync: boolean): void {
  if (isMain || isAsync) draft.initIsolation = isMain ? "main-actor" : "async";
}

function becomeInit(hook: Unit, hooks: readonly Unit[], draft: SuiteDraft): void {
  const { function: view, file, statement } = hook;
  const body = bodyOf(statement);
  const inner = draft.context.draftOf(hook);
  if (!view?.open || !body) return;
  const { isAsync, throws } = neededEffects(hooks, draft.context);
  const needed = { isAsync: isAsync || !!draft.takingTurn, throws };
  const preamble = [draft.takingTurn ?? [], draft.preamble].flat();
  inner.addsAsync = inner.addsThrows = false;
  inner.edit(
    replace(span(firstAfterAttributes(view), view.open.partner), "init()"),
    ...trimEffects(hook, { isAsync: false, throws: false }),
  );
  inner.edit(insertAfter(view.open.partner, effectsText(needed)));
  if (draft.initNeedsMainActor && !isMarkedMainActor(hook)) {
    inner.addAttributes("@MainActor");
    keepOffMainActor(inner);
  }
  noteIsolation(draft, draft.initNeedsMainActor || !!attribute(view, "@MainActor"), needed.isAsync);
  if (preamble.length > 0)
    inner.edit(
      prependLine(file.source, body, preamble.join(`\n${innerIndentation(file.source, body)}`)),
      ...unfold(file.source, body),
    );
}

function inline(draft: SuiteDraft): void {
  const { suite, context } = draft;
  const hooks = busyHooks(suite, context);
  for (const hook of SET_UP.flatMap((variant) => hooksOf(suite, variant))) {
    if (hooks.includes(hook)) draft.initializers.push(hook);
    else draft.removed.push(hook);
    rewriteSuperCalls(hook, [], draft);
  }
  const steps = hooks.flatMap((hook) =>
    workOf(hook, context).map((statement): [Unit, Statement] => [hook, statement]),
  );
  // An `init` that throws before each constant has its value is followed by no `deinit`.
  const needsDeinit = draft.ending === "deinit" && neededEffects(hooks, context).throws;
  if (!draft.keepsVariables && !needsDeinit) makeConstants(steps, draft);
  const [host] = hooks.toSorted((a, b) => a.statement.start - b.statement.start);
  if (!host) return addInit(draft, []);
  if (liveVariants(suite, SET_UP, context).length === 1)
    return hooks.forEach((hook) => becomeInit(hook, [hook], draft));
  mergeInto(host, hooks, draft);
  becomeInit(host, hooks, draft);
}

function callsOf({ suite, context }: SuiteDraft, live: readonly Variant[]): Variant[] {
  return live.map((variant) => ({
    ...(isFlat(suite)
      ? neededEffects(hooksOf(suite, variant), context)
      : effectsUnder(suite, variant, context)),
    name: methodName(variant, live),
  }));
}

/** The call that must follow a set-up which has thrown. */
function endingAfter(calls: readonly Variant[], { suite, context, ending }: SuiteDraft): Ending | undefined {
  const isNeeded = calls.some(({ throws }) => throws) && endsFailedSetUp(suite, context);
  return isNeeded && typeof ending === "object" ? ending : undefined;
}

function linesOf(calls: readonly Variant[], draft: SuiteDraft): string[] {
  const lines = calls.map((call) => callText(call.name, call));
  const ending = endingAfter(calls, draft);
  if (!ending) return lines;
  return ["do {", ...lines.map((line) => `\t${line}`), "} catch {", `\t${ending.call}`, "\tthrow error", "}"];
}

function addInit(draft: SuiteDraft, live: readonly Variant[]): void {
  const { suite } = draft;
  const calls = callsOf(draft, live);
  const ending = endingAfter(calls, draft);
  const steps = [...draft.preamble, ...linesOf(calls, draft)];
  const access = accessOf(draft, "public");
  if (steps.length === 0 && !draft.takingTurn && !draft.initNeedsMainActor && access === "") return;
  const throws = calls.some((call) => call.throws);
  const isAsync = !!draft.takingTurn || !!ending?.isAsync || calls.some((call) => call.isAsync);
  const isMain =
    draft.initNeedsMainActor ||
    !!ending?.isMain ||
    live.some((variant) => hooksOf(suite, variant).some(({ head }) => attribute(head, "@MainActor")));
  noteIsolation(draft, isMain, isAsync);
  const isObject = needsObjectiveC(suite);
  // An override of `NSObject`'s initializer could neither await nor throw.
  const head = !isObject ? "init()" : isAsync || throws ? "init(_: Void = ())" : "override init()";
  const lines = [draft.takingTurn ?? [], isObject ? "super.init()" : [], steps].flat();
  const body = lines.length > 0 ? `\n\t${lines.join("\n\t")}\n` : "";
  draft.newLifecycle.unshift(
    `${isMain && !isMarkedMainActor(draft.declaration.header) ? "@MainActor\n" : ""}${access}${head}${effectsText({ isAsync, throws })} {${body}}`,
  );
}

export const setUp: SuiteRule = {
  id: "set-up",
  summary:
    "Turns setUp into init. In a class hierarchy the methods stay, and the root's init calls them in XCTest's order.",
  example: {
    before: `import XCTest

final class CartTests: XCTestCase {
    var cart: Cart!

    override func setUp() {
        super.setUp()
        cart = Cart()
    }

    func testIsEmpty() { XCTAssertEqual(cart.count, 0) }
}
`,
    after: `import Testing

struct CartTests {
    let cart: Cart

    init() {
        cart = Cart()
    }

    @Test func isEmpty() { #expect(cart.count == 0) }
}
`,
  },
  *check(suite, context) {
    yield* queuedWorkBlockers(suite, context.analysis);
    if (canInline(suite, context)) return;
    for (const hook of busyHooks(suite, context)) {
      const { keyword } = hook.head;
      if (hook.block?.isExtension && !isFlat(suite))
        yield [
          hook,
          blocker("lifecycle", "stands in an extension, where a plain class cannot override it", keyword),
        ];
    }
  },
  rewrite(draft) {
    if (canInline(draft.suite, draft.context, draft.ending === "deinit")) return inline(draft);
    keepAsMethods(draft, SET_UP);
    draft.needsClass = true;
    const live = liveVariants(draft.suite, SET_UP, draft.context);
    if (draft.invocation)
      draft.newLifecycle.push(
        draft.invocation(callsOf(draft, live).map((call) => callText(call.name, call))),
      );
    if (!draft.suite.superclass) addInit(draft, draft.invocation ? [] : live);
  },
};
