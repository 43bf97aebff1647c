/**
 * Hides from the grammar what it cannot parse, and what the tokens already tell us.
 *
 * `cart.add(item, at: 0)` holds no statements, so it becomes the name `x`, and so does `a?.b + 1`. That spares
 * the grammar most of a test file, and most of the syntax that it trips on.
 */
import { isBinaryOperator } from "./expressions.js";
import { isWordCode } from "./lexer.js";
import {
  ACCESSORS,
  continuesLine,
  holdsBraces,
  isAccessor,
  isDiagnostic,
  isEffect,
  isFollowedByWord,
  isFunctionType,
  isKeywordAsName,
  isSignature,
  isSoftKeywordAsName,
  lastOfAttribute,
  lastOfConstraints,
  lastOfHiddenPrefix,
  lastOfPatterns,
  mayBeType,
  OTHER_ACCESSORS,
  QUIRKY_WORDS,
  SOFT_KEYWORDS,
} from "./quirks.js";
import { standInForAttribute, standInForKeyword, standInForOperator, type StandIn } from "./stand-ins.js";
import {
  after,
  endsValue,
  isCallBracket,
  isKeyword,
  isLabel,
  isMemberName,
  isPostfixMark,
  KEYWORDS,
  startsString,
  touchesPrevious,
  words,
} from "./tokens.js";
import type { Token } from "./tree.js";

/** The text that the grammar is given in place of the file's own. It is good until the next is made. */
export interface Masked {
  readonly text: string;
  /** Those of `text`. */
  readonly codes: Uint8Array;
  /** For each opening bracket in `text`, the offset of the closing one. Any other character has 0. */
  readonly closers: Int32Array;
  /** For each character of `text`, where the code that it stands for starts and ends in the file. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The `{` of each outermost closure that is not shown: those in parameters, attributes and interpolations. */
  readonly hidden: readonly Token[];
}

const LINE_FEED = 10;
const SPACE = 32;
/** For each code, 1 if it is an opening bracket's and -1 if a closing one's. */
const NESTING = Int8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  return Number("([{".includes(character)) - Number(")]}".includes(character));
});

interface Room {
  readonly output: Buffer;
  readonly closers: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

const SHARED_ROOM = 1 << 20;
let sharedRoom: Room | undefined;

function newRoom(size: number): Room {
  const numbers = (): Int32Array => new Int32Array(size);
  return { output: Buffer.allocUnsafeSlow(size), closers: numbers(), starts: numbers(), ends: numbers() };
}

/** Fresh memory is slow to touch, so one file's is used for the next, unless it is very large. */
function roomFor(size: number): Room {
  return size > SHARED_ROOM ? newRoom(size) : (sharedRoom ??= newRoom(SHARED_ROOM));
}

/** The words that may not simply become a name. */
const SPECIAL_WORDS = new Set([...KEYWORDS, ...QUIRKY_WORDS]);

const PLAIN_VALUES = words("self Self super true false nil Any");
/** Those that the grammar needs to see. `==` may be that of a `where` clause. */
const SHAPING_OPERATORS = words("= == ?");

function isPlainName(token: Token): boolean {
  return token.kind === "word"
    ? !SPECIAL_WORDS.has(token.text) || PLAIN_VALUES.has(token.text)
    : token.kind === "number" || token.kind === "string";
}

function joinsOperands(operator: Token): boolean {
  return isPlainName(operator.next) && isBinaryOperator(operator) && !SHAPING_OPERATORS.has(operator.text);
}

/** Whether this is the dot of `.shared`, with nothing before it that it could be a member of. */
function startsOperand({ previous }: Token): boolean {
  return ["(", "[", ",", ":", "=", "==", "return"].includes(previous.text) && !isMemberName(previous);
}

class Mask {
  private readonly output: Buffer;
  private readonly closers: Int32Array;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** The offsets of the brackets that are open. The lexer has seen that they pair up. */
  private readonly openers: number[] = [];
  /** The open brackets, other than braces, that hold braces. */
  private readonly holders: Token[] = [];
  private readonly hidden: Token[] = [];
  private length = 0;
  /** Where the code that the last character stands for ends. */
  private end = 0;
  private endsInName = false;
  private owesLineBreak = false;

