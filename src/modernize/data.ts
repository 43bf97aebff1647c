/** Which sequences are fixed data that `@Test(arguments:)` can take, and of what type. */
import { evidentType } from "../model/digest.js";
import { baseName, modifier, typeDeclarationAt } from "../syntax/declarations.js";
import { casesOf } from "../syntax/enums.js";
import { binaryOperators, isBracketed, isNumberLiteral, withoutParentheses } from "../syntax/expressions.js";
import {
  between,
  findToken,
  isLabel,
  isMemberName,
  itemsIn,
  span,
  spelling,
  startsString,
  topLevel,
  words,
} from "../syntax/tokens.js";
import type { Span, Token } from "../syntax/tree.js";
import type { Routine } from "./tests.js";

export interface DataType {
  readonly text: string;
  /** For a tuple, its elements. */
  readonly parts?: readonly DataType[];
}

export interface FixedData {
  readonly element: DataType;
  readonly count: number;
  /** The declared type of the whole, where the literal alone would be read as another. */
  readonly cast?: string;
}

/** Types that are `Sendable` and that literals can spell. */
export const LITERAL_TYPES = words(`
  String Substring Character Bool Double Float Int Int8 Int16 Int32 Int64 UInt UInt8 UInt16 UInt32 UInt64`);
const FOUNDATION_VALUES = words("TimeInterval Decimal Data Date URL UUID");

function withoutLabel(item: Span): Span {
  return isLabel(item.first) ? span(item.first.next.next, item.last) : item;
}

function tupleOf(items: readonly Span[], read: (item: Span) => DataType | undefined): DataType | undefined {
  const parts = items.flatMap((item) => read(withoutLabel(item)) ?? []);
  if (parts.length < 2 || parts.length < items.length) return undefined;
  const labelled = parts.map(({ text }, index) => {
    const first = items[index]?.first;
    return first && isLabel(first) ? `${first.text}: ${text}` : text;
  });
  return { text: `(${labelled.join(", ")})`, parts };
}

/** Whether a test's signature and attribute may name this type, and send its values to other threads. */
function isUsableType(type: Span, routine: Routine): boolean {
  const names = topLevel(type).filter(({ text }) => text !== ".");
  if (names.some(({ kind }) => kind !== "word") || routine.locals.declares(type.first.text)) return false;
  const { symbols } = routine.module;
  const name = baseName(type);
  const [declaration, other] = symbols.types(name);
  if (!declaration) return LITERAL_TYPES.has(name) || FOUNDATION_VALUES.has(name);
  const isPlain = names.every(({ text }) =>
    symbols.types(text).every(({ head }) => {
      return (
        !modifier(head, "private", "fileprivate") &&
        head.attributes.every(({ first }) => first.text === "@frozen")
      );
    }),
  );
  const { keyword } = declaration.head;
  if (
    other ||
    !isPlain ||
    !["enum", "struct"].includes(keyword.text) ||
    typeDeclarationAt(declaration.first).isGeneric
  )
    return false;
  const ancestry = routine.known.ancestry(name);
  const isInferred =
    !modifier(declaration.head, "public", "package") &&
    casesOf(declaration)?.every(({ hasPayload }) => !hasPayload);
  return ancestry.has("Sendable") || ancestry.has("Error") || isInferred === true;
}

/** A type as an annotation spells it. */
function declaredType(type: Span, routine: Routine): DataType | undefined {
  if (isBracketed(type, "(")) return tupleOf(itemsIn(type.first), (item) => declaredType(item, routine));
  const inner =
    type.last.text === "?"
      ? span(type.first, type.last.previous)
      : isBracketed(type, "[")
        ? between(type.first, type.last)
        : undefined;
  return (inner ? declaredType(inner, routine) : isUsableType(type, routine))
    ? { text: spelling(type) }
    : undefined;
}

/** The type of `Type.case`, or of `.case` where `context` is that type. */
function enumType(value: Span, routine: Routine, context: DataType | undefined): DataType | undefined {
  if (!isMemberName(value.last)) return undefined;
  const type = between(value.first.previous, value.last.previous);
  const text = type ? spelling(type) : context?.text;
  const cases = routine.module.symbols
    .types(text?.split(".").at(-1) ?? "")
    .flatMap((one) => casesOf(one) ?? []);
  const isCase = cases.some(({ name, hasPayload }) => name === value.last.text && !hasPayload);
  return text && isCase && (!type || isUsableType(type, routine)) ? { text } : undefined;
}

/** The type that the compiler gives a value on its own. `context` is the type of the row above. */
function inferredType(value: Span, routine: Routine, context?: DataType): DataType | undefined {
  const { first, last } = value;
  if (
    isNumberLiteral(value) ||
    (first === last && (startsString(first) || ["true", "false"].includes(first.text)))
  ) {
    return { text: evidentType(last) ?? "" };
  }
  if (isBracketed(value, "(")) {
    let index = 0;
    return tupleOf(itemsIn(first), (item) => inferredType(item, routine, context?.parts?.[index++]));
  }
  if (!isBracketed(value, "[")) return enumType(value, routine, context);
  const element = commonType(itemsIn(first), routine);
  return element && { text: `[${element.text}]` };
}

