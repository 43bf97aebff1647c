/** Splits Swift text into linked tokens and pairs its brackets. */
import { startingBefore } from "../base/ranges.js";
import { truthOf, type Language } from "./conditions.js";
import { needsBackticks } from "./backticks.js";
import { endOfGroup, mayHoldMembers } from "./bodies.js";
import { roomFor } from "./lexer-room.js";
import { mixed, numberAt, numberOf, spellingOf } from "./spellings.js";
import { firstEdge, linkedToken } from "./token-links.js";
import { isCapitalized } from "./tokens.js";
import { SwiftSyntaxError, type Range, type Token, type TokenKind, type Words } from "./tree.js";
import { STRIDE, WordIndex } from "./word-index.js";

/** Real files nest about 20 brackets deep. */
export const NESTING_LIMIT = 200;

export interface Tokens {
  /** The edge before the first token. */
  readonly first: Token;
  /** The edge after the last token. */
  readonly last: Token;
  readonly comments: Range[];
  readonly directives: Token[];
  readonly neverCompiled: Range[];
  /** Must be called before the next text is read. */
  indexWords(): Words;
}

interface OpenBranch {
  /** What came before its `#if`. */
  readonly opening: { readonly last: Token; readonly count: number; readonly start: number };
  /** No earlier branch has code that may be compiled. */
  readonly isEmptySoFar: boolean;
  readonly directive: Token;
  /** Of the tokens up to its code. */
  readonly count: number;
  readonly isDead: boolean;
  /** It or an earlier branch is always taken. */
  readonly isSettled: boolean;
}

interface Quoting {
  readonly hashes: string;
  readonly quotes: '"' | '"""';
}

const PLAIN_QUOTING: Quoting = { hashes: "", quotes: '"' };
const LINE_FEED = 10;
const SPACE = 32;
const BANG = 33;
const QUOTE = 34;
const HASH = 35;
const QUESTION_MARK = 63;
const BACKSLASH = 92;

const NUMBER = /0x[\da-f_]+(?:(?:\.[\da-f_]+)?p[+-]?\d+)?|\d\w*(?:\.\d\w*)?(?:(?<=e)[+-]\d[\d_]*)?/iy;
const TUPLE_INDEX = /\d+/y;
/** The characters beyond ASCII that Swift gives to operators. Marks that combine may follow one. */
const WIDE_OPERATORS =
  "\xa1-\xa7\xa9\xab\xac\xae\xb0\xb1\xb6\xbb\xbf\xd7\xf7\u2016\u2017\u2020-\u2027\u2030-\u203e\u2041-\u2053" +
  "\u2055-\u205e\u2190-\u23ff\u2500-\u2775\u2794-\u2bff\u2e00-\u2e7f\u3001-\u3003\u3008-\u3020\u3030";
