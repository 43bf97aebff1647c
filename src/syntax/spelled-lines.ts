/** Numbers that look as if they stand for a line of their own file, as in `entry.line == 42` or `"Cart.swift:42"`. */
import { basename } from "node:path";
import { cached } from "../base/caches.js";
import { groupBy } from "../base/multimap.js";
import { callAt } from "./calls.js";
import { positionIn } from "./lines.js";
import { findToken, isLabel, tokensIn } from "./tokens.js";
import type { SourceFile, Statement, Token } from "./tree.js";

export interface SpelledLine {
  readonly literal: Token;
  readonly line: number;
  /** What may tell that line its number: each `#line` there, and the name of each call. */
  readonly places: readonly Token[];
}

/** Also as a part of a name, such as `lineNumber`, but not in `deadline`. */
const LINE_WORD = /(?<![A-Za-z])(?:line|LINE)(?![a-mo-z])|Line(?![a-mo-z])/;
/** In a string: that word, or the end of a file's or a function's name, written out or interpolated. */
const PLACE = /(?:\bline|\.swift|(?:file|function)\w*\)|\(\))$/i;
const NUMBER = /(?<![\w.])[1-9]\d*(?!\w|\.\d)/g;
const LONGEST_NAME = 80;

/** A string literal, or a piece of one around its interpolations. */
function isText({ kind, text }: Token): boolean {
  return kind === "string" || (text.length > 1 && ["open", "close", "punctuation"].includes(kind));
}

function followsPlace({ path, text }: SourceFile, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - LONGEST_NAME), offset);
  const name = before.replace(/[ :=#@(["\\]{1,4}$/, "");
  return name !== before && (PLACE.test(name) || name.endsWith(basename(path, ".swift")));
}

/** `line: line` and `line: #line` only pass a place on. */
function namesLine(token: Token): boolean {
  if (token.text === '"line"') return true;
  if (token.kind !== "word" || !LINE_WORD.test(token.text)) return false;
  if (isLabel(token)) return !/^#?line$/.test(token.next.next.text);
  return token.text !== "line" || !isLabel(token.previous.previous);
}

function isAboutLine(statement: Statement): boolean {
  return !!findToken(statement, (token) => token.statement === statement && namesLine(token));
}

function numbersIn(file: SourceFile): (readonly [Token, number])[] {
  const answers = new Map<Statement, boolean>();
  const isMeant = (literal: Token, index: number): boolean =>
    /^"?\d+"?$/.test(literal.text)
      ? !!literal.statement && cached(answers, literal.statement, isAboutLine)
      : followsPlace(file, literal.start + index);
  const literals = tokensIn(
    file.root,
    (token) => (token.kind === "number" || isText(token)) && /\d/.test(token.text),
  );
  return literals.flatMap((literal) =>
    [...literal.text.matchAll(NUMBER)]
      .filter(({ index }) => isMeant(literal, index))
      .map(([digits]) => [literal, Number(digits)] as const),
  );
}

export function spelledLinesIn(file: SourceFile): SpelledLine[] {
  const numbers = numbersIn(file);
  if (numbers.length === 0) return [];
  const isPlace = (token: Token): boolean =>
    token.text === "#line" || (token.kind === "word" && token.previous.text !== "func" && !!callAt(token));
  const byLine = groupBy(tokensIn(file.root, isPlace), ({ start }) => positionIn(file, start).line);
  return numbers
    .map(([literal, line]) => ({ literal, line, places: byLine.get(line) }))
    .filter(({ places }) => places.length > 0);
}
