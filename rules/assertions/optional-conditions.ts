/**
 * XCTest asked for a `Bool`, but the macro's expansion takes an optional too, and checks only that it is not nil.
 * So a `Bool!` always passes there, and a call that could give another type is ambiguous.
 */
import { NONE } from "../../src/lists.js";
import { aliasedType, calleesOf, typeOf, unwrappedType, type Scope } from "../../src/model/inference.js";
import type { Known } from "../../src/model/known.js";
import { callAt, finalCall } from "../../src/syntax/calls.js";
import { bareValue, binaryOperators, withoutNegation } from "../../src/syntax/expressions.js";
import { findToken, isMemberName, span } from "../../src/syntax/tokens.js";
import type { Span, Token } from "../../src/syntax/tree.js";
import { branchesOf } from "./terms.js";

type Types = readonly (string | undefined)[];

const SYSTEM_VALUE =
  /^(?:\W.*|.*>|any .*|Any|String|U?Int\d*|(?:CG)?Float|Double|Data|Date|URL|UUID|(?:NS|UI)[A-Z]\w*)$/;

function isUnwrappedBool(type: string | undefined, known: Known): boolean {
  return !!type?.endsWith("!") && aliasedType(unwrappedType(type), known) === "Bool";
}

/** A name that nothing declares may be a generic parameter, or a library's alias. */
function mayBeUnwrappedBool(type: string | undefined, known: Known): boolean {
  if (!type?.endsWith("!")) return false;
  const name = aliasedType(unwrappedType(type), known);
  const keyword = known.type(name.replace(/.*\./, ""))?.keyword;
  return name === "Bool" || (!SYSTEM_VALUE.test(name) && (!keyword || keyword === "typealias"));
}

function resultsOf(name: "subscript" | "callAsFunction", known: Known): Types {
  return known.functions(name).map(({ returns }) => returns);
}

/** The types of all that this word may stand for, with the call that follows it. */
function typesOf(name: Token, scope: Scope): Types {
  const { known, locals } = scope;
  const call = callAt(name);
  const local = locals?.bindingOf(name)?.token;
  if (!call && local) return [typeOf(span(name, name), scope)];
  const types = call
    ? known.callees(call).map(({ returns }) => returns)
    : known.properties(name.text).map(({ type }) => type);
  const mayBeValue = !!call && (!!local || known.properties(name.text).length > 0);
  if (mayBeValue) return [...types, ...resultsOf("callAsFunction", known)];
  if (call || types.length > 0 || !isMemberName(name)) return types;
  const dynamic = known
    .functions("subscript")
    .filter(({ parameters }) => parameters[0]?.label === "dynamicMember");
  return dynamic.map(({ returns }) => returns);
}

function typesOfChain(value: Span, scope: Scope): Types {
  const { last } = value;
  const name = finalCall(value)?.name ?? last;
  if (name.kind === "word") return typesOf(name, scope);
  if (last.text === "]") return resultsOf("subscript", scope.known);
  return last.text === ")" ? resultsOf("callAsFunction", scope.known) : NONE;
}

/** A generic function hands on the type of an argument, or of a closure's result, as in `queue.sync { didRing }`. */
function mayHandOneOn(value: Span, scope: Scope): boolean {
  const isOne = (token: Token): boolean =>
    token.kind === "word" && typesOf(token, scope).some((type) => isUnwrappedBool(type, scope.known));
  const { first, last } = value;
  if (last.kind !== "close" || first === last) return false;
  const inner = finalCall(value)?.name.next ?? first;
  return !!findToken(span(inner, last), isOne) && typeOf(value, scope) !== "Bool";
}

/** Its result is generic, or it has overloads that differ in theirs. */
function leavesResultOpen(value: Span, scope: Scope): boolean {
  const call = finalCall(value);
  if (!call || call.args.some(({ value: type }) => type.first.text === "Bool" && type.last.text === "self"))
    return false;
  const { facts } = calleesOf(call, scope);
  const owners = new Set(facts.filter(({ returns }) => returns === "Bool").map(({ owner }) => owner));
  return facts.some(
    ({ returnsGeneric, returns, owner }) =>
      returnsGeneric || (!!returns && returns !== "Bool" && owners.has(owner)),
  );
}

/** The macro takes any `!` for that of `Bool`, and so checks what follows it as an optional. */
function isOwnNegation({ first }: Span, negated: Span, scope: Scope): boolean {
  return first.text === "!" && scope.known.functions("!").length > 0 && typeOf(negated, scope) !== "Bool";
}

export function mayPassForOptional(expression: Span, scope: Scope): boolean {
  const value = bareValue(withoutNegation(bareValue(expression)));
  if (isOwnNegation(bareValue(expression), value, scope)) return true;
  const operators = binaryOperators(value);
  if (operators.length === 0)
    return (
      typesOfChain(value, scope).some((type) => mayBeUnwrappedBool(type, scope.known)) ||
      mayHandOneOn(value, scope) ||
      leavesResultOpen(value, scope)
    );
  const fallback = operators.every(({ text }) => text === "??") ? operators.at(-1)?.next : undefined;
  const results = fallback ? [span(fallback, value.last)] : branchesOf(value);
  return results.some((result) => mayPassForOptional(result, scope));
}
