/** The names that a declaration uses. It needs only the lexer. */
import { after, isLabel, KEYWORDS, nameOf, words } from "./tokens.js";
import type { Span, Token } from "./tree.js";

export interface NameUse {
  readonly token: Token;
  /** An attribute's is without its `@`. */
  readonly name: string;
  readonly isMember: boolean;
  /** It is the name in a function's own head. */
  readonly isDeclaration: boolean;
  /** The word before a member's dot, or else empty. */
  readonly receiver: string;
  /** For a call, its first label: `_` where the argument has none, and empty where there is no argument. */
  readonly firstLabel: string | undefined;
  /** The declaration has a local of this name. That may hide a property or a global in one scope only. */
  readonly isLocal: boolean;
}

const DOLLAR = 36;
const BINDERS = words("let var for func class struct enum actor typealias case indirect");
const CONTEXTUAL = words(`
  get set willSet didSet _read _modify yield newValue oldValue error some any each async sending isolated
  consume copy discard unsafe safe weak unowned lazy final override required convenience dynamic mutating
  nonmutating nonisolated nonsending indirect optional prefix postfix infix open package actor consuming borrowing
  __owned __shared __consuming`);
/** What stands in their parentheses is no expression. */
const TAKES_PLAIN_WORDS = /^(?:@_?[a-z]|#(?:un)?available$)/;

/** The `in` that ends the signature of the closure at `open`. */
function endOfSignature(open: Token): Token | undefined {
  for (let token = open.next; token !== open.partner; token = after(token)) {
    if (token.text === "in") return token;
    const isEffect = token.text === "throws" || token.text === "_";
    if (token.text === "{" || token.text === "=" || (KEYWORDS.has(token.text) && !isEffect)) return undefined;
  }
  return undefined;
}

function addWords(first: Token, end: Token, bound: Set<string>): void {
  for (let token = first; token.start < end.start; token = token.next)
    if (token.kind === "word" && !/^[A-Z]/.test(token.text)) bound.add(nameOf(token));
}

/** Notes the locals, parameters and generic parameters that start at `token`. Scopes are not told apart. */
function addBound(token: Token, bound: Set<string>): void {
  const { text, next, previous } = token;
  if (text === "{") {
    const end = endOfSignature(token);
    if (end) addWords(next, end, bound);
  } else if (token.kind === "word" && previous.text !== ".") {
    if (BINDERS.has(text) && text !== "case") {
      const pattern = next.text === "." ? next.next.next : next;
      if (pattern.text === "(") addWords(pattern, pattern.partner, bound);
      else bound.add(nameOf(next));
    }
    if (next.text === "<" && (BINDERS.has(previous.text) || text === "init" || text === "subscript"))
      for (let item = next; item.start < next.partner.start; item = item.next)
        if (item === next || item.text === "," || item.text === "each") bound.add(item.next.text);
    const isParameter = next.text === ":" || (next.kind === "word" && next.next.text === ":");
    if (isParameter && token.group?.text === "(" && isSignature(token.group)) bound.add(nameOf(token));
  }
}

function isSignature({ previous }: Token): boolean {
  const name = previous.text === ">" ? previous.partner.previous : previous;
  const keyword = name.text === "?" ? name.previous : name;
  return (
    name.previous.text === "func" ||
    ((keyword.text === "init" || keyword.text === "subscript") && keyword.previous.text !== ".")
  );
}

export function firstLabelOf({ next }: Token): string | undefined {
  if (next.text !== "(" || next.startsLine) return undefined;
  return next.next === next.partner ? "" : isLabel(next.next) ? next.next.text : "_";
}

/** The word before a member's dot, or else empty. */
export function receiverWordOf({ previous }: Token): string {
  return previous.text === "." && previous.previous.kind === "word" ? previous.previous.text : "";
}

/** Keywords, numbers and operators count as names too. Labels do not. */
export function nameUsesIn(range: Span): NameUse[] {
  const bound = declaredNamesIn(range);
  const uses: NameUse[] = [];
  for (let token = range.first; token.start < range.end; token = token.next) {
    const { kind, text, previous, next } = token;
    if (kind === "attribute" || kind === "macro") {
      if (TAKES_PLAIN_WORDS.test(text)) {
        if (next.text === "(" && next.start === token.end && !/^@(?:escaping|autoclosure)/.test(text))
          token = next.partner;
        continue;
      }
    } else if (kind !== "word" && kind !== "number" && kind !== "operator") {
      continue;
    }
    const isMember = previous.text === ".";
    if (!isMember && (CONTEXTUAL.has(text) || isLabel(token))) continue;
    const spelt = nameOf(token);
    const hasDollar = spelt.charCodeAt(0) === DOLLAR;
    if (hasDollar && !isMember && /^\$\d/.test(text)) continue;
    const name = kind === "attribute" || hasDollar ? spelt.slice(1) : spelt;
    uses.push({
      token,
      name,
      isLocal: !isMember && bound.has(name),
      isMember,
      isDeclaration: previous.text === "func",
      receiver: receiverWordOf(token),
      firstLabel: firstLabelOf(token),
    });
  }
  return uses;
}

/** The names that `range` declares: locals, parameters and generic parameters. */
function declaredNamesIn({ first, end }: Span): Set<string> {
  const bound = new Set<string>();
  for (let token = first; token.start < end; token = token.next) addBound(token, bound);
  return bound;
}