  /** No stand-in is longer than what it hides, but one may need a space on each side. */
  constructor(size: number) {
    const room = roomFor(size + (size >> 2) + 2);
    ({ output: this.output, closers: this.closers, starts: this.starts, ends: this.ends } = room);
  }

  finish(): Masked {
    this.put(LINE_FEED, this.end, this.end);
    const { output, closers, starts, ends, hidden } = this;
    return { text: output.toString("latin1", 0, this.length), codes: output, closers, starts, ends, hidden };
  }

  /** Notes the closures among tokens that one stand-in covers. Braces outside brackets are a precedence group's. */
  noteHidden(first: Token, last: Token): void {
    for (let token = first; token !== last; token = token.next) {
      if (token.text !== "{" || token.group === first.group) continue;
      this.hidden.push(token);
      token = token.partner;
    }
  }

  /** Writes what stands for `token`, and returns the last token that this covers. */
  add(token: Token): Token {
    this.owesLineBreak ||= token.startsLine && !touchesPrevious(token) && !continuesLine(token);
    switch (token.kind) {
      case "directive":
        return token;
      case "attribute":
        return this.standIn(token, standInForAttribute(token)) ?? lastOfAttribute(token);
      case "string":
      case "number":
        return this.name(token, token);
      case "macro":
        return isDiagnostic(token) ? token.next.partner : this.name(token, token);
      case "word":
        if (isMemberName(token) || !SPECIAL_WORDS.has(token.text)) return this.name(token, token);
        return lastOfHiddenPrefix(token) ?? this.standIn(token, standInForKeyword(token)) ?? this.word(token);
      case "open":
        return this.group(token);
      case "operator":
        return this.operator(token);
      default:
        return token.text === "." ? this.dot(token) : this.punctuation(token);
    }
  }

  private standIn(first: Token, standIn: StandIn | undefined): Token | undefined {
    if (standIn) this.write(standIn.text, first.start, standIn.last.end);
    return standIn?.last;
  }

  private dot(token: Token): Token {
    if (this.joinsName(token)) return this.name(token, token);
    const { previous, next } = token;
    if (next.kind !== "word") return this.copy(token);
    if (this.endsInName && previous.end === this.end) return this.extendName(next);
    return startsOperand(token) ? this.name(token, next) : this.copy(token);
  }

  private punctuation(token: Token): Token {
    // The grammar refuses a space before a semicolon.
    if (token.text === ";") this.end = token.start;
    const holder = this.holders[this.holders.length - 1];
    if (token.text === "," && holder && token.group === holder) return this.skipItems(token);
    if (token.partner === holder) {
      this.holders.pop();
      this.end = token.start;
    }
    // The grammar refuses the trailing commas of Swift 6.1.
    return token.text === "," && token.next.kind === "close" ? token : this.copy(token);
  }

  private word(token: Token): Token {
    const { text, next } = token;
    if (PLAIN_VALUES.has(text) || isLabel(token) || isKeywordAsName(token)) return this.name(token, token);
    if (isEffect(token)) return text === "throws" && next.text === "(" ? next.partner : token;
    if (next.text === "{" && OTHER_ACCESSORS.has(text)) return this.copy(token, "get");
    const constraints = text === "where" ? lastOfConstraints(token) : undefined;
    if (constraints) return constraints;
    if (KEYWORDS.has(text)) {
      const last = lastOfPatterns(token);
      if (last && isKeyword(token.previous, "for")) return this.name(token, last);
      this.copy(token);
      return last && !touchesPrevious(next) ? this.name(next, last) : token;
    }
    if (ACCESSORS.has(text) && isAccessor(token))
      return this.copy(token).next.text === "(" ? next.partner : token;
    if (text === "async" ? isFollowedByWord(token) : SOFT_KEYWORDS.has(text) && !isSoftKeywordAsName(token)) {
      return this.copy(token);
    }
    return this.name(token, token);
  }

