/** Reads which error a `catch` or a handler insists on, in the terms of `#expect(throws:)`. */
import { localValue } from "../model/inference.js";
import { callAt, signatureOf } from "../syntax/calls.js";
import { baseName, variableAt } from "../syntax/declarations.js";
import { casesOf } from "../syntax/enums.js";
import { binaryOperators, withoutParentheses } from "../syntax/expressions.js";
import {
  between,
  findToken,
  isCapitalized,
  isLabel,
  isMemberName,
  itemsIn,
  span,
  spelling,
  splitAtCommas,
  topLevel,
  words,
} from "../syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../syntax/tree.js";
import { expectationOf, failureOf, sidesOf } from "./checks.js";
import type { Routine } from "./tests.js";

export interface Demand {
  readonly kind: "any" | "type" | "value";
  /** What follows `throws:`. */
  readonly argument: string;
  /** The part of the old code that `argument` repeats. */
  readonly quotes?: Span;
}

/** The name that holds the error, with its type if it has been cast. */
export interface Caught {
  readonly name: string;
  readonly type?: Span;
}

const STANDARD_ERRORS = words(
  "CancellationError DecodingError EncodingError URLError CocoaError POSIXError NSError",
);

export function demandAnyError({ known }: Routine): Demand {
  return { kind: "any", argument: `(any ${known.type("Error") ? "Swift.Error" : "Error"}).self` };
}

export function describeDemand({ kind, argument }: Demand): string {
  return kind === "any" ? "any error" : argument;
}

function isTypeName(type: Span): boolean {
  return (
    /^[A-Z_]/.test(type.first.text) &&
    topLevel(type).every(({ kind, text }) => kind === "word" || text === "." || text === "<")
  );
}

/** `#expect(throws:)` takes a concrete error type, where `is` takes a protocol too. */
function isConcreteError(type: Span, { module: { symbols }, known, locals }: Routine): boolean {
  if (!isTypeName(type)) return false;
  const name = baseName(type);
  const local = type.first === type.last ? locals.bindingOf(type.first)?.token : undefined;
  if (local)
    return (
      ["enum", "struct"].includes(local.previous.text) &&
      local.next.text === ":" &&
      local.next.next.text.endsWith("Error")
    );
  const declared = symbols.types(name);
  if (declared.length === 0) return STANDARD_ERRORS.has(name);
  const isError = [...known.ancestry(name)].some((parent) =>
    ["Error", "LocalizedError", "CustomNSError", "NSError"].includes(parent),
  );
  return isError && declared.every(({ head }) => ["enum", "struct", "class"].includes(head.keyword.text));
}

export function demandType(type: Span, routine: Routine): Demand | undefined {
  return isConcreteError(type, routine)
    ? { kind: "type", argument: `${spelling(type)}.self`, quotes: type }
    : undefined;
}

function isEquatable(type: Span, { module: { symbols }, known }: Routine): boolean {
  const name = baseName(type);
  if (["Equatable", "Hashable"].some((protocol) => known.ancestry(name).has(protocol))) return true;
  const declared = symbols.types(name);
  return declared.length > 0 && declared.every((one) => casesOf(one)?.every(({ hasPayload }) => !hasPayload));
}

/** The expected value is now made before the code under test runs, so nothing in it may change meanwhile. */
function isSettled(value: Span, routine: Routine, caught: string): boolean {
  return !findToken(value, (token) => {
    if (token.kind !== "word") return token.text === "{" || token.kind === "macro";
    if (
      isMemberName(token) ||
      isLabel(token) ||
      isCapitalized(token.text) ||
      ["true", "false", "nil"].includes(token.text)
    )
      return false;
    return token.text === caught || routine.locals.bindingOf(token)?.token.previous.text !== "let";
  });
}

/** `.member` or `.member(…)` after `type`, if that is all of `value`. */
function memberOf(type: Span, value: Span): Token | undefined {
  const dot = topLevel(value).findLast(({ text }) => text === ".");
  const qualifier = dot && between(value.first.previous, dot);
  if (!dot || (qualifier && spelling(qualifier) !== spelling(type))) return undefined;
  const isWhole = (callAt(dot.next)?.last ?? dot.next) === value.last;
  return isWhole && !["none", "some"].includes(dot.next.text) ? dot.next : undefined;
}

function isValueOf(type: Span, value: Span, routine: Routine): boolean {
  if (value.first === value.last) {
    const declaration = routine.locals.bindingOf(value.first)?.token.statement;
    const initial = localValue(value.first, routine);
    const isInferred = !!declaration && !!initial && !variableAt(declaration.first).type;
    return isInferred && isValueOf(type, initial, routine);
  }
  const isConstructed =
    value.last.text === ")" && spelling(span(value.first, value.last.partner.previous)) === spelling(type);
  return isConstructed || !!memberOf(type, value);
}

function demandValue(type: Span, value: Span, caught: string, routine: Routine): Demand | undefined {
  if (!isTypeName(type) || !isValueOf(type, value, routine) || !isSettled(value, routine, caught))
    return undefined;
  // An `==` compiles for a type from another package only if that type is equatable.
  const isDeclared = routine.module.symbols.types(baseName(type)).length > 0;
  if (
    isDeclared
      ? !isConcreteError(type, routine) || !isEquatable(type, routine)
      : !baseName(type).endsWith("Error")
  )
    return undefined;
  return {
    kind: "value",
    argument: (value.first.text === "." ? spelling(type) : "") + spelling(value),
    quotes: value,
  };
}

