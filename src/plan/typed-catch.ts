/** Swift gives a `catch` the type of what its `do` throws in a function's own body, but never in a closure. */
import { knownIn } from "../model/local-declarations.js";
import { wordsOf, type Unit } from "../model/units.js";
import { blockAt } from "../syntax/calls.js";
import { contains, findToken, isKeyword, span, words } from "../syntax/tokens.js";
import type { Range, Token } from "../syntax/tree.js";
import { isInOwnBody } from "./effects.js";

const DO = words("do");

function catchesTypedError(keyword: Token, unit: Unit): boolean {
  const known = knownIn(unit);
  const body = blockAt(keyword.next);
  if (body?.last.next.text !== "catch" || !keyword.statement) return false;
  // A clause that neither reads the error nor leaves out its type means the same for any error.
  const needsType = (token: Token): boolean =>
    isKeyword(token, "error") || (token.previous.text === "catch" && !/^(?:[{A-Z_]|is$)/.test(token.text));
  return (
    !!findToken(body, ({ text }) => known.functions(text).some(({ namesErrorType }) => namesErrorType)) &&
    !!findToken(span(body.last.next, keyword.statement.last), needsType)
  );
}

/** The first `do` in `range` whose `catch` may stop compiling once the range is a closure. */
export function typedCatchIn(range: Range, unit: Unit): Token | undefined {
  return wordsOf(unit, DO).find(
    (token) => contains(range, token) && isInOwnBody(token, unit) && catchesTypedError(token, unit),
  );
}
