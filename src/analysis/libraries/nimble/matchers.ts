/** What Nimble's matchers ask of a value, as their source has it. Each fails on nil, even under `toNot`, unless it says otherwise. */
import { compactMap } from "../../../base/lists.js";
import { isOlder } from "../../../base/versions.js";
import type { Workspace } from "../../../base/workspace.js";
import type { Piece } from "../../../edit/edits.js";
import { joined } from "../../../edit/layout.js";
import { isSystemType, settled, type Type } from "../../../semantic/types.js";
import { isAwait, isPlainTry, Precedence, precedenceOf } from "../../../syntax/expressions.js";
import { nodesIn } from "../../../syntax/node-lookup.js";
import {
  isNamed,
  isNumber,
  isPlainPath,
  isPlainString,
  linkBefore,
  literalKind,
  soleVariableIn,
} from "../../../syntax/node-queries.js";
import type { Expression, Item } from "../../../syntax/nodes.js";
import { contains, findToken, isCapitalized } from "../../../syntax/tokens.js";
import { crashesMacro } from "../../macros/index.js";
import { hasLiteralArithmetic } from "../../macros/literals.js";
import { impliedMemberOf, inherits, isOpen, modelOf, plainTypeOf } from "../../macros/values.js";
import { wordsOf, type Unit } from "../../units/units.js";
import { ENTRY_POINTS, type Expectation } from "./checks.js";

export type MatcherMeaning =
  | { readonly kind: "comparison"; readonly operator: string; readonly expected: Expression }
  | { readonly kind: "nil" }
  /** Under `isLenient`, nil counts as false. */
  | { readonly kind: "boolean"; readonly wanted: boolean; readonly isLenient: boolean }
  /** A member of the value that gives a `Bool`. */
  | { readonly kind: "member"; readonly member: readonly Piece[] }
  /** Any other condition, which names the value once or more. */
  | {
      readonly kind: "condition";
      of(value: readonly Piece[]): Piece[];
      readonly opposite?: (value: readonly Piece[]) => Piece[];
      readonly isFragile?: boolean;
    }
  /** `argument` follows `throws:`. Without one, any error will do. */
  | { readonly kind: "throws"; readonly argument?: Expression; readonly handler?: Expression };

interface Use {
  readonly subject: Expression;
  /** Without its `?`. */
  readonly type: Type;
  readonly values: readonly Expression[];
  readonly args: readonly Item[];
  readonly isNegated: boolean;
  readonly unit: Unit;
}

type Reader = (use: Use) => MatcherMeaning | undefined;

export type Optionality = "never" | "optional" | "unknown";

export function optionalityOf(value: Expression, unit: Unit): Optionality {
  const type = settled(modelOf(unit).typeOf(value));
  const implied = impliedMemberOf(value);
  if (implied) return ["none", "some", "init"].includes(implied.name) ? "unknown" : "never";
  return type.kind === "optional"
    ? "optional"
    : type.kind === "unknown" || type.kind === "generic"
      ? "unknown"
      : "never";
}

/** From Nimble 10, `beNil` also looks into an optional inside an optional, or inside an `Any`. */
export function mayHideNil(value: Expression, unit: Unit, { packageVersions }: Workspace): boolean {
  const [version = "", limit] = packageVersions.nimble?.split("..<") ?? [];
  if (limit ? !isOlder("10.0.0", limit) : version && isOlder(version, "10.0.0")) return false;
  const type = settled(modelOf(unit).typeOf(value));
  const inner = type.kind === "optional" ? type.wrapped : type;
  return ["optional", "unknown", "generic"].includes(inner.kind) || isSystemType(inner, "Any");
}

export function operand(value: Expression): Piece[] {
  return precedenceOf(value) === Precedence.primary ? [value] : ["(", value, ")"];
}

function comparing(operator: string, opposite?: string): Reader {
  return ({ values: [expected], args, isNegated, unit }) => {
    if (!expected || args.length > 1) return undefined;
    if (!isNegated || opposite)
      return { kind: "comparison", operator: (isNegated && opposite) || operator, expected };
    // With NaN, neither an order nor its opposite holds.
    const of = (value: readonly Piece[]): Piece[] => [...value, ` ${operator} `, ...operand(expected)];
    return optionalityOf(expected, unit) === "never" ? { kind: "condition", of, isFragile: true } : undefined;
  };
}

