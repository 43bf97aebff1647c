/** Tells from tokens alone the pieces of Swift that the grammar lacks, or takes for something else. */
import { after, isMemberName, isPostfixMark, KEYWORDS, touchesPrevious, words } from "./tokens.js";
import type { Token } from "./tree.js";

/** Words that the grammar takes for keywords even where they are names. */
export const SOFT_KEYWORDS = words(`
  final open lazy package optional required dynamic override convenience mutating nonmutating weak unowned
  prefix postfix infix indirect actor each some any macro distributed yield`);
/** Words that only qualify the word after them. */
const QUALIFIERS = words(`
  consume copy sending unsafe isolated nonisolated borrowing consuming discard __owned __shared __consuming`);
export const ACCESSORS = words("get set willSet didSet");
/** Accessors that the grammar lacks. It is shown `get` in their place. */
export const OTHER_ACCESSORS = words("_read _modify unsafeAddress unsafeMutableAddress init");
/** Keywords aside, every word that this file has anything to say about. */
export const QUIRKY_WORDS = [...SOFT_KEYWORDS, ...QUALIFIERS, ...ACCESSORS, ...OTHER_ACCESSORS, "async"];
const KEYWORDS_BEFORE_CASE = words("if guard while for");
const NOT_QUALIFIED = words("in as is else where");

/** The last token of `@name`, `@Module.name`, `@name<T>` or `@name(arguments)`. */
export function lastOfAttribute(attribute: Token): Token {
  let last = attribute;
  while (touchesPrevious(last.next) && [".", "<", "("].includes(last.next.text)) {
    if (last.next.text === "(" && isFunctionType(last.next.partner)) break;
    last = last.next.text === "." ? last.next.next : last.next.partner;
  }
  return last;
}

/** Where the grammar is not shown the prefix that starts at `token`, that prefix's last token. */
export function lastOfHiddenPrefix(token: Token): Token | undefined {
  if (token.kind === "attribute") return lastOfAttribute(token);
  if (token.kind !== "word" || isMemberName(token) || token.previous.text === "func") return undefined;
  if (token.text === "await") return token.next.text === ":" ? undefined : token;
  if (token.text === "try" && token.next.text !== "{") return isPostfixMark(token.next) ? token.next : token;
  if (token.text === "nonisolated" && token.next.text === "(") return token.next.partner;
  if (token.text === "unowned" && ["safe", "unsafe"].includes(token.next.next.text))
    return token.next.partner;
  if (token.text === "yield" && OTHER_ACCESSORS.has(token.group?.previous.text ?? "")) return token;
  if (token.text === "nonisolated" && token.next.kind === "attribute") return token;
  return QUALIFIERS.has(token.text) && isFollowedByWord(token) ? token : undefined;
}

export function isFollowedByWord({ next }: Token): boolean {
  return next.kind === "word" && !next.startsLine && !NOT_QUALIFIED.has(next.text);
}

export function isSoftKeywordAsName(token: Token): boolean {
  if (!SOFT_KEYWORDS.has(token.text)) return false;
  const { next, previous } = token;
  if (["let", "var", "func"].includes(previous.text)) return true;
  return (
    !isFollowedByWord(token) && next.kind !== "attribute" && !(next.text === "(" && !touchesPrevious(next))
  );
}

export function isEffect({ text, next, previous }: Token): boolean {
  if (text !== "async") return text === "throws" || text === "rethrows";
  if (next.text === "(" && touchesPrevious(next)) return false;
  if ((next.text === "let" || next.text === "var") && !next.startsLine) return false;
  return previous.text === ")" || previous.text === "get" || ["in", "throws", "->"].includes(next.text);
}

export function isSignature(open: Token): boolean {
  let name = open.previous.text === ">" ? open.previous.partner.previous : open.previous;
  if (name.kind === "operator" && name.previous.text === "init") name = name.previous;
  return (
    name.previous.text === "func" ||
    ((name.text === "init" || name.text === "subscript") && !isMemberName(name))
  );
}

export function isFunctionType({ next }: Token): boolean {
  return next.text === "->" || next.text === "throws" || next.text === "async";
}

export function isDiagnostic({ text, next }: Token): boolean {
  return (text === "#error" || text === "#warning" || text === "#sourceLocation") && next.text === "(";
}

function isSwitchBody(open: Token | undefined): boolean {
  let token = open?.text === "{" ? open.previous.partner : undefined;
  while (token && token.text !== "switch" && !token.startsLine && token.text !== "{")
    token = token.previous.partner;
  return token?.text === "switch";
}

/** The last token of the patterns after a `catch`, or after a `case` of a `switch`, if they hold no statements. */
export function lastOfPatterns(keyword: Token): Token | undefined {
  const isLabelled = keyword.text === "case" && (keyword.startsLine || keyword.previous.text === "{");
  const isCase =
    isLabelled &&
    keyword.previous.text !== "," &&
    !KEYWORDS_BEFORE_CASE.has(keyword.previous.text) &&
    isSwitchBody(keyword.group);
  if (!isCase && keyword.text !== "catch") return undefined;
  let token = keyword.next;
  for (; token.text !== (isCase ? ":" : "{"); token = after(token)) {
    const isTernary = token.text === "?" && !touchesPrevious(token);
    if (isTernary || token.kind === "close" || token.kind === "edge") return undefined;
    if (token.kind === "open" && holdsBraces(token)) return undefined;
  }
  return token === keyword.next ? undefined : token.previous;
}

/** The last token of the `where` clause between parameters and a body. */
export function lastOfConstraints(where: Token): Token | undefined {
  if (where.previous.text !== ")" || !isSignature(where.previous.partner)) return undefined;
  let token = where.next;
  while (token.text !== "{" && token.kind !== "close" && token.kind !== "edge" && !KEYWORDS.has(token.text))
    token = after(token);
  return token.text === "{" ? token.previous : undefined;
}

/** The grammar takes some of these for the start of a new statement, when they start a line. */
export function continuesLine(token: Token): boolean {
  return token.text === "where" || (token.kind === "operator" && !touchesPrevious(token.next));
}

export function holdsBraces(open: Token): boolean {
  for (let token = open; token !== open.partner; token = token.next) {
    if (token.text === "{") return true;
  }
  return false;
}

export function isAccessor({ next, previous, group }: Token): boolean {
  if (group?.text === "(") return previous === group && next === group.partner;
  const following = next.text === "(" ? next.partner.next : next;
  const canStart =
    ["{", "}", "get", "set", "mutating", "nonmutating"].includes(previous.text) ||
    previous.kind === "attribute" ||
    (previous.text === ")" && previous.partner.previous.kind === "attribute");
  return canStart && ["{", "}", "get", "set", "async", "throws", "nonmutating"].includes(following.text);
}
