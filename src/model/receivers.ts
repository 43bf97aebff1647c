/** What a member's receiver is: the object that the code stands in, or a value of some other type. */
import { receiverOf } from "../syntax/calls.js";
import { isMemberName, isPostfixMark, nameOf, span, words } from "../syntax/tokens.js";
import type { Span, Token } from "../syntax/tree.js";
import type { TypeFact } from "./digest.js";
import { typeOf, unwrappedType } from "./inference.js";
import type { Unit } from "./units.js";

const SELF_NAMES = words("self super Self strongSelf weakSelf sself this");
const CONCRETE = words("struct enum class actor");
const MAY_BE_TEST_CASE = /Test|Spec/;

/** The last token before the dot, without any `?` or `!`. */
function receiverEnd(name: Token): Token {
  const before = name.previous.previous;
  return isPostfixMark(before) ? before.previous : before;
}

export function isOnSelf(name: Token): boolean {
  const receiver = receiverEnd(name);
  return isMemberName(name) && SELF_NAMES.has(receiver.text) && !isMemberName(receiver);
}

/** `type(of: self).name`, or `me.name` after `me = self`. */
export function isOnAliasOfSelf(name: Token, { locals }: Unit): boolean {
  const receiver = receiverEnd(name);
  if (receiver.text === ")")
    return receiver.previous.text === "self" && receiver.partner.previous.text === "type";
  const equals = receiver.kind === "word" ? locals?.bindingOf(receiver)?.token.next : undefined;
  return equals?.text === "=" && equals.next.text === "self" && !/^[.?![(]/.test(equals.next.next.text);
}

/** The name of a value's type, where the code proves it. */
export function provenTypeOf(value: Span, { file, locals }: Unit): string | undefined {
  const type = typeOf(value, { known: file.module.known, locals, needsProof: true });
  return type && unwrappedType(type).replace(/<.*/, "");
}

export function receiverTypeOf(name: Token, unit: Unit): string | undefined {
  const receiver = receiverOf(name);
  return receiver && provenTypeOf(span(receiver.first, receiverEnd(name)), unit);
}

/** Whether `type` is one of the code under test that has such a member itself, and so is no test case. */
export function isLibraryTypeWith(name: Token, type: string, unit: Unit): boolean {
  const { known } = unit.file.module;
  const declarations = known.types(type).filter(({ keyword }) => keyword !== "extension");
  if (declarations.length === 0 || unit.locals?.declares(type)) return false;
  const isLibraryValue = ({ keyword, module }: TypeFact): boolean =>
    CONCRETE.has(keyword) && module !== known.own.module;
  const ancestry = [...known.ancestry(type)];
  const owners = known.ownersOf(nameOf(name));
  return (
    declarations.every(isLibraryValue) &&
    ancestry.some((one) => owners.has(one)) &&
    !ancestry.some((one) => MAY_BE_TEST_CASE.test(one))
  );
}

/** There `self` is not the unit's own type. */
export function isInLocalType(token: Token, unit: Unit): boolean {
  for (let inner = token.statement; inner && inner.start > unit.statement.start; inner = inner.parent.owner)
    if (inner.kind === "type" && inner.blocks.some(({ start }) => start < token.start)) return true;
  return false;
}
