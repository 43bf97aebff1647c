/** Types as values. Any part of one may be unknown, as in `[_]`. */
import { NONE } from "../base/lists.js";
import type { SwiftSymbol } from "./symbols.js";

/** Aliases are gone from it. `[Int]` is the `Array` of `Int`. */
export interface NominalType {
  readonly kind: "named";
  readonly symbol: SwiftSymbol;
  /** Empty where the code does not show them. */
  readonly arguments: readonly Type[];
  /** The `Box<Int>` of `Box<Int>.Lid`. */
  readonly outer: NominalType | undefined;
}

export interface TupleElement {
  readonly label: string | undefined;
  readonly type: Type;
}

export type Type =
  | NominalType
  | { readonly kind: "optional"; readonly wrapped: Type; readonly isImplicit: boolean }
  | { readonly kind: "tuple"; readonly elements: readonly TupleElement[] }
  | {
      readonly kind: "function";
      readonly parameters: readonly Type[];
      readonly result: Type;
      readonly isAsync: boolean;
      readonly throws: boolean;
    }
  | { readonly kind: "metatype"; readonly instance: Type }
  /** `any P` or `A & B`. A protocol's bare name is a named type. */
  | { readonly kind: "existential"; readonly constraints: readonly Type[] }
  /** A generic parameter seen from inside, `Self` in a protocol, or `some P`. It may turn out to be any type. */
  | { readonly kind: "generic"; readonly name: string; readonly constraints: readonly Type[] }
  /** Of `1`, `"a"` or `[1]`. It takes the type that its context wants, and `fallback` where there is none. */
  | { readonly kind: "literal"; readonly fallback: Type }
  | { readonly kind: "unknown" };

export const UNKNOWN: Type = { kind: "unknown" };
export const VOID: Type = { kind: "tuple", elements: NONE };

/** One with no arguments and no outer type is always the same object, so that what is known of it is found again. */
export function nominal(
  symbol: SwiftSymbol,
  given: readonly Type[],
  outer: NominalType | undefined,
): NominalType {
  const isPlain = given.length === 0 && !outer;
  if (isPlain && symbol.plainType) return symbol.plainType as NominalType;
  const type: NominalType = { kind: "named", symbol, arguments: given, outer };
  return isPlain ? (symbol.plainType = type) : type;
}

export function optionalOf(wrapped: Type, isImplicit = false): Type {
  return { kind: "optional", wrapped, isImplicit };
}

export function functionOf(
  parameters: readonly Type[],
  result: Type,
  { isAsync, throws }: { readonly isAsync: boolean; readonly throws: unknown },
): Type {
  return { kind: "function", parameters, result, isAsync, throws: !!throws };
}

/** Without any of its `?` and `!`. */
export function unwrapped(type: Type): Type {
  return type.kind === "optional" ? unwrapped(type.wrapped) : type;
}

/** Whether it is the toolchain's type of one of these names, and no namesake in the project. */
export function isSystemType(type: Type, ...names: readonly string[]): boolean {
  if (type.kind !== "named") return false;
  const { name, keyword, file } = type.symbol;
  return (file.module.isSystem || keyword === "unseen") && (names.length === 0 || names.includes(name));
}

export function isVoid(type: Type): boolean {
  return type.kind === "tuple" && type.elements.length === 0;
}

export function isExistential(type: Type): boolean {
  return type.kind === "existential" || (type.kind === "named" && type.symbol.keyword === "protocol");
}

/** Whether it surely is no optional. A generic or unseen type may be one. */
export function isNeverOptional(type: Type): boolean {
  if (type.kind === "named") return type.symbol.keyword !== "unseen" && !isSystemType(type, "Any");
  return ["tuple", "function", "metatype", "existential"].includes(type.kind);
}

/** The same type, with `change` made to each type directly inside it. */
function mapParts(type: Type, change: (part: Type) => Type): Type {
  switch (type.kind) {
    case "named":
      return type.arguments.length > 0 ? nominal(type.symbol, type.arguments.map(change), type.outer) : type;
    case "optional":
      return optionalOf(change(type.wrapped), type.isImplicit);
    case "tuple":
      return {
        kind: "tuple",
        elements: type.elements.map((one) => ({ label: one.label, type: change(one.type) })),
      };
    case "function":
      return functionOf(type.parameters.map(change), change(type.result), type);
    case "metatype":
      return { kind: "metatype", instance: change(type.instance) };
    case "literal":
      return { kind: "literal", fallback: change(type.fallback) };
    case "existential":
    case "generic":
    case "unknown":
      return type;
  }
}