const OPERATOR_PART = `(?!/[/*])[/=\\-+!*%<>&|^~?]|[${WIDE_OPERATORS}]\\p{Mn}*`;
const OPERATOR = new RegExp(`\\.(?:\\.|${OPERATOR_PART})+|(?:${OPERATOR_PART})+`, "uy");
const NOT_IN_WORD = new RegExp(`[${WIDE_OPERATORS}\ufeff\xa0]`);
const DIRECTIVE = /#(?:(?:if|elseif)\b(?:(?:&&|\|\|)\s*|\s*(?:&&|\|\|)|[^\r\n/])*(?<!\s)|(?:else|endif)\b)/y;
const STRING_START = /(#*)("""(?=[ \t]*[\r\n])|")/y;
const EXTENDED_REGEX = /(#+)\/[^]*?\/\1/y;
const BARE_REGEX = /\/(?![ \t])(?:\\.|[^\\/\r\n])+(?<![^\\][ \t])\/(?![/*\w])/y;
const ESCAPES_AND_CLASSES = /\\.|\[(?:\\.|[^[\]\\])*\]/g;
const RAW_IDENTIFIER = /`[^`\r\n]+`/y;
const LINE_REST = /[^\r\n]*/y;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]{0,500}?\*\//y;
/** How many characters a `<` may be from the `>` that closes it. */
const GENERICS_LIMIT = 2000;
/** What follows the `>` of `Array < Int >`, and could not follow a comparison's. */
const NO_OPERAND = /[ \t]*[)\],]|[ \t]+(?:= |in\b)|(?<=<[\w .]*>)[ \t]*(?:[\r\n{]|$)/y;
const CONFLICT_MARKER = /^(?:<{7}|>{7})$/;
/** After one of these and a name, a `<` can only open generic parameters. */
const MAY_BE_GENERIC = new Set(["func", "class", "struct", "enum", "typealias"]);
const NAMING_KINDS: readonly TokenKind[] = ["word", "attribute", "macro"];
const BEFORE_OPERAND = new Set(["return", "try", "await", "case", "in", "if", "guard", "while", "where"]);

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const ASCII_WORD_CODES = Uint8Array.from(ASCII, (character) => Number(/[\w$]/.test(character)));

export function isWordCode(code: number): boolean {
  return code < 128 ? ASCII_WORD_CODES[code] === 1 : isWideWordCode(code);
}

function isWideWordCode(code: number): boolean {
  return !NOT_IN_WORD.test(String.fromCharCode(code));
}

class Lexer {
  private position = 0;
  private startsLine = true;
  private readonly first = firstEdge();
  private last = this.first;
  private group: Token | undefined = undefined;
  private depth = 0;
  /** The strings whose interpolations are open, innermost last. */
  private readonly strings: Quoting[] = [];
  private readonly comments: Range[] = [];
  private readonly directives: Token[] = [];
  private readonly branches: OpenBranch[] = [];
  private readonly neverCompiled: Range[] = [];
  private count = 0;
  private readonly milestones: Token[] = [];

  private readonly codes: Uint16Array;
  private readonly numbers: Int32Array;

  constructor(
    private readonly text: string,
    private readonly language: Language,
    private readonly skipsBodies: boolean,
  ) {
    ({ codes: this.codes, numbers: this.numbers } = roomFor(text));
  }

  run(): Tokens {
    if (this.text.startsWith("#!")) this.skipLineComment();
    this.readAll();
    if (this.group) {
      const message = `the file ends before this ${this.group.text.slice(-1)} is closed; it may be cut off`;
      throw new SwiftSyntaxError(message, this.group.start);
    }
    this.startsLine = true;
    this.position = this.text.length;
    const { first, comments, directives, neverCompiled } = this;
    const last = this.emit("edge", "", this.position);
    const indexWords = (): Words => new WordIndex(this.numbers.slice(0, this.count), this.milestones);
    return { first, last, comments, directives, neverCompiled, indexWords };
  }

  private readAll(): void {
    const { codes } = this;
    for (let at = this.position, end = this.text.length; at < end;) {
      let code = codes[at] as number;
      while (code === SPACE) code = codes[++at] as number;
      if (code < SPACE || code === 0xfeff || code === 0xa0) {
        if (code === LINE_FEED || code === 13) this.startsLine = true;
        at++;
        continue;
      }
      this.position = at;
      if (code >= 48 && code <= 57)
        this.literal("number", this.endOf(this.last.text === "." ? TUPLE_INDEX : NUMBER));
      else if (isWordCode(code)) this.word("word", code);
      else this.symbol(code);
      at = this.position;
    }
  }

  private symbol(code: number): void {
    const next = this.position + 1;
    if (code >= 128) return this.operator();
    const character = ASCII[code] as string;
    switch (character) {
      case ".":
        return void (this.startsOperator() ? this.operator() : this.emit("punctuation", character, next));
      case "(":
      case "[":
        return this.open(character, next);
      case "{":
        this.open(character, next);
        return this.skipsBodies ? this.skipBody() : undefined;
      case ")":
        // Only a string, up to its interpolation, opens with more than one character.
        return this.group && this.group.text.length > 1
          ? this.string(next, false)
          : this.close("(", character);
      case ":":
        // The module selector of `XCTest::XCTFail` means to us what a dot does.
        if (this.codes[next] === code && isWordCode(this.codes[next + 1] as number))
          return void this.emit("punctuation", ".", next + 1);
        return void this.emit("punctuation", character, next);
      case ",":
      case ";":
      case "\\":
        return void this.emit("punctuation", character, next);
      case "}":
        return this.close("{", character);
      case "]":
        return this.close("[", character);
      case '"':
      case "#":
        return this.quoteOrHash();
      case "/":
        return this.slash();
      case "@":
        return this.word("attribute", code);
      case "`":
        return this.escapedName();
      case "<":
        return this.startsGenerics() ? this.open(character, next) : this.operator();
      case ">":
        return this.group?.text === "<" ? this.close("<", character) : this.operator();
      default:
        return this.operator();
    }
  }

  /** Goes on at the `}` of the brace just opened, unless that may hold a type's members. */
  private skipBody(): void {
    const end = mayHoldMembers(this.last) ? 0 : endOfGroup(this.codes, this.last.start);
    if (end > 0) this.position = end - 1;
  }

  /** Whether the dot here is that of `...` or `.==`, and not of a member or of the key path `\.?`. */
  private startsOperator(): boolean {
    const next = this.codes[this.position + 1] as number;
    return !isWordCode(next) && next !== QUESTION_MARK && next !== BANG
      ? this.matches(OPERATOR)
      : next === BANG && this.text[this.position + 2] === "=";
  }

  /** `number` is that of its spelling, for a token that a search of words may find. */
  private emit(kind: TokenKind, text: string, end: number, number = 0): Token {
    const token = linkedToken(kind, text, this.position, end, this.startsLine, this.group, this.last);
    if (this.count % STRIDE === 0) this.milestones.push(token);
    this.numbers[this.count++] = number;
    this.last = token;
    this.position = end;
    this.startsLine = false;
    return token;
  }

  /** The character here, whose code is given, with the word characters that follow it. */
  private word(kind: "word" | "attribute" | "macro", first: number): void {
    const { codes, position } = this;
    let hash = first;
    let end = position + 1;
    for (let code; isWordCode((code = codes[end] as number)); end++) hash = mixed(hash, code);
    const number = numberAt(this.text, codes, position, end, hash);
    this.emit(kind, spellingOf(number), end, kind === "attribute" ? 0 : number);
  }

  /** Backticks that change nothing are left out of its text, so that a name has one spelling. */
  private escapedName(): void {
    const end = this.endOf(RAW_IDENTIFIER);
    const name = this.text.slice(this.position + 1, end - 1);
    const number = numberOf(needsBackticks(name, this.last) ? this.textUpTo(end) : name);
    this.emit("word", spellingOf(number), end, number);
  }

  private operatorUpTo(end: number): Token {
    const { codes, position } = this;
    let hash = 0;
    for (let at = position; at < end; at++) hash = mixed(hash, codes[at] as number);
    return this.emit("operator", spellingOf(numberAt(this.text, codes, position, end, hash)), end);
  }

  private literal(kind: TokenKind, end: number): Token {
    return this.emit(kind, this.textUpTo(end), end);
  }

  private textUpTo(end: number): string {
    return this.text.slice(this.position, end);
  }

  private matches(pattern: RegExp, at = this.position): boolean {
    pattern.lastIndex = at;
    return pattern.test(this.text);
  }

  private endOf(pattern: RegExp): number {
    if (this.matches(pattern)) return pattern.lastIndex;
    throw new SwiftSyntaxError(
      `unexpected character ${JSON.stringify(this.text[this.position])}`,
      this.position,
    );
  }

  private open(text: string, end: number): void {
    if (++this.depth > NESTING_LIMIT) {
      throw new SwiftSyntaxError(`brackets nest deeper than the limit of ${NESTING_LIMIT}`, this.position);
    }
    this.group = this.emit("open", text, end);
  }

  private close(opener: string, closer: string): void {
    if (this.group?.text !== opener) {
      throw new SwiftSyntaxError(`this ${closer} closes nothing`, this.position);
    }
    this.closeGroup(closer, this.position + 1);
  }

  private closeGroup(text: string, end: number): void {
    const open = this.group;
    this.group = open?.group;
    this.depth--;
    const close = this.emit("close", text, end);
    close.partner = open ?? close;
    close.partner.partner = close;
  }

  private operator(): void {
    const { position, last, text } = this;
    const character = text[position];
    const isPostfix =
      (character === "?" || character === "!") && last.end === position && last.kind !== "open";
    const isAlone = isPostfix && last.kind !== "punctuation" && text[position + 1] !== "=";
    const end =
      isAlone || (character === "=" && text[position + 1] === " ")
        ? position + 1
        : character === "-" && text.startsWith("> ", position + 1)
          ? position + 2
          : this.endOf(OPERATOR);
    // In `func ==<T>(`, the last character opens the generic parameters.
    const opensGenerics =
      last.text === "func" &&
      end > position + 1 &&
      text[end - 1] === "<" &&
      isWordCode(this.codes[end] as number);
    const token = this.operatorUpTo(opensGenerics ? end - 1 : end);
    if (token.startsLine && CONFLICT_MARKER.test(token.text)) {
      throw new SwiftSyntaxError("the file holds a merge conflict", position);
    }
  }

  /** In a type, a space may stand before the `<`. With none after it, it cannot be a comparison either. */
  private followsType(): boolean {
    const { last, group } = this;
    const before = last.previous.text;
    if (!isCapitalized(last.text)) return false;
    if (before === "->" || group?.text === "<" || (this.codes[this.position + 1] as number) > SPACE)
      return true;
    return before === ":" && (!group || group.text === "{");
  }

  /** As in the compiler, `<` opens generic arguments when it touches a name and only types follow. */
  private startsGenerics(): boolean {
    const { text, last } = this;
    const isName = (last.kind === "word" && last.text !== "func") || last.kind === "operator";
    if (isName && MAY_BE_GENERIC.has(last.previous.text) && last.previous.previous.text !== ".") return true;
    if (last.text === "init" && last.previous.text !== ".") return true;
    if (!NAMING_KINDS.includes(last.kind) && last.previous.text !== "init") return false;
    const mayCompare = last.end !== this.position && !this.followsType();
    if (mayCompare && !isCapitalized(last.text)) return false;
    // Only a type can have an empty list of arguments.
    if (text[this.position + 1] === ">" && !isCapitalized(last.text)) return false;
    let angles = 0;
    let brackets = 0;
    for (let at = this.position; at < Math.min(text.length, this.position + GENERICS_LIMIT); at++) {
      const character = text.charAt(at);
      if (character === "<") angles++;
      else if (character === "/" && this.matches(COMMENT, at)) at = COMMENT.lastIndex - 1;
      else if (character === "-" && text[at + 1] === ">") at++;
      else if (character === ">") {
        if (--angles === 0) return brackets === 0 && (!mayCompare || this.matches(NO_OPERAND, at + 1));
      } else if (character === "(" || character === "[") brackets++;
      else if (character === ")" || character === "]") {
        if (--brackets < 0) return false;
      } else if (character === "&" && text[at + 1] === "&") return false;
      else if (!isWordCode(text.charCodeAt(at)) && !" \t\r\n,.:?!&@~`".includes(character)) return false;
    }
    return false;
  }

  private slash(): void {
    const next = this.text[this.position + 1];
    if (next === "/") return this.skipLineComment();
    if (next === "*") return this.skipBlockComment();
    if (this.expectsOperand() && this.matches(BARE_REGEX) && this.isBalanced(BARE_REGEX.lastIndex)) {
      return void this.literal("string", BARE_REGEX.lastIndex);
    }
    this.operator();
  }

  private expectsOperand(): boolean {
    const { kind, text, end } = this.last;
    if (kind === "operator") return end < this.position;
    return this.startsLine || kind === "open" || kind === "punctuation" || BEFORE_OPERAND.has(text);
  }

  /** Tells a regex from two uses of a prefix `/`, as in `f(/A.b).g(/A.c)`. */
  private isBalanced(end: number): boolean {
    let depth = 0;
    for (const character of this.textUpTo(end).replace(ESCAPES_AND_CLASSES, "")) {
      if (character === "(") depth++;
      else if (character === ")" && --depth < 0) break;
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
    const { codes, position } = this;
    if (codes[position] === QUOTE && codes[position + 1] !== QUOTE) {
      this.strings.push(PLAIN_QUOTING);
      return this.string(position + 1, true);
    }
    STRING_START.lastIndex = position;
    const found = STRING_START.exec(this.text);
    if (found) {
      this.strings.push({ hashes: found[1] ?? "", quotes: found[2] === '"' ? '"' : '"""' });
      this.string(STRING_START.lastIndex, true);
    } else if (this.matches(DIRECTIVE)) {
      this.directive(DIRECTIVE.lastIndex);
    } else if (this.matches(EXTENDED_REGEX)) {
      this.literal("string", EXTENDED_REGEX.lastIndex);
    } else {
      this.word("macro", HASH);
    }
  }

  /**
   * No later stage sees code that is never compiled. An `#if` with nothing else becomes a comment, which can stand
   * anywhere. Beside a live branch, such code becomes a part of the directive before it.
   */
  private directive(end: number): void {
    const text = this.textUpTo(end);
    const before = text.startsWith("#if") ? undefined : this.branches.pop();
    const hasCode =
      !!before &&
      (this.last !== before.directive || (this.neverCompiled.at(-1)?.start ?? -1) > before.directive.start);
    const isSkipped = hasCode && before.isDead && this.group === before.directive.group;
    if (isSkipped) this.skipBranch(before);
    const isEmpty = !before || (before.isEmptySoFar && (isSkipped || !hasCode));
    const opening = before?.opening ?? { last: this.last, count: this.count, start: this.position };
    if (text === "#endif" && isEmpty && (this.neverCompiled.at(-1)?.start ?? -1) >= opening.start) {
      const range = { start: opening.start, end };
      this.takeBack(opening.last, opening.count, range);
      this.comments.push(range);
      this.position = end;
      return;
    }
    const directive = this.literal("directive", end);
    this.directives.push(directive);
    if (text === "#endif") return;
    const truth = truthOf(text, this.language);
    const [isDead, isSettled] = [
      truth === false || !!before?.isSettled,
      truth === true || !!before?.isSettled,
    ];
    this.branches.push({ opening, directive, count: this.count, isDead, isSettled, isEmptySoFar: isEmpty });
  }

  private skipBranch({ directive, count }: OpenBranch): void {
    const end = Math.max(this.last.end, this.comments.at(-1)?.end ?? 0);
    this.takeBack(directive, count, { start: directive.end, end });
    (directive as { end: number }).end = end;
  }

  /** Goes back to where `last` was the latest of `count` tokens. `range` is what came since. */
  private takeBack(last: Token, count: number, range: Range): void {
    for (const list of [this.comments, this.directives, this.milestones, this.neverCompiled])
      list.length = startingBefore(list, range.start);
    this.neverCompiled.push(range);
    this.last = last;
    this.count = count;
  }

  /** Reads string content up to the closing quote or the next interpolation. */
  private string(from: number, isStart: boolean): void {
    const { text, codes, strings } = this;
    const quoting = strings[strings.length - 1] ?? PLAIN_QUOTING;
    const { hashes, quotes } = quoting;
    for (let at = from; at < text.length; at++) {
      const code = codes[at];
      if (code === BACKSLASH && text.startsWith(hashes, at + 1)) {
        at += hashes.length + 1;
        if (text[at] === "(")
          return isStart
            ? this.open(this.textUpTo(at + 1), at + 1)
            : void this.literal("punctuation", at + 1);
      } else if (code === QUOTE && (quoting === PLAIN_QUOTING || text.startsWith(quotes + hashes, at))) {
        strings.pop();
        const end = at + quotes.length + hashes.length;
        return isStart ? void this.literal("string", end) : this.closeGroup(this.textUpTo(end), end);
      } else if (code === LINE_FEED && quotes === '"') break;
    }
    throw new SwiftSyntaxError("this string is never closed; the file may be cut off", this.position);
  }
}

/** Throws a `SwiftSyntaxError` for text whose brackets, strings or comments do not close. */
export function tokenize(text: string, language: Language = 5): Tokens {
  return new Lexer(text, language, false).run();
}

/** As `tokenize`, but most braces that hold no members are left empty. Gives the edge before the first token. */
export function tokenizeDeclarations(text: string): Token {
  return new Lexer(text, 5, true).run().first;
}

export function tokensOrNothing(text: string): Tokens | undefined {
  try {
    return tokenize(text);
  } catch (error) {
    if (error instanceof SwiftSyntaxError) return undefined;
    throw error;
  }
}
