/** Tells from tokens alone the pieces of Swift that the grammar lacks, or takes for something else. */
import {
  after,
  endsValue,
  isKeyword,
  isMemberName,
  isPostfixMark,
  KEYWORDS,
  touchesPrevious,
  words,
} from "./tokens.js";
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
/** The grammar reads these as calls, which they may also be. */
const NEWER_ACCESSORS = words("borrow mutate");
const BEFORE_ACCESSOR = words("mutating nonmutating yielding borrow");
/** Keywords aside, every word that this file has anything to say about. */
export const QUIRKY_WORDS = [
  ...SOFT_KEYWORDS,
  ...QUALIFIERS,
  ...ACCESSORS,
  ...OTHER_ACCESSORS,
  ...BEFORE_ACCESSOR,
  "async",
];
const HARD_MODIFIERS = words("public internal fileprivate private static nonisolated");
const STORAGE_MODIFIERS = words("weak unowned lazy");
const DECLARATION_KEYWORDS = words(
  "func var let init subscript class struct enum protocol extension typealias",
);
const AFTER_NAME = words(": , } ) =");
const KEYWORDS_BEFORE_CASE = words("if guard while");
const NOT_QUALIFIED = words("in as is else where");
const META_MEMBERS = words("self Type Protocol");
const CONTINUING_WORDS = words("where in is as");

/** The last token of `@name`, `@Module.name`, `@name<T>` or `@name(arguments)`. */
export function lastOfAttribute(attribute: Token): Token {
  let last = attribute;
  while (touchesPrevious(last.next) && [".", "<", "("].includes(last.next.text)) {
    if (last.next.text === "(" && isFunctionType(last.next.partner)) break;
    last = last.next.text === "." ? last.next.next : last.next.partner;
  }
  return last;
}

/** A word before an accessor that the grammar cannot place, as in `nonmutating mutate { … }` and `{ borrow mutate }`. */
function leadsAccessor({ text, next }: Token): boolean {
  return BEFORE_ACCESSOR.has(text) && !next.startsLine && NEWER_ACCESSORS.has(next.text);
}

/** Where the grammar is not shown the prefix that starts at `token`, that prefix's last token. */
export function lastOfHiddenPrefix(token: Token): Token | undefined {
  if (token.kind === "attribute") return lastOfAttribute(token);
  if (token.kind !== "word" || isMemberName(token) || token.previous.text === "func") return undefined;
  if (token.text === "try" || (token.text === "await" && !isKeywordAsName(token))) {
    const last = isPostfixMark(token.next) ? token.next : token;
    // With nothing before it, a closure would pass for the trailing one of the line above.
    return last.next.text === "{" ? undefined : last;
  }
  if (token.text === "package" && token.next.text === "(" && token.next.next.text === "set")
    return token.next.partner;
  if (token.text === "nonisolated" && token.next.text === "(") return token.next.partner;
  if (token.text === "unowned" && ["safe", "unsafe"].includes(token.next.next.text))
    return token.next.partner;
  // The grammar refuses these in a `case`.
  if (STORAGE_MODIFIERS.has(token.text) && isFollowedByWord(token) && isSwitchBody(token.group)) return token;
  if (token.text === "yield" && OTHER_ACCESSORS.has(token.group?.previous.text ?? "")) return token;
  if (token.text === "nonisolated" && token.next.kind === "attribute") return token;
  if (leadsAccessor(token)) return token;
  return QUALIFIERS.has(token.text) && isFollowedByWord(token) ? token : undefined;
}

/** `case await` in an enum, or a `_` that is not the label of a parameter. */
export function isKeywordAsName({ text, previous, next }: Token): boolean {
  if (text === "_") return next.kind !== "word";
  return text === "await" && (AFTER_NAME.has(next.text) || (previous.text === "case" && next.startsLine));
}

function isModifier({ text }: Token): boolean {
  return SOFT_KEYWORDS.has(text) || HARD_MODIFIERS.has(text);
}

