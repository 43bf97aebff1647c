/**
 * Hides from the grammar what it cannot parse, and what the tokens already tell us.
 *
 * `cart.add(item, at: 0)` holds no statements, so it becomes the name `x`. That spares the grammar most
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

/** The text that the grammar is given in place of the file's own. */
export interface Masked {
  readonly text: string;
  /** For each character of `text`, where the code that it stands for starts and ends in the file. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

const LINE_FEED = 10;
const SPACE = 32;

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
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private length = 0;
  /** Where the code that the last character stands for ends. */
  private end = 0;
  private endsInName = false;
  private owesLineBreak = false;

  /** No stand-in is longer than what it hides. */
  constructor(size: number) {
    this.output = Buffer.allocUnsafe(size + 1);
    this.starts = new Int32Array(size + 1);
    this.ends = new Int32Array(size + 1);
  }

  finish(): Masked {
    this.put(LINE_FEED, this.end, this.end);
    return { text: this.output.toString("latin1", 0, this.length), starts: this.starts, ends: this.ends };
  }

  /** Writes what stands for `token`, and returns the last token that this covers. */
  add(token: Token): Token {
    this.owesLineBreak ||= token.startsLine && !touchesPrevious(token);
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
        if (token.text === "." && this.joinsName(token)) return this.name(token, token);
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
    this.write("+", token.start, token.start + 1);
    return token;
  }

  private group(open: Token): Token {
    const close = open.partner;
    const joinsName = this.joinsName(open);
    if (startsString(open)) return this.name(open, close);
    if (open.text === "<") return joinsName ? this.name(open, close) : close;
    if (open.text === "{") return this.copy(open);
    const isParameters = open.text === "(" && isSignature(open);
    if (!isParameters && holdsBraces(open)) return this.copy(open);
    if (!isParameters && joinsName) return this.name(open, close);
    if (open.text === "(" && !isParameters && !(endsValue(open.previous) && touchesPrevious(open))) {
      // `()` makes the grammar report a missing `!`.
      return open.next === close && !isFunctionType(close) ? this.name(open, close) : this.copy(open);
    }
    this.copy(open);
    if (open.text === "[" && open.end < close.start) this.write("x", open.end, close.start);
    return this.copy(close);
  }

  private joinsName(token: Token): boolean {
    return this.endsInName && token.start === this.end;
  }

  private copy(token: Token): Token {
    this.write(token.text, token.start, token.end);
    return token;
  }

  private name(first: Token, last: Token): Token {
    if (this.joinsName(first)) this.ends[this.length - 1] = this.end = last.end;
    else this.write("x", first.start, last.end);
    this.endsInName = true;
    return last;
  }

  private write(text: string, start: number, end: number): void {
    if (start > this.end) this.put(this.owesLineBreak ? LINE_FEED : SPACE, start, this.end);
    for (let index = 0; index < text.length; index++) this.put(text.charCodeAt(index), start, end);
    this.owesLineBreak = this.endsInName = false;
  }

  private put(code: number, start: number, end: number): void {
    this.output[this.length] = code;
    this.starts[this.length] = start;
    this.ends[this.length++] = this.end = end;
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

export function mask({ first, last }: Tokens): Masked {
  const masked = new Mask(last.end);
  for (let token = first.next; token !== last;) token = masked.add(token).next;
  return masked.finish();
}
