/** Writes what a matcher asks as a Swift condition. */
import type { Expectation } from "../../src/analysis/libraries/nimble/checks.js";
import {
  mayHideNil,
  operand,
  optionalityOf,
  type MatcherMeaning,
} from "../../src/analysis/libraries/nimble/matchers.js";
import { nilCheckForm } from "../../src/analysis/macros/index.js";
import { hasLiteralArithmetic } from "../../src/analysis/macros/literals.js";
import type { Unit } from "../../src/analysis/units/units.js";
import type { Piece } from "../../src/edit/edits.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { useFunction } from "../../src/rule-api/support/naming.js";
import { HOLDS, IS_NIL } from "../../src/rule-api/support/polling.js";
import { swiftName } from "../../src/rule-api/vocabulary.js";
import { nodesIn } from "../../src/syntax/node-lookup.js";
import { isOptionalChain, isPlainPath } from "../../src/syntax/node-queries.js";
import type { Expression } from "../../src/syntax/nodes.js";
import { enclose } from "../assertions/performing.js";

export interface Written {
  readonly pieces: Piece[];
  /** The macro would take it apart wrongly. */
  readonly isFragile: boolean;
}

/** Whether the operator alone says the same. It would let nil pass as unequal, or as equal to nil. */
export function isExact(
  subject: Expression,
  { operator, expected }: Extract<MatcherMeaning, { kind: "comparison" }>,
  unit: Unit,
): boolean {
  const firm = [subject, expected].filter((side) => optionalityOf(side, unit) === "never");
  return firm.length === 2 || (firm.length === 1 && (operator === "==" || operator === "==="));
}

/** `== true` keeps the macro from taking the call apart, where it might pick a form that checks nothing. */
export function holds(
  left: readonly Piece[],
  operator: string,
  right: readonly Piece[],
  draft: Draft,
): Piece[] {
  return [`${useFunction(HOLDS, "holds", draft)}(`, ...left, `, ${operator}, `, ...right, ") == true"];
}

/** `value` is how the subject is spelt here. */
export function conditionOf(
  expectation: Expectation,
  meaning: Exclude<MatcherMeaning, { kind: "throws" }>,
  value: readonly Piece[],
  draft: Draft,
): Written {
  const { subject, isNegated, matcher } = expectation;
  const { unit } = draft;
  const optionality = optionalityOf(subject, unit);
  const isPlain = optionality === "never";
  const asOptional: Piece[] =
    optionality === "unknown"
      ? ["(", ...value, ` as ${swiftName(draft, "Optional")})`]
      : isOptionalChain(subject)
        ? ["(", ...value, ")"]
        : [...value];
  const hasArithmetic = matcher.args.some((one) => hasLiteralArithmetic(one.value, unit));
  const sturdy = (...pieces: Piece[]): Written => ({ pieces, isFragile: false });
  switch (meaning.kind) {
    case "nil": {
      if (mayHideNil(subject, unit, draft.analysis.workspace))
        return sturdy(`${useFunction(IS_NIL, "isNil", draft)}(`, ...value, `) == ${!isNegated}`);
      const operator = isNegated ? "!=" : "==";
      const isErased = nilCheckForm(subject, operator, unit) === "erased";
      return sturdy(...(isErased ? ["(", ...value, " as Any?)"] : value), ` ${operator} nil`);
    }
    case "boolean": {
      const wanted = meaning.wanted !== isNegated;
      if (isPlain) return sturdy(...(wanted ? value : ["!", ...value]));
      return sturdy(...value, meaning.isLenient && !wanted ? " != true" : ` == ${wanted}`);
    }
    case "comparison": {
      const { operator, expected } = meaning;
      const right = operand(expected);
      if (isExact(subject, meaning, unit))
        return { pieces: [...value, ` ${operator} `, ...right], isFragile: hasArithmetic };
      if (
        operator === "!=" &&
        optionality === "optional" &&
        isPlainPath(subject) &&
        optionalityOf(expected, unit) === "never"
      )
        return sturdy(...value, " != nil && ", ...value, " != ", ...right);
      return sturdy(...holds(value, operator, [expected], draft));
    }
    case "member":
      if (!isPlain) return sturdy(...asOptional, "?", ...meaning.member, ` == ${!isNegated}`);
      if (hasArithmetic || nodesIn(subject).some(({ kind }) => kind === "optional-chain" || kind === "try"))
        return sturdy(...value, ...meaning.member, ` == ${!isNegated}`);
      return sturdy(isNegated ? "!" : "", ...value, ...meaning.member);
    case "condition": {
      const of = (one: readonly Piece[]): Piece[] =>
        !isNegated ? meaning.of(one) : (meaning.opposite?.(one) ?? ["!(", ...meaning.of(one), ")"]);
      if (isPlain) return { pieces: of(value), isFragile: !!meaning.isFragile };
      if (matcher.name === "haveCount" && !isNegated) return sturdy(...of([...asOptional, "?"]));
      for (const { value: argument } of matcher.args) enclose(argument, expectation.name, draft);
      return sturdy(...asOptional, ".map { ", ...of(["$0"]), " } == true");
    }
  }
}
