import { insertAfter, replace, render } from "../../src/edit/edits.js";
import { innerIndentation, prependLine, unfold } from "../../src/edit/layout.js";
import { rootOf, type NamedType, type Unit } from "../../src/model/units.js";
import { isFlat } from "../../src/plan/effects.js";
import { blocker } from "../../src/plan/reasons.js";
import { finishedEdits } from "../../src/rewrite/finish.js";
import type { Drafted, SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { attribute, firstAfterAttributes } from "../../src/syntax/declarations.js";
import { branchesAt } from "../../src/syntax/directives.js";
import { isAwait, isPlainTry } from "../../src/syntax/expressions.js";
import { commentsAbove, isOneLine } from "../../src/syntax/lines.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { findToken, span } from "../../src/syntax/tokens.js";
import type { Statement, Token } from "../../src/syntax/tree.js";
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
  rewriteSuperCalls,
  SET_UP,
  trimEffects,
  workOf,
  type Variant,
} from "./hooks.js";

function busyHooks(suite: NamedType, context: Drafted): Unit[] {
  return SET_UP.flatMap((variant) => hooksOf(suite, variant)).filter((hook) => !isIdle(hook, context));
}

export function neededEffects(hooks: readonly Unit[], context: Drafted): Pick<Variant, "isAsync" | "throws"> {
  const has = (hook: Unit, test: (token: Token) => boolean): boolean =>
    workOf(hook, context).some((statement) => findToken(statement, test));
  return {
    isAsync: hooks.some(
      (hook) =>
        context.draftOf(hook).addsAsync ||
        (!!hook.function?.async && (has(hook, isAwait) || context.draftOf(hook).unmarked.size > 0)),
    ),
    throws: hooks.some(
      (hook) =>
        context.draftOf(hook).addsThrows ||
        (!!hook.function?.throws && has(hook, (token) => isPlainTry(token) || token.text === "throw")),
    ),
  };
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
    hooks.some((hook) => hook.block?.isExtension || context.analysis.graph.referencesTo(hook).length > 0)
  )
    return false;
  if (liveVariants(suite, SET_UP, context).length <= 1) return true;
  const { isAsync } = neededEffects(hooks, context);
  const isPlain = (hook: Unit): boolean =>
    !isConditional(hook) &&
    hook.head.attributes.length === 0 &&
    !isOneLine(hook.file.source, hook.statement) &&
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
    return render(text, finishedEdits(draft.context.draftOf(hook)), {
      start: body.first.end,
      end: body.last.start,
    }).trimEnd();
  });
  const body = bodyOf(host.statement) ?? host.statement;
  const end = body.first.end + text.slice(body.first.end, body.last.start).trimEnd().length;
  const inner = draft.context.draftOf(host);
  inner.edits.length = inner.dropped.length = 0;
  inner.edit(replace({ start: body.first.end, end }, { rendered: bodies.join("") }));
  for (const hook of hooks) if (hook !== host) draft.merged.add(hook);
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
  if (draft.initNeedsMainActor && !attribute(view, "@MainActor")) inner.attributes.push("@MainActor");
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
    if (hooks.includes(hook)) draft.initializers.add(hook);
    else draft.removed.add(hook);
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
  const isObject = needsObjectiveC(draft.suite);
  const steps = [
    ...draft.preamble,
    ...live.map((variant) => callText(methodName(variant, live), withDraft(variant, draft))),
  ];
  const access = accessOf(draft, "public");
  if (steps.length === 0 && !draft.initNeedsMainActor && access === "") return;
  const effects = live.map((variant) => withDraft(variant, draft));
  const signature = `init()${effectsText({ isAsync: effects.some(({ isAsync }) => isAsync), throws: effects.some(({ throws }) => throws) })}`;
  const isMain =
    draft.initNeedsMainActor ||
    live.some((variant) => hooksOf(draft.suite, variant).some(({ head }) => attribute(head, "@MainActor")));
  const lines = [...(isObject ? ["super.init()"] : []), ...steps].map((step) => `\n\t${step}`).join("");
  draft.newLifecycle.unshift(
    `${isMain ? "@MainActor\n" : ""}${access}${isObject ? "override " : ""}${signature} {${lines && `${lines}\n`}}`,
  );
}

/** A hook in a class of its own may have become async or throwing. */
function withDraft(variant: Variant, { suite, context }: SuiteDraft): Variant {
  const drafts = hooksOf(suite, variant).map((hook) => context.draftOf(hook));
  return {
    ...variant,
    isAsync: variant.isAsync || drafts.some(({ addsAsync }) => addsAsync),
    throws: variant.throws || drafts.some(({ addsThrows }) => addsThrows),
  };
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
      if (needsObjectiveC(rootOf(suite)) && (context.draftOf(hook).throws || context.draftOf(hook).isAsync)) {
        yield [
          hook,
          blocker("objective-c", "throws or awaits, which the initializer of an NSObject cannot", keyword),
        ];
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