/** Whether this is a modifier at the end of a line, for a declaration that goes on in the next. */
function modifiesNextLine(token: Token): boolean {
  const { previous, next } = token;
  if (!next.startsLine || !(isModifier(next) || DECLARATION_KEYWORDS.has(next.text))) return false;
  const before = previous.text === ")" ? previous.partner.previous : previous;
  if (before.kind === "attribute" || isModifier(before)) return true;
  const followsStatement = endsValue(previous) || previous.kind === "directive" || previous.kind === "edge";
  return token.startsLine && (followsStatement || previous.text === "{");
}

export function isFollowedByWord({ next }: Token): boolean {
  return next.kind === "word" && !next.startsLine && !NOT_QUALIFIED.has(next.text);
}

export function isSoftKeywordAsName(token: Token): boolean {
  if (!SOFT_KEYWORDS.has(token.text)) return false;
  const { next, previous } = token;
  if (["let", "var", "func"].includes(previous.text)) return true;
  if (modifiesNextLine(token)) return false;
  const qualifiesGroup = next.text === "(" && !touchesPrevious(next) && next.next !== next.partner;
  return !isFollowedByWord(token) && next.kind !== "attribute" && !qualifiesGroup;
}

export function isEffect({ text, next, previous }: Token): boolean {
  if (text !== "async") return text === "throws" || text === "rethrows";
  if (next.text === "(" && touchesPrevious(next)) return false;
  if ((next.text === "let" || next.text === "var") && !next.startsLine) return false;
  return previous.text === ")" || previous.text === "get" || ["in", "throws", "->"].includes(next.text);
}

export function isSignature(open: Token): boolean {
  const { previous } = open;
  let name = previous.kind === "close" && previous.text === ">" ? previous.partner.previous : previous;
  if (name.kind === "operator" && name.previous.text === "init") name = name.previous;
  return (
    name.previous.text === "func" ||
    ((name.text === "init" || name.text === "subscript") && !isMemberName(name))
  );
}

export function isFunctionType({ next }: Token): boolean {
  return next.text === "->" || next.text === "throws" || next.text === "async";
}

/** Whether these brackets are better shown as a name, as in `[Item].Index` or `(any Item)?.none`. */
export function mayBeType({ text, next, partner: close }: Token): boolean {
  if (text === "(" && next.text === "any" && isPostfixMark(close.next)) return true;
  return close.next.text === "." && (text === "[" || META_MEMBERS.has(close.next.next.text));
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

/** What ends the patterns that follow this keyword, if any follow it. */
function endOfPatterns({ text, previous, startsLine, group }: Token): string | undefined {
  if (text !== "case") return text === "catch" ? "{" : undefined;
  if (isKeyword(previous, "for")) return "in";
  if (previous.text === "," || (KEYWORDS_BEFORE_CASE.has(previous.text) && !isMemberName(previous)))
    return "=";
  return (startsLine || previous.text === "{") && isSwitchBody(group) ? ":" : undefined;
}

/** The last token of the patterns after a `catch` or a `case`, if they hold no statements. */
export function lastOfPatterns(keyword: Token): Token | undefined {
  const end = endOfPatterns(keyword);
  if (!end) return undefined;
  let token = keyword.next;
  for (let ternaries = 0; token.text !== end || ternaries > 0; token = after(token)) {
    if (token.text === "?" && !touchesPrevious(token)) ternaries++;
    else if (token.text === ":" && ternaries > 0) ternaries--;
    if (token.kind === "close" || token.kind === "edge") return undefined;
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
  const { text, kind, previous, next } = token;
  if (kind !== "word") return kind === "operator" && !touchesPrevious(next);
  const labelsClosure = next.text === ":" && previous.text === "}" && next.next.text === "{";
  return CONTINUING_WORDS.has(text) || (labelsClosure && text !== "default");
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
  return (
    canStart &&
    ["{", "}", "get", "set", "async", "throws", "mutating", "nonmutating"].includes(following.text)
  );
}
