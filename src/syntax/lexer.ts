/** Splits Swift text into linked tokens and pairs its brackets. */
import { spellingAt } from "./spellings.js";
import { firstEdge, passingToken, type TokenMaker } from "./token-makers.js";
import { SwiftSyntaxError, type Range, type Token, type TokenKind } from "./tree.js";

/** Real files nest about 20 brackets deep. */
export const NESTING_LIMIT = 200;

export interface Tokens {
  /** The edge before the first token. */
  readonly first: Token;
  /** The edge after the last token. */
  readonly last: Token;
  readonly comments: Range[];
  readonly directives: Token[];
}

interface Quoting {
  readonly hashes: string;
  readonly quotes: '"' | '"""';
}

const NUMBER = /0x[\da-f_]+(?:(?:\.[\da-f_]+)?p[+-]?\d+)?|\d\w*(?:\.\d\w*)?(?:(?<=e)[+-]\d[\d_]*)?/iy;
const TUPLE_INDEX = /\d+/y;
const OPERATOR = /\.(?:\.|(?!\/[/*])[/=\-+!*%<>&|^~?])+|(?:(?!\/[/*])[/=\-+!*%<>&|^~?¡-§¬°±×÷←-⋿])+/y;
const DIRECTIVE = /#(?:(?:if|elseif)\b(?:(?:&&|\|\|)\s*|\s*(?:&&|\|\|)|[^\r\n/])*(?<!\s)|(?:else|endif)\b)/y;
const STRING_START = /(#*)("""(?=[ \t]*[\r\n])|")/y;
const EXTENDED_REGEX = /(#+)\/[^]*?\/\1/y;
const BARE_REGEX = /\/(?![ \t])(?:\\.|[^\\/\r\n])+(?<![ \t])\/(?![/*\w])/y;
const RAW_IDENTIFIER = /`[^`\r\n]+`/y;
const LINE_REST = /[^\r\n]*/y;
const CONFLICT_MARKER = /^(?:<{7}|>{7})$/;

const ASCII_WORD_CODES = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);

export function isWordCode(code: number): boolean {
  return code < 128 ? ASCII_WORD_CODES[code] === 1 : isWideWordCode(code);
}

function isWideWordCode(code: number): boolean {
  const isOperator =
    (code >= 0x2190 && code <= 0x22ff) || (code <= 0xf7 && "¬°±×÷§¡".includes(String.fromCharCode(code)));
  return !isOperator && code !== 0xfeff && code !== 0xa0;
}

let scratch = Buffer.alloc(0);

/** The UTF-16 units of `text` and then a zero, good until the next call. They read much faster than a string. */
function codesOf(text: string): Uint16Array {
  const size = 2 * (text.length + 1);
  if (scratch.length < size) scratch = Buffer.allocUnsafeSlow(2 * size);
  scratch.writeUInt16LE(0, scratch.write(text, "utf16le"));
  return new Uint16Array(scratch.buffer, 0, text.length + 1);
}

class Lexer {
  private position = 0;
  private startsLine = true;
  private readonly first = firstEdge();
  private last = this.first;
  private group: Token | undefined;
  private depth = 0;
  /** The strings whose interpolations are open, innermost last. */
  private readonly strings: Quoting[] = [];
  private readonly comments: Range[] = [];
  private readonly directives: Token[] = [];

  private readonly codes: Uint16Array;

  constructor(
    private readonly text: string,
    private readonly makeToken: TokenMaker,
  ) {
    this.codes = codesOf(text);
  }

  run(): Tokens {
    if (this.text.startsWith("#!")) this.skipLineComment();
    while (this.skipSpace()) this.step();
    if (this.group) {
      const message = `the file ends before this ${this.group.text.slice(-1)} is closed; it may be cut off`;
      throw new SwiftSyntaxError(message, this.group.start);
    }
    this.startsLine = true;
    const last = this.emit("edge", this.position);
    return { first: this.first, last, comments: this.comments, directives: this.directives };
  }

  /** Whether any text is left after it. */
  private skipSpace(): boolean {
    const { codes } = this;
    for (let at = this.position; at < codes.length - 1; at++) {
      const code = codes[at] as number;
      if (code === 10 || code === 13) this.startsLine = true;
      else if (code > 32 && code !== 0xfeff && code !== 0xa0) {
        this.position = at;
        return true;
      }
    }
    this.position = this.text.length;
    return false;
  }

  private step(): void {
    const { position } = this;
    const code = this.codes[position] as number;
    if (code >= 48 && code <= 57) {
      this.emit("number", this.endOf(this.last.text === "." ? TUPLE_INDEX : NUMBER));
    } else if (isWordCode(code)) {
      this.emit("word", this.wordEnd(position));
    } else {
      this.symbol(String.fromCharCode(code));
    }
  }

  private symbol(character: string): void {
    const next = this.position + 1;
    switch (character) {
      case "(":
      case "[":
      case "{":
        return this.open(next);
      case ")":
        // Only a string, up to its interpolation, opens with more than one character.
        return this.group && this.group.text.length > 1 ? this.string(next, false) : this.close("(");
      case "]":
        return this.close("[");
      case "}":
        return this.close("{");
      case ",":
      case ":":
      case ";":
      case "\\":
        return void this.emit("punctuation", next);
      case ".":
        return void (this.text[next] === "." ? this.operator() : this.emit("punctuation", next));
      case "@":
        return void this.emit("attribute", this.wordEnd(next));
      case "`":
        return void this.emit("word", this.endOf(RAW_IDENTIFIER));
      case '"':
      case "#":
        return this.quoteOrHash();
      case "/":
        return this.slash();
      case "<":
        return this.startsGenerics() ? this.open(next) : this.operator();
      case ">":
        return this.group?.text === "<" ? this.close("<") : this.operator();
      default:
        return this.operator();
    }
  }

  private emit(kind: TokenKind, end: number): Token {
    const { position } = this;
    const token = this.makeToken(
      kind,
      spellingAt(this.text, this.codes, position, end),
      position,
      end,
      this.startsLine,
      this.group,
      this.last,
    );
    this.last = token;
    this.position = end;
    this.startsLine = false;
    return token;
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.text);
  }

  private endOf(pattern: RegExp): number {
    if (this.matches(pattern)) return pattern.lastIndex;
    throw new SwiftSyntaxError(
      `unexpected character ${JSON.stringify(this.text[this.position])}`,
      this.position,
    );
  }

  private wordEnd(from: number): number {
    let end = from;
    for (const { codes } = this; isWordCode(codes[end] as number);) end++;
    return end;
  }

  private open(end: number): void {
    if (++this.depth > NESTING_LIMIT) {
      throw new SwiftSyntaxError(`brackets nest deeper than the limit of ${NESTING_LIMIT}`, this.position);
    }
    this.group = this.emit("open", end);
  }

  private close(opener: string): void {
    if (this.group?.text !== opener) {
      throw new SwiftSyntaxError(`this ${this.text[this.position]} closes nothing`, this.position);
    }
    this.closeGroup(this.position + 1);
  }

  private closeGroup(end: number): void {
    const open = this.group;
    this.group = open?.group;
    this.depth--;
    const close = this.emit("close", end);
    close.partner = open ?? close;
    close.partner.partner = close;
  }

  private operator(): void {
    const { position, last, text } = this;
    const character = text[position];
    const isPostfix =
      (character === "?" || character === "!") && last.end === position && last.kind !== "open";
    const isAlone = isPostfix && last.kind !== "punctuation" && text[position + 1] !== "=";
    const end = isAlone
      ? position + 1
      : text.startsWith("->", position)
        ? position + 2
        : this.endOf(OPERATOR);
    const token = this.emit("operator", end);
    if (token.startsLine && CONFLICT_MARKER.test(token.text)) {
      throw new SwiftSyntaxError("the file holds a merge conflict", position);
    }
  }

  /** As in the compiler, `<` opens generic arguments when it touches a name and only types follow. */
  private startsGenerics(): boolean {
    const { text, last } = this;
    if (
      last.end !== this.position ||
      (!["word", "attribute", "macro"].includes(last.kind) && last.previous.text !== "init")
    )
      return false;
    let angles = 0;
    let brackets = 0;
    for (let at = this.position; at < Math.min(text.length, this.position + 2000); at++) {
      const character = text.charAt(at);
      if (character === "<") angles++;
      else if (character === "-" && text[at + 1] === ">") at++;
      else if (character === ">") {
        if (--angles === 0) return brackets === 0;
      } else if (character === "(" || character === "[") brackets++;
      else if (character === ")" || character === "]") {
        if (--brackets < 0) return false;
      } else if (character === "&" && text[at + 1] === "&") return false;
      else if (!isWordCode(text.charCodeAt(at)) && !" \t\r\n,.:?!&@~".includes(character)) return false;
    }
    return false;
  }

  private slash(): void {
    const next = this.text[this.position + 1];
    if (next === "/") return this.skipLineComment();
    if (next === "*") return this.skipBlockComment();
    if (this.expectsOperand() && this.matches(BARE_REGEX) && this.isBalanced(BARE_REGEX.lastIndex)) {
      return void this.emit("string", BARE_REGEX.lastIndex);
    }
    this.operator();
  }

  private expectsOperand(): boolean {
    const { kind, text, end } = this.last;
    if (kind === "operator") return end < this.position;
    return (
      kind === "open" || kind === "punctuation" || text === "return" || text === "try" || text === "case"
    );
  }

  /** Tells a regex from two uses of a prefix `/`, as in `f(/A.b).g(/A.c)`. */
  private isBalanced(end: number): boolean {
    let depth = 0;
    for (let at = this.position; at < end && depth >= 0; at++) {
      const character = this.text[at];
      if (character === "\\") at++;
      else if (character === "(") depth++;
      else if (character === ")") depth--;
    }
    return depth === 0;
  }

  private skipLineComment(): void {
    const end = this.endOf(LINE_REST);
    this.comments.push({ start: this.position, end });
    this.position = end;
  }

  private skipBlockComment(): void {
    const start = this.position;
    const delimiter = /\/\*|\*\//g;
    delimiter.lastIndex = start;
    for (let depth = 0, found; (found = delimiter.exec(this.text));) {
      depth += found[0] === "/*" ? 1 : -1;
      if (depth > 0) continue;
      this.position = delimiter.lastIndex;
      this.comments.push({ start, end: this.position });
      if (this.text.slice(start, this.position).includes("\n")) this.startsLine = true;
      return;
    }
    throw new SwiftSyntaxError("the file ends inside this comment; it may be cut off", start);
  }

  private quoteOrHash(): void {
    STRING_START.lastIndex = this.position;
    const found = STRING_START.exec(this.text);
    if (found) {
      this.strings.push({ hashes: found[1] ?? "", quotes: found[2] === '"' ? '"' : '"""' });
      this.string(STRING_START.lastIndex, true);
    } else if (this.matches(DIRECTIVE)) {
      this.directives.push(this.emit("directive", DIRECTIVE.lastIndex));
    } else if (this.matches(EXTENDED_REGEX)) {
      this.emit("string", EXTENDED_REGEX.lastIndex);
    } else {
      this.emit("macro", this.wordEnd(this.position + 1));
    }
  }

  /** Reads string content up to the closing quote or the next interpolation. */
  private string(from: number, isStart: boolean): void {
    const { text } = this;
    const { hashes, quotes } = this.strings.at(-1) ?? { hashes: "", quotes: '"' };
    for (let at = from; at < text.length; at++) {
      const code = this.codes[at];
      if (code === 92 && text.startsWith(hashes, at + 1)) {
        at += hashes.length + 1;
        if (text[at] === "(") return isStart ? this.open(at + 1) : void this.emit("punctuation", at + 1);
      } else if (code === 34 && text.startsWith(quotes + hashes, at)) {
        this.strings.pop();
        const end = at + quotes.length + hashes.length;
        return isStart ? void this.emit("string", end) : this.closeGroup(end);
      } else if (code === 10 && quotes === '"') break;
    }
    throw new SwiftSyntaxError("this string is never closed; the file may be cut off", this.position);
  }
}

/** Throws a `SwiftSyntaxError` for text whose brackets, strings or comments do not close. */
export function tokenize(text: string, makeToken = passingToken): Tokens {
  return new Lexer(text, makeToken).run();
}
