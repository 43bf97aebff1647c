/** A function that gains `@MainActor` passes it on to its tasks and local functions, which other threads ran. */
import { timingOf } from "../../src/analysis/effects/closures.js";
import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { insertAfter, insertBefore } from "../../src/edit/edits.js";
import { wordsOf } from "../../src/analysis/units/units.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { CONCURRENT_TASK } from "../../src/rule-api/support/turns.js";
import { callAt, closureOf, signatureOf } from "../../src/syntax/calls.js";
import { functionAt } from "../../src/syntax/declarations.js";
import { blocksAround, bodyOf } from "../../src/syntax/scopes.js";
import { findToken, words } from "../../src/syntax/tokens.js";
import type { Block, Token } from "../../src/syntax/tree.js";
import { quietSendableChecks } from "./sendable-closures.js";

const TASK = words("Task");
const FUNC = words("func");

function isIsolated(closure: Block): boolean {
  const end = signatureOf(closure).in;
  return !!end && !!findToken(closure, ({ kind, start }) => kind === "attribute" && start < end.start);
}

/** Inside a task, a type or a closure with an actor of its own, the function's actor no longer counts. */
function inheritsActor(token: Token, { unit }: Draft, changed: ReadonlySet<Block>): boolean {
  return !blocksAround(token, unit.statement).some(
    (block) => changed.has(block) || block.owner?.kind === "type" || (block.isClosure && isIsolated(block)),
  );
}

export function keepOffMainActor(draft: Draft): void {
  const { unit } = draft;
  quietSendableChecks(draft);
  if (isMarkedMainActor(unit) || unit.heads || draft.analysis.options.mainActor === "always") return;
  const changed = new Set<Block>();
  for (const keyword of wordsOf(unit, FUNC)) {
    const { statement } = keyword;
    const body = statement && statement !== unit.statement ? bodyOf(statement) : undefined;
    if (!body || !statement || !inheritsActor(keyword, draft, changed) || timingOf(body, unit) === "at-once")
      continue;
    if (draft.analysis.effects.waiting.in(unit).inner.functions.has(statement)) continue;
    const { attributes, modifiers } = functionAt(statement.first);
    if (attributes.length + modifiers.length === 0) draft.edit(insertBefore(keyword, "nonisolated "));
    changed.add(body);
  }
  for (const name of draft.module.symbols.types("Task")[0] ? [] : wordsOf(unit, TASK)) {
    const call = callAt(name);
    const closure = closureOf(call?.args.at(-1)?.value);
    if (!call || !closure || isIsolated(closure) || !inheritsActor(name, draft, changed)) continue;
    changed.add(closure);
    if (draft.hasSwift(6, 2)) {
      draft.edit(insertAfter(closure.first, signatureOf(closure).in ? " @concurrent" : " @concurrent in"));
    } else {
      draft.need(CONCURRENT_TASK);
      draft.edit(insertAfter((call.open ?? closure.first).previous, ".concurrent"));
    }
  }
}