function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "named":
      return type.arguments;
    case "optional":
      return [type.wrapped];
    case "tuple":
      return type.elements.map((element) => element.type);
    case "function":
      return [...type.parameters, type.result];
    case "metatype":
      return [type.instance];
    case "literal":
      return [type.fallback];
    case "existential":
      return type.constraints;
    case "generic":
    case "unknown":
      return NONE;
  }
}

/** The type and all that it is made of, outer ones first. */
export function typesIn(type: Type): Type[] {
  return [type, ...partsOf(type).flatMap(typesIn)];
}

/** What a variable gets from a value of this type: a literal's fallback, and `T?` for `T!`. */
export function settled(type: Type): Type {
  if (type.kind === "literal") return settled(type.fallback);
  return type.kind === "optional" ? optionalOf(settled(type.wrapped)) : mapParts(type, settled);
}

export function withoutGenerics(type: Type): Type {
  return type.kind === "generic" ? UNKNOWN : mapParts(type, withoutGenerics);
}

function haveSameShape(left: Type, right: Type): boolean {
  if (left.kind === "named") return right.kind === "named" && left.symbol === right.symbol;
  if (left.kind === "generic") return right.kind === "generic" && left.name === right.name;
  if (left.kind === "optional") return right.kind === "optional" && left.isImplicit === right.isImplicit;
  return left.kind === right.kind && partsOf(left).length === partsOf(right).length;
}

/** What all of these have in common: `[_]` for `[Int]` and `[String]`. */
export function commonType(types: readonly Type[]): Type {
  const first = types[0] ?? UNKNOWN;
  if (types.length < 2 || types.every((type) => type === first)) return first;
  if (!types.every((type) => haveSameShape(first, type))) return UNKNOWN;
  if (first.kind === "existential") return types.every((type) => isSameType(first, type)) ? first : UNKNOWN;
  const parts = types.map(partsOf);
  let index = -1;
  return mapParts(first, () => (index++, commonType(parts.map((own) => own[index] ?? UNKNOWN))));
}

/** Whether the two surely are one type. */
export function isSameType(left: Type, right: Type): boolean {
  if (left.kind === "unknown" || left.kind === "literal" || !haveSameShape(left, right)) return false;
  const others = partsOf(right);
  const own = partsOf(left);
  if (left.kind === "named" && left.symbol.generics.length > own.length) return false;
  return own.every((part, index) => isSameType(part, others[index] ?? UNKNOWN));
}

/** As Swift writes it, with `_` for what is unknown. */
export function typeText(type: Type): string {
  const list = (types: readonly Type[], separator = ", "): string => types.map(typeText).join(separator);
  const grouped = (inner: Type): string =>
    inner.kind === "function" || inner.kind === "existential" ? `(${typeText(inner)})` : typeText(inner);
  switch (type.kind) {
    case "named": {
      const { symbol, outer, arguments: given } = type;
      if (given.length > 0 && isSystemType(type, "Array", "Dictionary")) return `[${list(given, ": ")}]`;
      return `${outer ? `${typeText(outer)}.` : ""}${symbol.name}${given.length > 0 ? `<${list(given)}>` : ""}`;
    }
    case "optional":
      return grouped(type.wrapped) + (type.isImplicit ? "!" : "?");
    case "tuple":
      return `(${type.elements.map(({ label, type }) => (label ? `${label}: ` : "") + typeText(type)).join(", ")})`;
    case "function":
      return `(${list(type.parameters)})${type.isAsync ? " async" : ""}${type.throws ? " throws" : ""} -> ${typeText(type.result)}`;
    case "metatype":
      return `${grouped(type.instance)}.Type`;
    case "existential":
      return `any ${list(type.constraints, " & ")}`;
    case "generic":
      return type.name;
    case "literal":
      return `literal ${typeText(type.fallback)}`;
    case "unknown":
      return "_";
  }
}
