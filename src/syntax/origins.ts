/** The code that a local takes its type from. */
import { callAround, receiverOf } from "./calls.js";
import { typeAt } from "./declarations.js";
import type { Locals } from "./locals.js";
import { blockAround, blocksAround } from "./scopes.js";
import { after, findToken, isMemberName, itemsIn, nameOf, span, words } from "./tokens.js";
import type { Block, Span, Statement, Token } from "./tree.js";

/** The local may be only a part of it: an element, one of a tuple, or what an optional holds. */
export interface Origin {
  readonly kind: "type" | "value";
  readonly span: Span;
}

/** Where a local stands in the pattern of an enum's case, as `width` does in `.fixed(let width)`. */
export interface PayloadPlace {
  readonly caseName: string;
  /** Absent where the pattern has one item, which may bind all the values as a tuple. */
  readonly index: number | undefined;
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

/** What a `case` binds is a part of the value that is switched on. */
function subjectOf(statement: Statement): Origin | undefined {
  const keyword = statement.kind === "switch" && findToken(statement, ({ text }) => text === "switch");
  return keyword ? { kind: "value", span: valueFrom(keyword.next, statement) } : undefined;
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
  if (isParameter) return block.isClosure ? receiverFor(block) : subjectOf(statement);
  const hasValue = mark.text === "=" || mark.text === "in";
  return hasValue ? { kind: "value", span: valueFrom(mark.next, statement) } : undefined;
}

/** The innermost comes first. */
export function payloadPlacesOf(name: Token, locals: Locals | undefined): PayloadPlace[] {
  const declared = locals?.bindingOf(name)?.token;
  const places: PayloadPlace[] = [];
  for (let open = declared?.group; declared && open?.text === "("; open = open.group) {
    if (!isMemberName(open.previous)) continue;
    const items = itemsIn(open);
    const index = items.length > 1 ? items.findIndex(({ end }) => end >= declared.end) : undefined;
    places.push({ caseName: nameOf(open.previous), index });
  }
  return places;
}