  private operator(token: Token): Token {
    const { previous, next } = token;
    const isValue =
      (previous.text === "(" || previous.text === ",") && (next.text === ")" || next.text === ",");
    if (previous.text === "func" || isValue) return this.name(token, token);
    if (previous.text === "operator" && !isMemberName(previous)) return this.copy(token, "+");
    if (this.endsInName && previous.end === this.end) {
      if (isPostfixMark(token)) return this.extendName(token);
      if (joinsOperands(token)) return this.extendName(next);
    }
    const standIn = standInForOperator(token);
    return standIn === "" ? this.extendName(token) : this.copy(token, standIn);
  }

  private group(open: Token): Token {
    const close = open.partner;
    if (startsString(open)) return this.name(open, close);
    if (open.text === "<") return this.endsInName ? this.extendName(close) : close;
    if (open.text === "{") return this.copy(open);
    const isParameters = open.text === "(" && isSignature(open);
    if (!isParameters && holdsBraces(open)) return this.holder(open);
    const isEmpty = open.next === close && open.text === "(" && !isParameters && !isFunctionType(close);
    const isSpacedCall =
      isEmpty && !this.owesLineBreak && endsValue(open.previous) && close.next.text !== "in";
    if (isSpacedCall) this.end = open.start;
    const isSuffix = isSpacedCall || (touchesPrevious(open) && isCallBracket(open));
    if (!isParameters && (this.joinsName(open) || (!isSuffix && mayBeType(open))))
      return this.name(open, close);
    if (open.text === "(" && !isParameters && !isSuffix) {
      // `()` makes the grammar report a missing `!`.
      return isEmpty ? this.name(open, close) : this.copy(open);
    }
    this.copy(open);
    if (open.text === "[" && open.end < close.start) this.write("x", open.end, close.start);
    return this.copy(close);
  }

  /** Of the items in these brackets, only those that hold braces are shown. */
  private holder(open: Token): Token {
    this.holders.push(this.copy(open));
    return this.skipItems(open);
  }

  /** Returns the token before the next item with braces, or before the closing bracket. `from` ends an item. */
  private skipItems(from: Token): Token {
    const { partner: close } = this.holders[this.holders.length - 1] as Token;
    let before = from;
    let token = from.next;
    for (; token !== close && !(token.kind === "open" && holdsBraces(token)); token = after(token))
      if (token.text === ",") before = token;
    if (token === close) before = close.previous;
    else if (from.text === ",") this.copy(from);
    this.end = before.next.start;
    return before;
  }

  private joinsName(token: Token): boolean {
    return this.endsInName && token.start === this.end;
  }

  private copy(token: Token, text = token.text): Token {
    this.write(text, token.start, token.end);
    return token;
  }

  private name(first: Token, last: Token): Token {
    if (this.joinsName(first)) return this.extendName(last);
    this.write("x", first.start, last.end);
    this.endsInName = true;
    return last;
  }

  private extendName(last: Token): Token {
    this.ends[this.length - 1] = this.end = last.end;
    this.owesLineBreak = false;
    return last;
  }

  private write(text: string, start: number, end: number): void {
    if (start > this.end) this.put(this.owesLineBreak ? LINE_FEED : SPACE, start, this.end);
    // In `item()as Tea` and `return""`, the stand-in would become part of the keyword.
    else if (
      isWordCode(text.charCodeAt(0)) &&
      this.length > 0 &&
      isWordCode(this.output[this.length - 1] as number)
    )
      this.put(SPACE, start, this.end);
    for (let index = 0; index < text.length; index++) this.put(text.charCodeAt(index), start, end);
    this.owesLineBreak = this.endsInName = false;
  }

  private put(code: number, start: number, end: number): void {
    const at = this.length++;
    this.output[at] = code;
    this.closers[at] = 0;
    this.starts[at] = start;
    this.ends[at] = this.end = end;
    const nesting = NESTING[code];
    if (nesting === 1) this.openers.push(at);
    else if (nesting === -1) this.closers[this.openers.pop() ?? 0] = at;
  }
}

/** Masks what lies between two tokens. */
export function mask(first: Token, last: Token): Masked {
  const masked = new Mask(last.end - first.start);
  for (let token = first.next; token !== last;) {
    const covered = masked.add(token);
    masked.noteHidden(token, covered);
    token = covered.next;
  }
  return masked.finish();
}