function boolean(wanted: boolean, isLenient: boolean): Reader {
  // Nimble lets a number stand for a truth value.
  return ({ type }) =>
    isOpen(type) || isSystemType(type, "Bool") ? { kind: "boolean", wanted, isLenient } : undefined;
}

/** Nimble has forms of its own for Foundation's classes, and for a sequence that is no collection. */
function isCollection({ type, unit }: Use): boolean {
  return type.kind === "unknown" || inherits(type, /^(?:Collection|SetAlgebra|OptionSet)$/, unit);
}

function isNonEmptyString(value: Expression): boolean {
  return isPlainString(value) && value.first.text !== '""';
}

/** An array of items is taken for several, and an empty string is in none. */
function isOneItem(item: Expression, { type, unit }: Use): boolean {
  const own = plainTypeOf(item, unit);
  if (isSystemType(own, "String"))
    return isNonEmptyString(item) || (type.kind === "named" && !isSystemType(type, "String"));
  return !isSystemType(own, "Array") && (!!impliedMemberOf(item) || own.kind !== "unknown");
}

const contain: Reader = (use) => {
  const { values, subject } = use;
  const [first, second] = values;
  if (!first || !isCollection(use)) return undefined;
  if (!second && isSystemType(use.type, "String") && !isNonEmptyString(first) && isPlainPath(first))
    return {
      kind: "condition",
      of: (value) => ["!", first, ".isEmpty && ", ...value, ".contains(", first, ")"],
    };
  if (!values.every((value) => isOneItem(value, use))) return undefined;
  if (!second) return { kind: "member", member: [".contains(", first, ")"] };
  const of = (value: readonly Piece[]): Piece[] => [
    ...joined(
      values.map((item) => [...value, ".contains(", item, ")"]),
      " && ",
    ),
  ];
  return isPlainPath(subject) ? { kind: "condition", of } : undefined;
};

function atEnd(method: string, element: string): Reader {
  return ({ type, values: [expected] }) => {
    if (expected && isSystemType(type, "String"))
      return { kind: "member", member: [`.${method}(`, expected, ")"] };
    const compared = (operator: string) => (value: readonly Piece[]) => [
      ...value,
      `.${element} ${operator} `,
      ...(expected ? operand(expected) : []),
    ];
    return expected && isSystemType(type, "Array")
      ? {
          kind: "condition",
          of: compared("=="),
          opposite: compared("!="),
          isFragile: !isPlainPath(expected) && !literalKind(expected),
        }
      : undefined;
  };
}

const beCloseTo: Reader = ({ type, values: [expected], args, unit }) => {
  const delta = args.find(({ label }) => label === "within")?.value;
  const isFloat = (one: Type): boolean => isSystemType(one, "Double", "Float", "CGFloat");
  const fits =
    expected &&
    (isFloat(type) ||
      (type.kind === "unknown" && (isNumber(expected) || isFloat(plainTypeOf(expected, unit)))));
  if (!fits || unit.file.module.model.symbols.named("abs").length > 0) return undefined;
  const term = expected.kind === "prefix" ? ["(", expected, ")"] : operand(expected);
  return {
    kind: "condition",
    of: (value) => ["abs(", ...value, " - ", ...term, ") < ", ...(delta ? operand(delta) : ["0.0001"])],
    isFragile: !!delta && hasLiteralArithmetic(delta, unit),
  };
};

/** The `Cart` of `Cart.self`. */
function typeSpeltIn([value]: readonly Expression[]): Expression | undefined {
  return value?.kind === "member" && value.name === "self" ? value.base : undefined;
}

const throwError: Reader = ({ args, subject, isNegated, unit }) => {
  const [first, second] = args;
  const code = subject.kind === "closure" ? subject : undefined;
  if (
    second ||
    (first && isNegated) ||
    crashesMacro(subject) ||
    wordsOf(unit, ENTRY_POINTS).some((token) => contains(subject, token))
  )
    return undefined;
  if (!first) return { kind: "throws" };
  const { label, value } = first;
  if (value.kind === "closure")
    return !code && !value.parameters?.some(({ type }) => type) && !findToken(subject, isAwait)
      ? { kind: "throws", handler: value }
      : undefined;
  // Nimble compares other errors by domain and code alone.
  return label === "errorType" || inherits(plainTypeOf(value, unit), /^Equatable$/, unit)
    ? { kind: "throws", argument: value }
    : undefined;
};

