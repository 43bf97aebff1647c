import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { cached } from "../../src/base/caches.js";
import { insertAfter, replace } from "../../src/edit/edits.js";
import { isOwnCall } from "../../src/analysis/effects/expectations.js";
import { isAsyncClosure } from "../../src/analysis/effects/inner-awaits.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { ASYNC_TEARDOWN_BLOCKS, TEARDOWN_BLOCKS } from "../../src/rule-api/support/lifecycle.js";
import { callAt, chainStart, closureOf, signatureOf } from "../../src/syntax/calls.js";
import { isPlainTry } from "../../src/syntax/expressions.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { findToken, span } from "../../src/syntax/tokens.js";
import type { Block, Token } from "../../src/syntax/tree.js";
import { inTest } from "../example.js";
import { stateProperty } from "../expectations/state.js";
import { callRule } from "../../src/rule-api/rule.js";

/** On Apple's platforms each block is on the main actor, whatever the function around it is on. */
function losesMainActor(closure: Block, { unit, analysis }: Draft): boolean {
  const isOnMain = isMarkedMainActor(unit) || !!analysis.mainActor.of(unit);
  return !isOnMain && !isAsyncClosure(closure) && !!analysis.footprints.inCode(unit, ["main"], closure);
}

function deferrable(name: Token, draft: Draft): Block | undefined {
  const { unit } = draft;
  const closure = closureOf(callAt(name)?.args[0]?.value);
  if (
    !closure ||
    name.statement?.first !== chainStart(name) ||
    name.statement.parent !== bodyOf(unit.statement) ||
    signatureOf(closure).in ||
    isAsyncClosure(closure) ||
    losesMainActor(closure, draft)
  )
    return undefined;
  return findToken(closure, (token) => token.text === "return" || isPlainTry(token)) ? undefined : closure;
}

/** `defer` runs while the test's locals still live, and in order with its other `defer`s. Blocks ran after both. */
function canDefer(draft: Draft): boolean {
  const { unit, analysis } = draft;
  return (
    unit.role === "test" &&
    !findToken(unit.span, ({ text }) => text === "defer" || text === "weak" || text === "XCTExpectFailure") &&
    unit.symbols.every((token) => token.text !== "addTeardownBlock" || deferrable(token, draft)) &&
    ![...analysis.graph.reach(unit.references.flatMap(({ targets }) => targets))].some(({ symbols }) =>
      symbols.some(({ text }) => text === "addTeardownBlock"),
    )
  );
}

const deferring = new WeakMap<Draft, boolean>();

export const teardownBlock = callRule({
  id: "teardown-block",
  summary: "Turns addTeardownBlock into defer, or into a list of blocks where a helper or a branch adds it.",
  example: inTest(
    "let till = Till()\naddTeardownBlock { till.close() }\ntill.open()",
    "let till = Till()\ndefer { till.close() }\ntill.open()",
  ),
  calls: { addTeardownBlock: true },
  rewrite(call, _, draft) {
    const { name } = call;
    if (!isOwnCall(name, draft.unit))
      return draft.keep("lifecycle", "adds a teardown block to another object", name);
    const plain = cached(deferring, draft, canDefer) ? deferrable(name, draft) : undefined;
    // A `defer` at the end of its scope warns.
    const keyword = name.statement === name.statement?.parent.statements.at(-1) ? "do " : "defer ";
    if (plain) return draft.edit(replace(span(chainStart(name), call.last), keyword, plain));

    const closure = closureOf(call.args[0]?.value);
    const isMarked = closure?.first.next.text === "@MainActor";
    const needsMark = !!closure && !isMarked && losesMainActor(closure, draft);
    if (needsMark)
      draft.edit(insertAfter(closure.first, signatureOf(closure).in ? " @MainActor" : " @MainActor in"));
    const isAsync = !!closure && (isAsyncClosure(closure) || isMarked || needsMark);
    draft.need(isAsync ? ASYNC_TEARDOWN_BLOCKS : TEARDOWN_BLOCKS);
    const property = stateProperty(isAsync ? "asyncTeardownBlocks" : "teardownBlocks", name, draft);
    draft.edit(replace(span(chainStart(name), name), `${property}.${isAsync ? "addAsync" : "add"}`));
  },
});
