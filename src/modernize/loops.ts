/** The parts of a `for` loop, and the test parameters that its variables can become. */
import { finalCall } from "../syntax/calls.js";
import { between, isLabel, itemsIn, topLevel } from "../syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../syntax/tree.js";
import type { DataType } from "./data.js";

export interface Loop {
  readonly statement: Statement;
  /** One name, or those of a tuple pattern. */
  readonly names: readonly Token[];
  readonly sequence: Span;
  readonly body: Block;
}

function isName({ first, last }: Span): boolean {
  return first === last && first.kind === "word" && first.text !== "_" && !isLabel(first);
}

/** A loop that binds plain names and takes every element. */
export function loopOf(statement: Statement | undefined): Loop | undefined {
  const body = statement?.kind === "for" ? statement.blocks.at(-1) : undefined;
  if (!statement || !body || statement.first.previous.text === ":") return undefined;
  const tokens = topLevel(statement);
  const keyword = tokens.find(({ text }) => text === "in");
  const pattern = keyword && between(statement.first, keyword);
  const sequence = keyword && between(keyword, body.first);
  if (!pattern || !sequence || tokens.some(({ text }) => text === "where")) return undefined;
  const items =
    pattern.first.partner === pattern.last && pattern.first.text === "(" ? itemsIn(pattern.first) : [pattern];
  return items.every(isName)
    ? { statement, names: items.map(({ first }) => first), sequence, body }
    : undefined;
}

/** The two sequences of `zip(a, b)`. */
export function zipped(sequence: Span): Span[] | undefined {
  const call = finalCall(sequence);
  return call?.first === sequence.first && call.name.text === "zip" && call.args.length === 2
    ? call.args.map(({ value }) => value)
    : undefined;
}

/** The parameters, as `name: Type`, that take one element apart as the loop's pattern does. */
export function parametersOf({ names }: Loop, element: DataType): string[] | undefined {
  const types = names.length === 1 ? [element] : (element.parts ?? []);
  return types.length === names.length
    ? types.map(({ text }, index) => `${names[index]?.text}: ${text}`)
    : undefined;
}
