/** The code that a local takes its type from. */
import { callAround, receiverOf } from "./calls.js";
import { typeAt } from "./declarations.js";
import type { Locals } from "./locals.js";
import { blockAround, blocksAround } from "./scopes.js";
import { after, span, words } from "./tokens.js";
import type { Block, Span, Statement, Token } from "./tree.js";

/** The local may be only a part of it: an element, one of a tuple, or what an optional holds. */
export interface Origin {
  readonly kind: "type" | "value";
  readonly span: Span;
}

const ENDS_VALUE = words(", else where");

function valueFrom(first: Token, statement: Statement): Span {
  const endsIt = (token: Token): boolean =>
    ENDS_VALUE.has(token.text) || statement.blocks.some((block) => block.first === token && !block.isClosure);
  let last = first.partner;
  while (last.next.start < statement.end && !endsIt(last.next)) last = last.next.partner;
  return span(first, last);
}

/** A closure's parameters mostly come from what it is called on. */
function receiverFor(closure: Block | undefined): Origin | undefined {
  const call = closure && callAround(closure.first);
  const receiver = call && receiverOf(call.name);
  return receiver && { kind: "value", span: receiver };
}

export function originOf(name: Token, locals: Locals | undefined): Origin | undefined {
  if (/^\$\d/.test(name.text)) return receiverFor(blocksAround(name).find(({ isClosure }) => isClosure));
  const declared = locals?.bindingOf(name)?.token;
  const statement = declared?.statement;
  if (!declared || !statement) return undefined;
  const block = blockAround(declared);
  const isParameter = block?.owner === statement;
  let pattern = declared;
  if (!isParameter && statement.kind !== "function")
    while (pattern.group && pattern.group !== statement.first.group) pattern = pattern.group;
  const mark = after(pattern).text === "?" ? after(pattern).next : after(pattern);
  if (mark.text === ":" && statement.kind !== "switch") return { kind: "type", span: typeAt(mark.next) };
  if (isParameter) return block.isClosure ? receiverFor(block) : undefined;
  const hasValue = mark.text === "=" || mark.text === "in";
  return hasValue ? { kind: "value", span: valueFrom(mark.next, statement) } : undefined;
}