const beAKindOf: Reader = ({ values }) => {
  const wanted = typeSpeltIn(values);
  // Without `as Any`, the compiler warns of a test that it can decide.
  return wanted && { kind: "condition", of: (value) => ["(", ...value, " as Any) is ", wanted] };
};

const MATCHERS: Readonly<Record<string, Reader>> = {
  equal: comparing("==", "!="),
  be: comparing("===", "!=="),
  beIdenticalTo: comparing("===", "!=="),
  beLessThan: comparing("<"),
  beLessThanOrEqualTo: comparing("<="),
  beGreaterThan: comparing(">"),
  beGreaterThanOrEqualTo: comparing(">="),
  beNil: () => ({ kind: "nil" }),
  beTrue: boolean(true, false),
  beFalse: boolean(false, false),
  beTruthy: boolean(true, true),
  beFalsy: boolean(false, true),
  beEmpty: (use) => (isCollection(use) ? { kind: "member", member: [".isEmpty"] } : undefined),
  haveCount: ({ values: [count] }) => {
    const compared = (operator: string) => (value: readonly Piece[]) => [
      ...value,
      `.count ${operator} `,
      ...(count ? operand(count) : []),
    ];
    return count && { kind: "condition", of: compared("=="), opposite: compared("!=") };
  },
  contain,
  beginWith: atEnd("hasPrefix", "first"),
  endWith: atEnd("hasSuffix", "last"),
  beCloseTo,
  match: ({ values: [pattern], unit }) =>
    pattern && optionalityOf(pattern, unit) === "never"
      ? {
          kind: "condition",
          of: (value) => [...value, ".range(of: ", pattern, ", options: .regularExpression) != nil"],
        }
      : undefined,
  beAKindOf,
  beAnInstanceOf: ({ values: [wanted] }) =>
    wanted && {
      kind: "condition",
      of: (value) => ["Swift.type(of: ", ...value, " as Any) == ", wanted],
      isFragile: true,
    },
  throwError,
};

/** Whether it has the same value whenever it is evaluated. */
export function isConstant(value: Expression, { locals }: Unit): boolean {
  return nodesIn(value).every((node) => {
    if (node.kind !== "name")
      return (
        node.kind !== "closure" &&
        (node.kind !== "call" || !!impliedMemberOf(node) || isCapitalized(node.first.text))
      );
    const isRead = linkBefore(node.parent) !== node;
    return (
      isCapitalized(node.name) ||
      (isRead && !!soleVariableIn(locals?.bindingOf(node.token)?.token.statement)?.isConstant)
    );
  });
}

/** Nimble evaluates a matcher's arguments before the subject, which may be a call that changes them. */
export function dependsOnOrder({ subject, matcher }: Expectation, unit: Unit): boolean {
  const nodes = nodesIn(subject);
  const names = new Set(
    compactMap(nodes, (node) => (isNamed(node) && node.name !== "self" ? node.name : undefined)),
  );
  const sharesName = (value: Expression): boolean =>
    nodesIn(value).some((node) => isNamed(node) && names.has(node.name));
  return (
    nodes.some(({ kind }) => kind === "call") &&
    matcher.args.some(({ value }) => !isConstant(value, unit) && sharesName(value))
  );
}

/** Nothing for a matcher of the project's own, and for a use that no plain Swift says the same as. */
export function meaningOf(expectation: Expectation, unit: Unit): MatcherMeaning | undefined {
  const {
    subject,
    matcher: { name, args },
    isNegated,
    timing,
  } = expectation;
  const model = modelOf(unit);
  const isOwn =
    !Object.hasOwn(MATCHERS, name) ||
    unit.locals?.declares(name) ||
    model.symbols.own.byName.get(name).some(({ isFunction }) => isFunction);
  if (isOwn || (model.typeOf(subject).kind === "function" && subject.kind !== "closure")) return undefined;
  const values = compactMap(args, ({ label, value }) => (label ? undefined : value));
  const meaning = MATCHERS[name]?.({
    subject,
    type: plainTypeOf(subject, unit),
    values,
    args,
    isNegated,
    unit,
  });
  if (meaning?.kind === "throws") return timing === "once" ? meaning : undefined;
  const hasEffect = args.some(({ value }) =>
    findToken(value, (token) => isPlainTry(token) || isAwait(token)),
  );
  const isOutOfOrder =
    timing === "once" && meaning?.kind !== "comparison" && dependsOnOrder(expectation, unit);
  return subject.kind === "closure" || hasEffect || isOutOfOrder ? undefined : meaning;
}