function commonType(rows: readonly Span[], routine: Routine): DataType | undefined {
  const type = rows[0] && inferredType(rows[0], routine);
  return rows.every((row) => inferredType(row, routine, type)?.text === type?.text) ? type : undefined;
}

/** An attribute sees no locals and no instance members, and a closure in one crashes the compiler. */
function isConstant(rows: Span, routine: Routine): boolean {
  const isMutable = (name: Token): boolean =>
    routine.known.properties(name.text).some((one) => one.isStatic && !one.isConstant);
  return !findToken(rows, (token) => {
    if (token.kind === "operator") return token.text !== "-";
    if (token.kind !== "word")
      return (
        token.text === "{" ||
        ["macro", "directive"].includes(token.kind) ||
        (token.kind === "open" && startsString(token))
      );
    if (isLabel(token) || ["nil", "true", "false"].includes(token.text)) return false;
    return isMemberName(token) ? isMutable(token) : !isUsableType(span(token, token), routine);
  });
}

/** Xcode cannot tell two cases with equal arguments apart. */
function areDistinct(rows: readonly Span[]): boolean {
  const keys = rows.map((row) => {
    if (isNumberLiteral(row))
      return String(Number(spelling(row).replace(/[-_]/g, "")) * (row.first === row.last ? 1 : -1));
    return row.first.kind === "word" && isMemberName(row.last) ? `.${row.last.text}` : spelling(row);
  });
  return new Set(keys).size === rows.length;
}

function arrayData(array: Span, annotation: Span | undefined, routine: Routine): FixedData | undefined {
  const rows = itemsIn(array.first);
  if (!areDistinct(rows) || !isConstant(array, routine)) return undefined;
  const inferred = commonType(rows, routine);
  if (!annotation) return inferred && { element: inferred, count: rows.length };
  const inner = isBracketed(annotation, "[") ? between(annotation.first, annotation.last) : undefined;
  const element = inner && declaredType(inner, routine);
  if (!element) return undefined;
  return {
    element,
    count: rows.length,
    ...(element.text !== inferred?.text && { cast: spelling(annotation) }),
  };
}

function integerOf(value: Span | undefined): number {
  if (!value || !isNumberLiteral(value) || evidentType(value.last) !== "Int") return NaN;
  return Number(value.last.text.replaceAll("_", "")) * (value.first === value.last ? 1 : -1);
}

function rangeData(range: Span, operator: Token): FixedData | undefined {
  const low = integerOf(between(range.first.previous, operator));
  const high = integerOf(between(operator, range.last.next));
  const count = high - low + (operator.text === "..." ? 1 : 0);
  return Number.isNaN(count) ? undefined : { element: { text: "Int" }, count };
}

function allCasesData(type: Span, routine: Routine): FixedData | undefined {
  const { symbols } = routine.module;
  const [declaration] = symbols.types(baseName(type));
  const cases = declaration && casesOf(declaration);
  // A list that is written by hand may be empty, and a test with no arguments does not run.
  const isWrittenByHand = symbols.membersOf(baseName(type)).some(({ name }) => name === "allCases");
  return cases && !isWrittenByHand && isUsableType(type, routine)
    ? { element: { text: spelling(type) }, count: cases.length }
    : undefined;
}

/** `annotation` is the declared type of the constant that holds the sequence, if there is one. */
export function fixedDataOf(
  sequence: Span,
  annotation: Span | undefined,
  routine: Routine,
): FixedData | undefined {
  const value = withoutParentheses(sequence);
  const [operator, other] = binaryOperators(value);
  if (other) return undefined;
  if (operator?.text === "as") {
    const array = span(value.first, operator.previous);
    const data =
      isBracketed(array, "[") && !annotation
        ? arrayData(array, span(operator.next, value.last), routine)
        : undefined;
    return data && { element: data.element, count: data.count };
  }
  if (!operator && isBracketed(value, "[")) return arrayData(value, annotation, routine);
  if (annotation) return undefined;
  if (operator) return ["...", "..<"].includes(operator.text) ? rangeData(value, operator) : undefined;
  const type =
    value.last.text === "allCases" ? between(value.first.previous, value.last.previous) : undefined;
  return (type && value.first !== value.last && allCasesData(type, routine)) || undefined;
}

/** Whether a value is only literals in brackets, so that every case can have its own copy. */
export function isPlainLiteral(value: Span): boolean {
  return !findToken(value, (token) => {
    const isName = token.kind === "word" && !isLabel(token) && !["true", "false"].includes(token.text);
    return isName || token.text === "{" || token.kind === "macro";
  });
}
