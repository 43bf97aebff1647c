/** Operands that get other types beside an operator than they did as arguments of XCTest's generic function. */
import { calleesOf, typeOf, type Scope } from "../../src/model/inference.js";
import { hasMixedOverload } from "../../src/model/operators.js";
import { finalCall, labelled, type Call } from "../../src/syntax/calls.js";
import {
  bareValue,
  binaryOperators,
  isBracketed,
  isMarkedTry,
  withoutParentheses,
} from "../../src/syntax/expressions.js";
import { findToken, span, words } from "../../src/syntax/tokens.js";
import type { Span, Token } from "../../src/syntax/tree.js";
import { hasLiteralArithmetic } from "./literal-arithmetic.js";
import { typeName } from "./pitfalls.js";

const BY_WIDTH = words("~ << &<< &+ &- &*");
const LIMITS = words("max min");
/** Also a collection, and an unknown type. */
const PLAIN_NUMBER = /^(?:U?Int\d*|(?:CG)?Float\d*|Double|TimeInterval|\W.*|.*>|)$/;

/** A function's argument turns into an `AnyHashable` by itself, but not every operator's does. */
function erasesOneSide(left: Span, right: Span, scope: Scope): boolean {
  if (!scope.known.namesAnyHashable) return false;
  return (typeName(left, scope) === "AnyHashable") !== (typeName(right, scope) === "AnyHashable");
}

/** A function's argument turns into a raw pointer by itself, but that of an operator on optionals does not. */
function mayConvertPointer(left: Span, right: Span): boolean {
  const sides = [left, right];
  return (
    sides.some(({ last }) => last.text === "baseAddress") && sides.every(({ first }) => first.text !== "nil")
  );
}

/** The call whose result `expression` is, however that is unwrapped or tried. */
function sourceCall(expression: Span): Call | undefined {
  const value = bareValue(expression);
  const { first, last } = value;
  if (isMarkedTry(first)) return sourceCall(span(first.next.next, last));
  if (last.text === "!" && first !== last) return sourceCall(span(first, last.previous));
  const call = finalCall(value);
  const unwrapped = call?.name.text === "XCTUnwrap" ? call.args[0] : undefined;
  return unwrapped ? sourceCall(unwrapped.value) : call;
}

/** Whether this is a call that takes its result's type from where it stands. */
export function needsContext(value: Span, scope: Scope): boolean {
  const call = sourceCall(value);
  return (
    !!call &&
    calleesOf(call, scope).facts.some(({ returnsGeneric }) => returnsGeneric) &&
    labelled(call, "as")?.value.last.text !== "self"
  );
}

/** Such a call may pick any overload of the operator: beside `1.0` it gives a `Decimal`, beside `["a"]` a `CharacterSet`. */
function leavesTypeOpen(left: Span, right: Span, scope: Scope): boolean {
  const isOpen = (call: Span, other: Span): boolean =>
    needsContext(call, scope) && !["Int", "String", "Bool"].includes(typeOf(other, scope) ?? "");
  return isOpen(left, right) || isOpen(right, left);
}

/** `.init(…)` may make any type that the operator takes beside the other side: beside `[1, 1]`, an `IndexSet`. */
function leavesInitOpen(left: Span, operator: string, right: Span, { known }: Scope): boolean {
  const isOpen = ({ first }: Span, other: Span): boolean =>
    first.text === "." &&
    first.next.text === "init" &&
    (hasMixedOverload(operator, known) || isBracketed(other, "["));
  return isOpen(left, right) || isOpen(right, left);
}

function dependsOnWidth({ kind, text }: Token): boolean {
  return kind === "number" ? Number(text.replaceAll("_", "")) >= 2 ** 63 : BY_WIDTH.has(text);
}

/**
 * Integers of two types can be compared, so literals may stay `Int`s: beside `.max` or `.min`, or where the other side
 * is worked out too. Beside a type such as `Decimal`, the compiler tries nothing else and gives up.
 */
function leavesWidthOpen(left: Span, right: Span, scope: Scope): boolean {
  const isOpen = (literals: Span, other: Span): boolean => {
    if (!hasLiteralArithmetic(literals, scope)) return false;
    if (!PLAIN_NUMBER.test(typeName(other, scope))) return true;
    if (findToken(literals, ({ text }) => LIMITS.has(text))) return typeOf(other, scope) !== "Int";
    return !!findToken(literals, dependsOnWidth) && binaryOperators(withoutParentheses(other)).length > 0;
  };
  return isOpen(left, right) || isOpen(right, left);
}

export function typesDifferently(left: Span, operator: string, right: Span, scope: Scope): boolean {
  return (
    erasesOneSide(left, right, scope) ||
    mayConvertPointer(left, right) ||
    leavesTypeOpen(left, right, scope) ||
    leavesInitOpen(left, operator, right, scope) ||
    leavesWidthOpen(left, right, scope)
  );
}
