/** A `try` that is put before an expression gets a warning if all that throws in there has its own. */
import { remove } from "../../src/edit/edits.js";
import { isSymbolOf } from "../../src/model/units.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { isMarkedTry, isPlainTry, outsideBraces, withoutEffects } from "../../src/syntax/expressions.js";
import type { Span, Token } from "../../src/syntax/tree.js";

/** Such a call becomes a macro, whose arguments no `try` outside it covers. */
function isInXCTestCall(token: Token, operand: Span, { unit }: Draft): boolean {
  for (let { group } = token; group && group.start > operand.start; group = group.group)
    if (group.previous.text.startsWith("XCT") && isSymbolOf(unit, group.previous)) return true;
  return false;
}

/** Whether a `try?` or `try!` in `operand` stands before this token, in the same item of the same or outer brackets. */
export function isCaught(token: Token, operand: Span): boolean {
  for (let before = token.previous; before.start >= operand.start; before = before.previous) {
    if (before.text === "," && before.group) before = before.group;
    else if (before.kind === "close") before = before.partner;
    else if (isMarkedTry(before)) return true;
  }
  return false;
}

/** Each `try` whose error can leave `operand`, but for those in closures. */
export function escapingTries(operand: Span): Token[] {
  return outsideBraces(operand, (token) => isPlainTry(token) && !isCaught(token, operand));
}

/** Removes each `try` inside `operand` that a leading one covers. */
export function dropInnerTries(operand: Span, draft: Draft): void {
  const { start } = withoutEffects(operand);
  for (const token of escapingTries(operand))
    if (token.start >= start && !isInXCTestCall(token, operand, draft))
      draft.edit(remove({ start: token.start, end: token.next.start }));
}
