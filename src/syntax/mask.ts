/**
 * Hides from the grammar what it cannot parse, and what the tokens already tell us. Every stand-in is as
 * long as what it hides, so the tree's offsets hold for the original text.
 *
 * `cart.add(item, at: 0)` holds no statements, so it becomes one long name. That spares the grammar most
 * of a test file, and most of the syntax that it trips on.
 */
import type { Tokens } from "./lexer.js";
import {
  endsValue,
  isLabel,
  isMemberName,
  isPostfixMark,
  KEYWORDS,
  startsString,
  touchesPrevious,
  words,
} from "./tokens.js";
import type { Token } from "./tree.js";

const LINE_FEED = 10;
const SPACE = 32;
const NAME = 120;

/** Words that the grammar takes for keywords even where they are names. */
const SOFT_KEYWORDS = words(`
  final open lazy package optional required dynamic override convenience mutating nonmutating weak unowned
  prefix postfix infix indirect actor each some any macro distributed yield`);
/** Words that only qualify the word after them. */
const QUALIFIERS = words(`
  consume copy sending unsafe isolated nonisolated borrowing consuming discard __owned __shared __consuming`);
const ACCESSORS = words("get set willSet didSet");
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
  if (token.kind !== "word" || isMemberName(token)) return undefined;
  if (token.text === "await") return token.next.text === ":" ? undefined : token;
  if (token.text === "try" && token.next.text !== "{") return isPostfixMark(token.next) ? token.next : token;
  if (token.text === "nonisolated" && token.next.text === "(") return token.next.partner;
  if (token.text === "nonisolated" && token.next.kind === "attribute") return token;
  return QUALIFIERS.has(token.text) && isFollowedByWord(token) ? token : undefined;
}

function isFollowedByWord({ next }: Token): boolean {
  return next.kind === "word" && !next.startsLine && !NOT_QUALIFIED.has(next.text);
}

function isSoftKeywordAsName(token: Token): boolean {
  if (!SOFT_KEYWORDS.has(token.text)) return false;
  const { next, previous } = token;
  if (["let", "var", "func"].includes(previous.text)) return true;
  return (
    !isFollowedByWord(token) && next.kind !== "attribute" && !(next.text === "(" && !touchesPrevious(next))
  );
}

function isEffect({ text, next, previous }: Token): boolean {
  if (text !== "async") return text === "throws" || text === "rethrows";
  if ((next.text === "let" || next.text === "var") && !next.startsLine) return false;
  return previous.text === ")" || previous.text === "get" || ["in", "throws", "->"].includes(next.text);
}

function isSignature(open: Token): boolean {
  let name = open.previous.text === ">" ? open.previous.partner.previous : open.previous;
  if (name.kind === "operator" && name.previous.text === "init") name = name.previous;
  return name.previous.text === "func" || (["init", "subscript"].includes(name.text) && !isMemberName(name));
}

function isFunctionType({ next }: Token): boolean {
  return ["->", "throws", "async"].includes(next.text);
}

function isDiagnostic({ text, next }: Token): boolean {
  return ["#error", "#warning", "#sourceLocation"].includes(text) && next.text === "(";
}

function holdsBraces(open: Token): boolean {
  for (let token = open; token !== open.partner; token = token.next) {
    if (token.text === "{") return true;
  }
  return false;
}

class Mask {
  private readonly output: Buffer;
  /** Where the last name ended. What starts there may join it. */
  private nameEnd = -1;

  constructor(length: number) {
    this.output = Buffer.alloc(length + 1, SPACE);
    this.output[length] = LINE_FEED;
  }

  toString(): string {
    return this.output.toString("latin1");
  }

  /** Writes what stands for `token`, and returns the last token that this covers. */
  add(token: Token): Token {
    if (token.startsLine && !touchesPrevious(token)) this.output[token.previous.end] = LINE_FEED;
    switch (token.kind) {
      case "directive":
        return token;
      case "attribute":
        return lastOfAttribute(token);
      case "string":
      case "number":
        return this.name(token, token);
      case "macro":
        return isDiagnostic(token) ? token.next.partner : this.name(token, token);
      case "word":
        return lastOfHiddenPrefix(token) ?? this.word(token);
      case "open":
        return this.group(token);
      case "operator":
        return this.operator(token);
      default:
        if (token.text === "." && token.start === this.nameEnd) return this.name(token, token);
        // The grammar refuses the trailing commas of Swift 6.1.
        return token.text === "," && token.next.kind === "close" ? token : this.copy(token);
    }
  }

  private word(token: Token): Token {
    const { text, next } = token;
    if (isMemberName(token) || text === "self" || isLabel(token)) return this.name(token, token);
    if (isEffect(token)) return text === "throws" && next.text === "(" ? next.partner : token;
    if (KEYWORDS.has(text)) return this.copy(token);
    if (ACCESSORS.has(text) && isAccessor(token))
      return this.copy(token).next.text === "(" ? next.partner : token;
    if (text === "async" ? isFollowedByWord(token) : SOFT_KEYWORDS.has(text) && !isSoftKeywordAsName(token)) {
      return this.copy(token);
    }
    return this.name(token, token);
  }

  private operator(token: Token): Token {
    if (token.text === "/" && !endsValue(token.previous) && touchesPrevious(token.next)) return token;
    if (token.text.charCodeAt(0) < 128) return this.copy(token);
    this.output.fill("+", token.start, token.start + 1);
    return token;
  }

  private group(open: Token): Token {
    const close = open.partner;
    const joinsName = open.start === this.nameEnd;
    if (startsString(open)) return this.name(open, close);
    if (open.text === "<") return joinsName ? this.name(open, close) : close;
    if (open.text === "{") return this.copy(open);
    const isParameters = open.text === "(" && isSignature(open);
    if (!isParameters && holdsBraces(open)) return this.copy(open);
    if (!isParameters && joinsName) return this.name(open, close);
    if (open.text === "[") {
      this.name(open, close);
      this.copy(open);
    } else if (!isParameters && !(endsValue(open.previous) && touchesPrevious(open))) {
      // `()` makes the grammar report a missing `!`.
      return open.next === close && !isFunctionType(close) ? this.name(open, close) : this.copy(open);
    }
    this.copy(open);
    return this.copy(close);
  }

  private copy(token: Token): Token {
    for (let index = 0; index < token.text.length; index++) {
      this.output[token.start + index] = token.text.charCodeAt(index);
    }
    this.nameEnd = -1;
    return token;
  }

  private name(first: Token, last: Token): Token {
    for (let offset = first.start; offset < last.end; offset++) this.output[offset] = NAME;
    this.nameEnd = last.end;
    return last;
  }
}

function isAccessor({ next, previous, group }: Token): boolean {
  if (group?.text === "(") return previous === group && next === group.partner;
  const following = next.text === "(" ? next.partner.next : next;
  const canStart =
    ["{", "}", "get", "set", "mutating", "nonmutating"].includes(previous.text) ||
    previous.kind === "attribute";
  return canStart && ["{", "}", "get", "set", "async", "throws", "nonmutating"].includes(following.text);
}

/** The text that the grammar is given in place of the file's own. */
export function mask({ first, last }: Tokens): string {
  const masked = new Mask(last.end);
  for (let token = first.next; token !== last;) token = masked.add(token).next;
  return masked.toString();
}
