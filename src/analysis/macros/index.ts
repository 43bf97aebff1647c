/**
 * Whether `#expect` and `#require` can take an expression, and in which form if not as it stands. Rules ask here, and
 * nowhere else. Each limit was seen with a real toolchain.
 */
import type { Range } from "../../base/ranges.js";
import { wordsOf, type Unit } from "../units/units.js";
import { isNeverOptional, isSystemType, unwrapped } from "../../semantic/types.js";
import { Precedence, precedenceOfOperator } from "../../syntax/expressions.js";
import { commentsIn, textOf } from "../../syntax/lines.js";
import { nodeAt } from "../../syntax/node-lookup.js";
import { dottedName, literalKind, namedPart, receiverIn } from "../../syntax/node-queries.js";
import { bareNode, type Expression } from "../../syntax/nodes.js";
import { contains, findToken, isCapitalized, isKeyword, words } from "../../syntax/tokens.js";
import type { Span } from "../../syntax/tree.js";
import { expandsWrongly, withoutNot } from "./calls.js";
import { mixesFloats } from "./floats.js";
import { mayDifferInOptionals } from "./held-optionals.js";
import {
  areAmbiguousLiterals,
  hasLiteralArithmetic,
  hasManyOperators,
  joinsCollections,
  leavesWidthOpen,
} from "./literals.js";
import { comparesWithNil, mayBeOptionalBool, mayPassForOptional, mayWantOptional } from "./optionals.js";
import { isOverloaded, isOverloadedForNil } from "./own-operators.js";
import { hasSystemType, impliedMemberOf, modelOf, needsContext, plainTypeOf } from "./values.js";

export type ComparisonForm =
  /** `a == b` */
  | "plain"
  /** `Bool(a == b)`, which the macro does not take apart. */
  | "whole"
  /** `([a] as Array) == [b]` */
  | "typed-array"
  /** `(a as AnyObject?) === (b as AnyObject?)`, whatever `===` the project has for their types. */
  | "objects"
  /** A generic function, which types its operands as XCTest did. */
  | "function"
  /** The same, or else a local: the macro could not type it in time. */
  | "heavy"
  /** The same, or else anything that calls the protocol's operator. */
  | "protocol";

/** A function's argument turns into an `AnyHashable` or a raw pointer by itself, but not every operator's does. */
function convertsOneSide(sides: readonly Expression[], unit: Unit): boolean {
  const erased = sides.filter((side) =>
    modelOf(unit)
      .possibleTypesOf(side)
      .some((type) => isSystemType(unwrapped(type), "AnyHashable")),
  );
  const hasPointer = sides.some((side) => namedPart(side)?.name === "baseAddress");
  return erased.length === 1 || (hasPointer && sides.every((side) => literalKind(side) !== "nil"));
}

/** Whether the operator may give this side another type than XCTest's one generic parameter did. */
function leavesTypeOpen(side: Expression, other: Expression, unit: Unit): boolean {
  // Beside `1.0` a generic result may become a `Decimal`, and `.init(…)` beside `[1, 1]` an `IndexSet`.
  return (
    (needsContext(side, unit) && !hasSystemType(other, unit, "Int", "String", "Bool")) ||
    (impliedMemberOf(side)?.name === "init" && other.kind === "array") ||
    leavesWidthOpen(side, other, unit) ||
    mayDifferInOptionals(side, other, unit)
  );
}

/** The compiler warns of a comparison with `.nan`, and with `nil` beside what is not optional. */
function drawsWarning(side: Expression, operator: string, other: Expression, unit: Unit): boolean {
  return (
    (side.kind === "member" && side.name === "nan") ||
    (literalKind(side) === "nil" &&
      literalKind(other) !== "nil" &&
      operator === "!=" &&
      !comparesWithNil(other, operator, unit))
  );
}

function isMetatype(value: Expression, unit: Unit): boolean {
  return (
    (value.kind === "member" && value.name === "self") ||
    modelOf(unit)
      .possibleTypesOf(value)
      .some((type) => unwrapped(type).kind === "metatype")
  );
}

/** The macro types each side on its own, so these must be evaluated in one piece to mean what they did. */
function comparesWrongly(left: Expression, right: Expression, unit: Unit): boolean {
  if (hasLiteralArithmetic(left, unit)) return !hasSystemType(right, unit, "Int", "String");
  if (hasLiteralArithmetic(right, unit)) return !hasSystemType(left, unit, "Int", "String");
  if (literalKind(left) ?? literalKind(right)) return false;
  return isMetatype(left, unit) || isMetatype(right, unit) || mixesFloats(left, right, unit);
}

