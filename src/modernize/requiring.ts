/** Which expressions `#require` takes without an error or a warning. */
import { hasLiteralArithmetic } from "../../rules/assertions/literal-arithmetic.js";
import { mayPassForBool, mayPassForOptional } from "../../rules/assertions/optional-conditions.js";
import { callsHiddenName, comparesWrongly, expandsWrongly } from "../../rules/assertions/pitfalls.js";
import { typeOf, unwrappedType } from "../model/inference.js";
import { methodMutates } from "../model/mutation.js";
import { callAt, chainStart, finalCall, type Call } from "../syntax/calls.js";
import { headAt } from "../syntax/declarations.js";
import { bareValue, binaryOperators, isBinaryOperator, outsideBraces } from "../syntax/expressions.js";
import {
  findToken,
  isCapitalized,
  isKeyword,
  isMemberName,
  startsString,
  tokensIn,
  words,
} from "../syntax/tokens.js";
import type { Span, Token } from "../syntax/tree.js";
import { sidesOf } from "./checks.js";
import type { Routine } from "./tests.js";

/** Members of the standard library and Foundation whose optional value is never a `Bool`. */
const NEVER_BOOL = words(`
  data url path range firstIndex lastIndex index min max date string baseAddress host scheme port query fragment
  resourceURL resourcePath addingPercentEncoding cString asciiValue cgImage pngData jpegData`);
const STANDARD_TYPES = words(
  "String Substring Character Int UInt UInt8 Double Float Data Date URL UUID Any Error",
);
const BOOL_MEMBERS = words("description hashValue toggle encode");

function callsIn(value: Span): Call[] {
  return outsideBraces(value, (token) => token.kind === "word" && isMemberName(token)).flatMap(
    (name) => callAt(name) ?? [],
  );
}

/** The macro calls a method on a copy of its receiver, which is a constant. */
function mayMutate(call: Call, routine: Routine): boolean {
  if (methodMutates(call, routine.known) === "no") return false;
  const root = chainStart(call.name);
  const declaration = routine.locals.bindingOf(root)?.token.statement;
  const isDirect = root.next === call.name.previous;
  const isConstant = declaration?.kind === "variable" && headAt(declaration.first).keyword.text === "let";
  const isTemporary = call.name.previous.previous.text === ")" || startsString(root) || root.text === ".";
  return !isTemporary && !(isDirect && (isConstant || isCapitalized(root.text)));
}

/** A macro cannot expand inside its own arguments, and a pattern that casts an error there crashes Swift 6.0. */
export function breaksInsideMacro(token: Token): boolean {
  return (
    token.kind === "macro" ||
    token.kind === "directive" ||
    isKeyword(token, "case") ||
    isKeyword(token, "catch")
  );
}

function survivesExpansion(value: Span, routine: Routine): boolean {
  // The macro passes no argument `inout`.
  const isAwkward = (token: Token): boolean =>
    breaksInsideMacro(token) || (token.text === "&" && !isBinaryOperator(token));
  return !findToken(value, isAwkward) && !callsIn(value).some((call) => mayMutate(call, routine));
}

/** Whether `try #require(value)` unwraps as `value!` does. */
export function canRequireValue(value: Span, routine: Routine): boolean {
  const bare = bareValue(value);
  const [operator, other] = binaryOperators(bare);
  const isCast =
    operator?.text === "as" && operator.next.text === "?" && !other && bare.last.kind !== "operator";
  const call = finalCall(bare);
  const passesArithmetic = call?.args.some((argument) => hasLiteralArithmetic(argument.value, routine));
  return (
    (!operator || isCast) &&
    !passesArithmetic &&
    !(call && callsHiddenName(call, routine)) &&
    !mayPassForBool(value, routine) &&
    !["if", "switch", "nil", "."].includes(bare.first.text) &&
    survivesExpansion(value, routine)
  );
}

/** Whether `try #require(condition)` means what the condition does. The macro types each operand on its own. */
export function canRequireCondition(condition: Span, routine: Routine): boolean {
  const sides = sidesOf(condition, "==", "!=", "<", "<=", ">", ">=");
  const isMisread =
    mayPassForOptional(condition, routine) ||
    expandsWrongly(condition, routine) ||
    (sides && comparesWrongly(...sides, routine));
  return !isMisread && survivesExpansion(condition, routine);
}

/** Whether the code that follows a value, which ends at `last`, treats it as no `Bool` can be treated. */
export function isUsedAsNonBool(last: Token): boolean {
  const { next } = last.next.text === "!" || last.next.text === "?" ? last.next : last;
  if (next.text === ".") return !BOOL_MEMBERS.has(next.next.text);
  if (next.text === "[") return !next.startsLine;
  if (!isBinaryOperator(next)) return last.previous.text === "in" && next.text === "{";
  const operand = next.next;
  if (next.text === "==" || next.text === "!=")
    return operand.kind === "number" || startsString(operand) || operand.text === "[";
  return ["<", "<=", ">", ">=", "+", "-", "*", "/"].includes(next.text);
}

/** `#require` warns that a `Bool?` is ambiguous, so a value needs evidence that it is something else. */
export function isSurelyNotBool(value: Span, uses: readonly Token[], routine: Routine): boolean {
  const bare = bareValue(value);
  const type = unwrappedType(typeOf(bare, routine) ?? "");
  if (type === "Bool") return false;
  const call = finalCall(bare);
  const isSpeltOut = tokensIn(bare).some(({ text }) => text === type);
  const keyword = routine.known.type(type)?.keyword;
  if (keyword ? keyword !== "typealias" : isSpeltOut || STANDARD_TYPES.has(type) || /^[[(]/.test(type))
    return true;
  const name = call?.name ?? bare.last;
  return (isMemberName(name) && NEVER_BOOL.has(name.text)) || uses.some(isUsedAsNonBool);
}
