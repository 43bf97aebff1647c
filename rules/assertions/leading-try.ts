/** A `try` that is put before an expression gets a warning if all that throws in there has its own. */
import { remove } from "../../src/edit/edits.js";
import { isSymbolOf } from "../../src/model/units.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { isPlainTry, outsideBraces, withoutEffects } from "../../src/syntax/expressions.js";
import type { Span, Token } from "../../src/syntax/tree.js";

/** Such a call becomes a macro, whose arguments no `try` outside it covers. */
function isInXCTestCall(token: Token, operand: Span, { unit }: Draft): boolean {
  for (let { group } = token; group && group.start > operand.start; group = group.group)
    if (group.previous.text.startsWith("XCT") && isSymbolOf(unit, group.previous)) return true;
  return false;
}

/** Removes each `try` inside `operand` that a leading one covers. */
export function dropInnerTries(operand: Span, draft: Draft): void {
  const { start } = withoutEffects(operand);
  for (const token of outsideBraces(operand, (one) => isPlainTry(one) && one.start >= start))
    if (!isInXCTestCall(token, operand, draft))
      draft.edit(remove({ start: token.start, end: token.next.start }));
}
