/** With an optional `Bool`, `#require` warns that it might check the value, or unwrap it. */
import { aliasedType, localValue, typeOf, unwrappedType, type Scope } from "../../src/model/inference.js";
import { referencesIn } from "../../src/model/units.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { callAround, finalCall, receiverOf } from "../../src/syntax/calls.js";
import { initialValue, variableAt } from "../../src/syntax/declarations.js";
import { bareValue, isBracketed, isPlainTry, withParentheses } from "../../src/syntax/expressions.js";
import { findToken, isCapitalized, span, spelling, words } from "../../src/syntax/tokens.js";
import type { Span, Token } from "../../src/syntax/tree.js";
import { isSystemValue } from "./optional-conditions.js";

const BOOLEAN_ASSERTIONS = words("XCTAssert XCTAssertTrue XCTAssertFalse");
const ELEMENTS = words("first last");
const PREDICATE_NAME = /^(?:is|has)[A-Z]/;

function isBoolLiteral({ text }: Token): boolean {
  return text === "true" || text === "false";
}

/** `flags.first` or `flags["a"]`. */
function isElementOfBools({ first, last }: Span, scope: Scope): boolean {
  const end =
    last.text === "]" ? last.partner.previous : ELEMENTS.has(last.text) ? last.previous.previous : undefined;
  if (!end || end.start < first.start) return false;
  const collection = span(first, end);
  const literal = bareValue((first === end && localValue(first, scope)) || collection);
  if (isBracketed(literal, "[") && isBoolLiteral(literal.last.previous)) return true;
  const call = finalCall(literal);
  const decoded = call?.name.text === "decode" ? call.args[0]?.value : undefined;
  return /\bBool\](?:[?!]|\.self)?$/.test(decoded ? spelling(decoded) : (typeOf(collection, scope) ?? ""));
}

function standsForBool(value: Span): boolean {
  const first = isPlainTry(value.first.previous) ? value.first.previous : value.first;
  const [before, after] = [first.previous, value.last.next];
  if (before.text === "if" && after.text === "{") return true;
  const name = before.text === "(" && [")", ","].includes(after.text) ? before.previous.text : "";
  return BOOLEAN_ASSERTIONS.has(name) || (name === "XCTAssertEqual" && isBoolLiteral(after.next));
}

/** Whether what the `XCTUnwrap` around `operand` returns is used as a `Bool`, at once or through a local. */
function isUsedAsBool(operand: Span, { locals }: Scope): boolean {
  const call = callAround(withParentheses(operand).first);
  const statement = call?.name.text === "XCTUnwrap" ? call.name.statement : undefined;
  if (!call || !statement) return false;
  if (standsForBool(call)) return true;
  const variable =
    statement.kind === "variable" && statement.last === call.last ? variableAt(statement.first) : undefined;
  if (variable?.equals?.next.next !== call.name) return false;
  return variable.type
    ? spelling(variable.type) === "Bool"
    : !!locals?.usesOf(variable.name).some((use) => standsForBool(span(use, use)));
}

export function isOptionalBool(operand: Span, scope: Scope): boolean {
  return (
    aliasedType(unwrappedType(typeOf(operand, scope) ?? ""), scope.known) === "Bool" ||
    isElementOfBools(operand, scope) ||
    isUsedAsBool(operand, scope)
  );
}

/** The value that a local or a property was declared with, or else the expression itself. */
function originOf(value: Span, draft: Draft): Span {
  const local = value.first === value.last && localValue(value.first, draft);
  if (local) return local;
  const property = referencesIn(draft.unit, value.last)[0]?.targets[0];
  return (property?.variable && initialValue(property.statement)) ?? value;
}

/** Whether `Bool` may be a generic argument of this value's type, by the way that it was declared or made. */
function mayHoldBool(value: Span, draft: Draft): boolean {
  if (/[<[].*\bBool\b/.test(typeOf(value, draft) ?? "")) return true;
  const made = finalCall(bareValue(originOf(value, draft)));
  if (!made || !isCapitalized(made.name.text)) return false;
  const generics = made.name.next;
  return generics.text === "<"
    ? !!findToken(span(generics, generics.partner), ({ text }) => text === "Bool")
    : made.args.some(({ value: { first, last } }) => first === last && isBoolLiteral(first));
}

/** There is a sign that it is one, but no proof, so it needs a cast that fits any optional. */
export function mayBeOptionalBool(operand: Span, draft: Draft): boolean {
  const value = bareValue(operand);
  const { first, last } = value;
  const type = unwrappedType(typeOf(value, draft) ?? "");
  // The type that nothing declares may be a generic parameter.
  if (type !== "" && (isSystemValue(type) || draft.known.type(type))) return false;
  if (last.text === "]")
    return last.partner !== first && mayHoldBool(span(first, last.partner.previous), draft);
  const name = finalCall(value)?.name ?? last;
  const receiver = receiverOf(name);
  return PREDICATE_NAME.test(name.text) || (!!receiver && mayHoldBool(receiver, draft));
}
