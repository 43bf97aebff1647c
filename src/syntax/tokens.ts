/** Questions about tokens and runs of them. */
import { appended } from "../base/lists.js";
import type { Range, Span, Token } from "./tree.js";

/** A set of the words in `list`, which white space separates. */
export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** Words that cannot name a declaration without backticks. */
export const KEYWORDS = words(`
  associatedtype class deinit enum extension fileprivate func import init inout internal let operator
  precedencegroup private protocol public rethrows static struct subscript typealias var break case catch
  continue default defer do else fallthrough for guard if in repeat return switch throw where while Any as
  await false is nil self Self super throws true try _`);

const BACKTICK = 96;
const OPENERS = words("( [ <");
const CLOSERS = words(") ] >");
const VALUE_KEYWORDS = words("self Self super true false nil init Any _");

export function span(first: Token, last: Token): Span {
  return { first, last, start: first.start, end: last.end };
}

/** The tokens strictly between two others, if there are any. */
export function between(before: Token, after: Token): Span | undefined {
  return before.next === after ? undefined : span(before.next, after.previous);
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The first token of `range`, at any depth, that passes `test`. */
export function findToken(range: Span, test: (token: Token) => boolean): Token | undefined {
  for (let token = range.first, { end } = range; token.start < end; token = token.next) {
    if (test(token)) return token;
  }
  return undefined;
}

/** The tokens of `range`, at any depth, that pass `test`. */
export function tokensIn(range: Span, test: (token: Token) => boolean = () => true): Token[] {
  const found: Token[] = [];
  for (let token = range.first, { end } = range; token.start < end; token = token.next) {
    if (test(token)) found.push(token);
  }
  return found;
}

/** The token after this one, or after the whole group if this one opens it. */
export function after(token: Token): Token {
  return (token.kind === "open" ? token.partner : token).next;
}

/** The tokens of `range` outside any brackets. A group counts as its opening bracket. */
export function topLevel(range: Span): Token[] {
  const found: Token[] = [];
  for (let token = range.first, { end } = range; token.start < end; token = after(token)) found.push(token);
  return found;
}

/** The first token of `range`, outside any brackets, that is spelt `text`. */
export function firstAtTopLevel(range: Span, text: string): Token | undefined {
  for (let token = range.first, { end } = range; token.start < end; token = after(token)) {
    if (token.text === text) return token;
  }
  return undefined;
}

/** Splits at each comma outside brackets. A trailing comma adds nothing. */
export function splitAtCommas(range: Span | undefined): Span[] {
  if (!range) return [];
  const { end } = range;
  let parts: Span[] = [];
  let first = range.first;
  for (let token = first; token.start < end; token = after(token)) {
    if (token.text !== ",") continue;
    if (token !== first) parts = appended(parts, span(first, token.previous));
    first = token.next;
  }
  return first.start < end ? appended(parts, span(first, range.last)) : parts;
}

/** The comma-separated items inside a pair of brackets. */
export function itemsIn(open: Token): Span[] {
  return splitAtCommas(between(open, open.partner));
}

/** Whether a gap before this token can only be padding, as in `( Void )` or `a , b`. */
function isPadded({ kind, text, previous }: Token): boolean {
  if (previous.kind === "open" && OPENERS.has(previous.text)) return true;
  return text === "," || (kind === "close" && CLOSERS.has(text));
}

/** The tokens' text with no comments or padding, and one space wherever else there was a gap. */
export function spelling(range: Span): string {
  let text = range.first.text;
  for (let token = range.first.next; token.start < range.end; token = token.next) {
    text += touchesPrevious(token) || isPadded(token) ? token.text : ` ${token.text}`;
  }
  return text;
}

export function touchesPrevious(token: Token): boolean {
  return token.previous.end === token.start;
}

/** A word without its backticks. */
export function nameOf(token: Token): string {
  return token.text.charCodeAt(0) === BACKTICK ? token.text.slice(1, -1) : token.text;
}

/** Where a name stands. That of a property wrapper or a result builder leaves out its `@`. */
export function nameRange({ kind, start, end }: Token): Range {
  return { start: kind === "attribute" ? start + 1 : start, end };
}

/** Whether it starts with a capital, in any script that has them. */
export function isCapitalized(text: string): boolean {
  const code = text.charCodeAt(0);
  return code > 127 ? /^\p{Lu}/u.test(text) : code >= 65 && code <= 90;
}

export function isMemberName(token: Token): boolean {
  return token.previous.text === ".";
}

/** Whether this is the keyword `text`, and not a member or a label that is spelt the same. */
export function isKeyword(token: Token, text: string): boolean {
  return token.text === text && !isMemberName(token) && !isLabel(token);
}

/** `name:` at the start of an argument, a parameter or a tuple element. */
export function isLabel(token: Token): boolean {
  if (token.kind !== "word" || token.next.text !== ":" || !token.group) return false;
  const { previous, group } = token;
  if (previous.text === "}") return token.next.next.text === "{";
  if (group.text === "{") return false;
  if (group.text === "[" && !(touchesPrevious(group) && mayOpenSubscript(group))) return false;
  return previous === group || previous.text === ",";
}

/** Whether this `[` follows a value or the dot of a key path. After a space it may yet be that of `sending [Key: Item]`. */
export function mayOpenSubscript({ startsLine, previous }: Token): boolean {
  return !startsLine && (previous.text === "." || endsValue(previous));
}

/** Whether an expression can end at this token. */
export function endsValue(token: Token): boolean {
  switch (token.kind) {
    case "word":
      return !KEYWORDS.has(token.text) || VALUE_KEYWORDS.has(token.text) || isMemberName(token);
    case "operator":
      return isPostfixMark(token) && endsValue(token.previous);
    case "close":
    case "number":
    case "string":
    case "macro":
      return true;
    default:
      return false;
  }
}

/** The `?` or `!` of `x?`, `x!`, `try?` or `as!`. */
export function isPostfixMark(token: Token): boolean {
  if ((token.text !== "?" && token.text !== "!") || !touchesPrevious(token)) return false;
  return token.previous.kind !== "open" && token.previous.kind !== "punctuation";
}

/** Whether this bracket calls or subscripts the value before it. A space may stand between them, but no line break. */
export function isCallBracket(open: Token): boolean {
  const isAttached = touchesPrevious(open) || (!open.startsLine && (open.text === "(" || open.text === "["));
  return isAttached && endsValue(open.previous);
}

/** Whether this token is a string literal, or opens one that has interpolations. */
export function startsString(token: Token): boolean {
  return token.kind === "open" ? token.text.length > 1 : token.kind === "string" && /^#*"/.test(token.text);
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
