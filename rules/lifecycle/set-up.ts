import { insertAfter, replace, render } from "../../src/edit/edits.js";
import { innerIndentation, prependLine, unfold } from "../../src/edit/layout.js";
import { type NamedType, type Unit } from "../../src/model/units.js";
import { isFlat } from "../../src/plan/effects.js";
import { blocker } from "../../src/plan/reasons.js";
import { finishedEdits } from "../../src/rewrite/finish.js";
import type { Drafted, SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { attribute, firstAfterAttributes } from "../../src/syntax/declarations.js";
import { branchesAt } from "../../src/syntax/directives.js";
import { commentsAbove } from "../../src/syntax/lines.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { findToken, span } from "../../src/syntax/tokens.js";
import type { Statement } from "../../src/syntax/tree.js";
import { asyncHazardIn } from "../../src/plan/async-hazards.js";
import type { SuiteRule } from "../rule.js";
import { needsObjectiveC } from "../suites/objective-c.js";
import { makeConstants } from "./constants.js";
import {
  accessOf,
  callText,
  effectsText,
  hooksOf,
  isIdle,
  keepAsMethods,
  liveVariants,
  methodName,
  neededEffects,
  recordedCall,
  rewriteSuperCalls,
  SET_UP,
  trimEffects,
  usesObservedProperty,
  workOf,
  type Variant,
} from "./hooks.js";

function busyHooks(suite: NamedType, context: Drafted): Unit[] {
  return SET_UP.flatMap((variant) => hooksOf(suite, variant)).filter((hook) => !isIdle(hook, context));
}

function isConditional({ file, statement, block }: Unit): boolean {
  return branchesAt(file.source, statement.start, block?.body.start).length > 0;
}

/** Whether the hooks' bodies can follow one another in one `init`. */
function canInline(suite: NamedType, context: Drafted): boolean {
  const hooks = busyHooks(suite, context);
  if (
    !isFlat(suite) ||
    needsObjectiveC(suite) ||
    hooks.some(usesObservedProperty) ||
    hooks.some((hook) => hook.block?.isExtension || context.analysis.graph.referencesTo(hook).length > 0)
  )
    return false;
  if (liveVariants(suite, SET_UP, context).length <= 1) return true;
  const { isAsync } = neededEffects(hooks, context);
  const isPlain = (hook: Unit): boolean =>
    !isConditional(hook) &&
    hook.head.attributes.length === 0 &&
    !!bodyOf(hook.statement)?.first.next.startsLine &&
    commentsAbove(hook.file.source, hook.statement.start).length === 0 &&
    !(isAsync && !hook.function?.async && asyncHazardIn(hook)) &&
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
  const needed = neededEffects(hooks, draft.context);
  inner.addsAsync = inner.addsThrows = false;
  inner.edit(
    replace(span(firstAfterAttributes(view), view.open.partner), "init()"),
    ...trimEffects(hook, { isAsync: false, throws: false }),
  );
  inner.edit(insertAfter(view.open.partner, effectsText(needed)));
  if (draft.initNeedsMainActor && !attribute(view, "@MainActor")) inner.addAttributes("@MainActor");
  noteIsolation(draft, draft.initNeedsMainActor || !!attribute(view, "@MainActor"), needed.isAsync);
  if (draft.preamble.length > 0)
    inner.edit(
      prependLine(file.source, body, draft.preamble.join(`\n${innerIndentation(file.source, body)}`)),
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
  if (!hooks.some(isConditional)) makeConstants(steps, draft);
  const [host] = hooks.toSorted((a, b) => a.statement.start - b.statement.start);
  if (!host) return addInit(draft, []);
  if (liveVariants(suite, SET_UP, context).length === 1)
    return hooks.forEach((hook) => becomeInit(hook, [hook], draft));
  mergeInto(host, hooks, draft);
  becomeInit(host, hooks, draft);
}

function addInit(draft: SuiteDraft, live: readonly Variant[]): void {
  const { suite, context } = draft;
  const isObject = needsObjectiveC(suite);
  const calls = live.map((variant) => ({
    name: methodName(variant, live),
    ...(isFlat(suite)
      ? neededEffects(hooksOf(suite, variant), context)
      : { isAsync: variant.isAsync, throws: variant.throws }),
  }));
  // `NSObject`'s initializer does not throw, so neither can an override of it.
  const written = ({ name, ...effects }: Variant): string =>
    isObject && effects.throws ? recordedCall(name, effects, suite) : callText(name, effects);
  const steps = [...draft.preamble, ...calls.map(written)];
  const access = accessOf(draft, "public");
  if (steps.length === 0 && !draft.initNeedsMainActor && access === "") return;
  const isAsync = calls.some((call) => call.isAsync);
  const effects = effectsText({
    isAsync,
    throws: !isObject && calls.some(({ throws }) => throws),
  });
  const isMain =
    draft.initNeedsMainActor ||
    live.some((variant) => hooksOf(suite, variant).some(({ head }) => attribute(head, "@MainActor")));
  noteIsolation(draft, isMain, isAsync);
  const lines = [...(isObject ? ["super.init()"] : []), ...steps].map((step) => `\n\t${step}`).join("");
  draft.newLifecycle.unshift(
    `${isMain ? "@MainActor\n" : ""}${access}${isObject ? "override " : ""}init()${effects} {${lines && `${lines}\n`}}`,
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
    if (canInline(suite, context)) return;
    for (const hook of busyHooks(suite, context)) {
      const { keyword } = hook.head;
      if (isConditional(hook) && !suite.superclass)
        yield [hook, blocker("lifecycle", "is compiled only under a condition", keyword)];
      if (hook.block?.isExtension && !isFlat(suite))
        yield [
          hook,
          blocker("lifecycle", "stands in an extension, where a plain class cannot override it", keyword),
        ];
      const awaits = isFlat(suite) ? neededEffects([hook], context).isAsync : context.draftOf(hook).isAsync;
      if (needsObjectiveC(suite) && awaits) {
        yield [hook, blocker("objective-c", "awaits, which the initializer of an NSObject cannot", keyword)];
      }
    }
  },
  rewrite(draft) {
    if (canInline(draft.suite, draft.context)) return inline(draft);
    keepAsMethods(draft, SET_UP);
    draft.needsClass = true;
    if (!draft.suite.superclass) addInit(draft, liveVariants(draft.suite, SET_UP, draft.context));
  },
};