function isLiteralPattern(item: Span): boolean {
  const { first, last } = isLabel(item.first) ? span(item.first.next.next, item.last) : item;
  return (
    first === last &&
    (first.kind === "number" || first.text.startsWith('"') || ["true", "false"].includes(first.text))
  );
}

/** An enum case as a pattern. It matches what `==` does only where the compiler writes that `==`. */
export function demandCase(pattern: Span, knownType: Span | undefined, routine: Routine): Demand | undefined {
  const dot = topLevel(pattern).findLast(({ text }) => text === ".");
  const type = (dot && between(pattern.first.previous, dot)) ?? knownType;
  const name = type && isTypeName(type) ? memberOf(type, pattern) : undefined;
  if (!type || !name) return undefined;
  const { symbols } = routine.module;
  const declared = symbols.types(baseName(type));
  const payload = name.next.text === "(" && name !== pattern.last ? itemsIn(name.next) : undefined;
  const fits =
    declared.length === 1 &&
    declared
      .flatMap((one) => casesOf(one) ?? [])
      .some((one) => {
        // A pattern may leave out the labels that a value needs.
        const labels = payload?.map(({ first }) => (isLabel(first) ? first.text : "")) ?? [];
        return one.name === name.text && one.labels.join() === labels.join() && one.hasPayload === !!payload;
      });
  const hasOwnEquality = symbols.named("==").some((operator) => {
    return (
      operator.owner === baseName(type) ||
      (!operator.owner && findToken(operator, ({ text }) => text === baseName(type)))
    );
  });
  return fits && !hasOwnEquality && (payload ?? []).every(isLiteralPattern)
    ? demandValue(type, pattern, "", routine)
    : undefined;
}

/** The type that `value` gives the error: by a cast, or because `caught` has one already. */
function castOf(value: Span, caught: Caught): Span | undefined {
  const { first, last } = withoutParentheses(value);
  if (first.text !== caught.name) return undefined;
  if (first === last) return caught.type;
  return first.next.text === "as" && first.next.next.kind === "operator" && !caught.type
    ? span(first.next.next.next, last)
    : undefined;
}

function demandOfCondition(condition: Span, caught: Caught, routine: Routine): Demand | undefined {
  const { first, last } = withoutParentheses(condition);
  if (first.text === caught.name && first.next.text === "is" && !caught.type)
    return demandType(span(first.next.next, last), routine);
  if (first.text === "case") {
    const equals = topLevel(condition).find(({ text }) => text === "=");
    const subject = equals && span(equals.next, last);
    if (!subject) return undefined;
    const type = castOf(subject, caught);
    return type || spelling(subject) === caught.name
      ? demandCase(span(first.next, equals.previous), type, routine)
      : undefined;
  }
  const [cast, nil] = sidesOf(span(first, last), "!=") ?? [];
  const castType = cast && nil && spelling(nil) === "nil" ? castOf(cast, caught) : undefined;
  if (castType) return demandType(castType, routine);
  const sides = sidesOf(span(first, last), "==");
  for (const [subject, value] of sides ? [sides, [sides[1], sides[0]] as const] : []) {
    const type = castOf(subject, caught);
    if (type && binaryOperators(value).length === 0) return demandValue(type, value, caught.name, routine);
  }
  return undefined;
}

/** The one condition of a `guard` that fails the test otherwise. */
function guardedCondition(statement: Statement, failsByReturning: boolean): Span | undefined {
  const otherwise = statement.kind === "guard" ? statement.blocks.at(-1) : undefined;
  if (!otherwise) return undefined;
  const fails =
    failureOf(otherwise.statements)?.returns ||
    (failsByReturning && otherwise.statements.map(spelling).join() === "return false");
  const conditions = splitAtCommas(between(statement.first, otherwise.first.previous));
  return fails && conditions.length === 1 ? conditions[0] : undefined;
}

/**
 * What `statements` ask of the error, where that is all they do. In a matcher, which is the `throws:` closure
 * of an `#expect`, the returned value counts too.
 */
export function demandOf(
  statements: readonly Statement[],
  caught: Caught,
  routine: Routine,
  isMatcher = false,
): Demand | undefined {
  const [first, ...rest] = statements;
  const isDone = (remaining: readonly Statement[]): boolean =>
    remaining.map(spelling).join() === (isMatcher ? "return true" : "");
  if (!first || isDone(statements))
    return isDone(statements)
      ? caught.type
        ? demandType(caught.type, routine)
        : demandAnyError(routine)
      : undefined;

  if (isMatcher && rest.length === 0) {
    return demandOfCondition(
      first.first.text === "return" ? span(first.first.next, first.last) : first,
      caught,
      routine,
    );
  }
  const condition = expectationOf(first)?.condition ?? guardedCondition(first, isMatcher);
  if (!condition) return undefined;
  const { next: name } = condition.first;
  if (condition.first.text === "let" && name.next.text === "=") {
    const type = castOf(span(name.next.next, condition.last), caught);
    return type && demandOf(rest, { name: name.text, type }, routine, isMatcher);
  }
  return isDone(rest) ? demandOfCondition(condition, caught, routine) : undefined;
}

/** What a closure that is given the error asks of it. */
export function demandOfHandler(handler: Block, routine: Routine, isMatcher: boolean): Demand | undefined {
  const { parameters, captures } = signatureOf(handler);
  if (captures || findToken(handler, ({ kind }) => kind === "directive")) return undefined;
  return demandOf(handler.statements, { name: parameters[0]?.text ?? "$0" }, routine, isMatcher);
}
