/** Operators, and declarations without statements, which the grammar knows only in part. It is shown plain ones instead. */
import { headAt } from "./declarations.js";
import { isBinaryOperator } from "./expressions.js";
import { after, endsValue, isCapitalized, isPostfixMark, touchesPrevious, words } from "./tokens.js";
import type { Token } from "./tree.js";

/** What is shown in place of the tokens up to `last`. */
export interface StandIn {
  readonly text: string;
  readonly last: Token;
}

/** A function with one of these may have its body in another module. */
const FOREIGN_ATTRIBUTES = words("@_silgen_name @_extern");
const JOINERS = words("where , :");
/** They have a meaning in types or declarations. */
const KEPT_OPERATORS = words("= == ? ! & -> ?=");

function joinsLines(token: Token): boolean {
  return JOINERS.has(token.text) || (token.kind === "operator" && !isPostfixMark(token));
}

/** The last token of a declaration that has no braces. */
function lastOfDeclaration(keyword: Token): Token {
  let token = keyword.next;
  for (; token.kind !== "close" && token.kind !== "edge"; token = after(token)) {
    if (token.kind === "directive" || token.text === ";" || token.text === "{") break;
    if (token.startsLine && !joinsLines(token) && !joinsLines(token.previous)) break;
  }
  return token.previous;
}

function declaresMacro({ text, next }: Token): boolean {
  return text === "macro" && (next.next.text === "(" || next.next.text === "<");
}

/** For the keyword of a type alias, an associated type, a macro or a precedence group. */
export function standInForKeyword(keyword: Token): StandIn | undefined {
  if (keyword.text === "precedencegroup" && keyword.next.next.text === "{")
    return { text: "x", last: keyword.next.next.partner };
  const isAlias = keyword.text === "typealias" || declaresMacro(keyword);
  if (!isAlias && keyword.text !== "associatedtype") return undefined;
  const { previous, next } = keyword;
  if (next.kind !== "word" || next.startsLine || previous.text === "import") return undefined;
  return { text: isAlias ? "typealias x=x" : "associatedtype x", last: lastOfDeclaration(keyword) };
}

/** For an attribute of a function without a body. */
export function standInForAttribute(attribute: Token): StandIn | undefined {
  const keyword = FOREIGN_ATTRIBUTES.has(attribute.text) ? headAt(attribute).keyword : undefined;
  if (keyword?.text !== "func") return undefined;
  const last = lastOfDeclaration(keyword);
  return last.next.text === "{" ? undefined : { text: "func x(){}", last };
}

/** A postfix operator is left out, since the grammar takes even `0... {` for a range up to a closure. */
export function standInForOperator(operator: Token): string {
  const { text, previous, next } = operator;
  if (isPostfixMark(operator) && isPostfixMark(previous) && endsValue(previous)) return "";
  if (KEPT_OPERATORS.has(text)) return text;
  const isPostfix = touchesPrevious(operator) && endsValue(previous);
  if (isPostfix && (!isBinaryOperator(operator) || next.text === ".")) return "";
  if (isPostfix || !touchesPrevious(next)) return "+";
  return text === "~" && isCapitalized(next.text) ? text : "!";
}