/** For two operands that one generic function took, as `XCTAssertEqual` does. */
export function comparisonForm(
  left: Expression,
  operator: string,
  right: Expression,
  unit: Unit,
): ComparisonForm {
  const sides = [left, right];
  const eitherWay = (test: (side: Expression, other: Expression) => boolean): boolean =>
    test(left, right) || test(right, left);
  if (operator === "===" || operator === "!==") {
    const areNils = sides.every((side) => literalKind(side) === "nil");
    if (areNils || modelOf(unit).symbols.named(operator).length > 0) return "objects";
    return sides.some((side) => isMetatype(side, unit)) ? "whole" : "plain";
  }
  if (isOverloaded(left, operator, right, unit)) return "protocol";
  if (hasManyOperators(sides) || joinsCollections(sides, unit)) return "heavy";
  if (
    convertsOneSide(sides, unit) ||
    eitherWay((side, other) => leavesTypeOpen(side, other, unit) || drawsWarning(side, operator, other, unit))
  )
    return "function";
  if (operator === "==" && areAmbiguousLiterals(left, right, unit)) return "typed-array";
  return comparesWrongly(left, right, unit) ? "whole" : "plain";
}

export type ConditionForm =
  | "plain"
  | "whole"
  /** `a == true`, which leaves `a` in one piece. A `try` or `await` before it does that too. */
  | "compared"
  /** The same, which it needs even so: it may be an optional. */
  | "compared-optional";

export function conditionForm(condition: Expression, unit: Unit): ConditionForm {
  if (mayPassForOptional(condition, unit)) return "compared-optional";
  if (expandsWrongly(condition, unit)) return "compared";
  const node = withoutNot(condition);
  // `#expect(true)` warns that it always passes.
  if (literalKind(node) === "boolean") return "whole";
  if (node.kind !== "binary" || precedenceOfOperator(node.operator) !== Precedence.comparison) return "plain";
  const { left, right } = node;
  const isTypedApart = mayDifferInOptionals(left, right, unit) || mayDifferInOptionals(right, left, unit);
  return isTypedApart || comparesWrongly(left, right, unit) || joinsCollections([left, right], unit)
    ? "whole"
    : "plain";
}

/** `erased` is `(a as Any?) == nil`. */
export function nilCheckForm(value: Expression, operator: string, unit: Unit): "plain" | "erased" {
  return comparesWithNil(value, operator, unit) && !isOverloadedForNil(value, operator, unit)
    ? "plain"
    : "erased";
}

export type UnwrapForm =
  | "plain"
  /** `a as Bool?` */
  | "bool"
  /** `a as Optional`, which leaves `a` in one piece. A `try` or `await` before it does that too. */
  | "whole"
  /** The same, which it needs even so: else the macro may warn, or let nil through. */
  | "optional";

/** `unwrapping` is the code that `#require(value)` takes the place of. */
export function unwrapForm(value: Expression, unwrapping: Expression | undefined, unit: Unit): UnwrapForm {
  const node = bareNode(value);
  if (isSystemType(plainTypeOf(node, unit), "Bool")) return "bool";
  if (isNeverOptional(modelOf(unit).typeOf(node)) || (unwrapping && mayWantOptional(unwrapping, unit)))
    return "optional";
  const coalesces = node.kind === "binary" && node.operator.text === "??";
  return coalesces || expandsWrongly(value, unit) || mayBeOptionalBool(value, unit) ? "whole" : "plain";
}

/** A `case` pattern in a closure among a macro's arguments crashes the compiler of Swift 6.0. So does one after `catch`. */
export function crashesMacro(code: Span): boolean {
  return !!findToken(code, (token) => {
    const clause = isKeyword(token, "catch") ? nodeAt(token) : undefined;
    return (
      isKeyword(token, "case") ||
      (clause?.kind === "clause" && clause.patterns.length + clause.guards.length > 0)
    );
  });
}

const WIDTH = words("bitWidth");

/** A macro in a branch that is never taken draws "will never be executed". The compiler knows a type's width. */
export function isInFoldedBranch(check: Range, unit: Unit): boolean {
  return wordsOf(unit, WIDTH).some(
    (token) =>
      token.statement?.kind === "if" &&
      contains(token.statement, check) &&
      isCapitalized(dottedName(receiverIn(nodeAt(token)))),
  );
}

/** Where a macro's value ends in a property, a `//` comment in `following` hides the rest of the expansion. */
export function isHiddenByComment(value: Expression, following: Range, unit: Unit): boolean {
  const { source } = unit.file;
  const node = withoutNot(value);
  // A bare name may yet gain `self.`.
  const endsInProperty =
    node.kind === "member" || (node.kind === "name" && !unit.locals?.bindingOf(node.token));
  return (
    endsInProperty &&
    commentsIn(source, { start: node.end, end: following.end }).some(
      (comment) => !textOf(source, comment).startsWith("/*"),
    )
  );
}
