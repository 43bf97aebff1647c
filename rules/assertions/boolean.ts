import { withoutNot } from "../../src/analysis/macros/calls.js";
import { conditionForm, isHiddenByComment } from "../../src/analysis/macros/index.js";
import type { Piece } from "../../src/edit/edits.js";
import { Precedence } from "../../src/syntax/expressions.js";
import { booleanOf, insideEffects, insideParentheses } from "../../src/syntax/node-queries.js";
import type { Expression } from "../../src/syntax/nodes.js";
import { inTest } from "../example.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { callRule } from "../../src/rule-api/rule.js";
import { keepWithoutValue, readAssertion, textAfter, type Assertion } from "./assertion.js";
import { writeFailure } from "./fail.js";
import { Operands } from "./operands.js";
import { writeCheck } from "./statement.js";
import { asWhole } from "./whole-condition.js";

function negated(operand: Expression, operands: Operands): Piece[] {
  const { kind, text } = insideEffects(operand).first;
  return kind === "operator" || text === "."
    ? ["!(", ...operands.text(operand), ")"]
    : ["!", ...operands.text(operand, Precedence.arithmetic)];
}

/** The `a` of `!a`, where that is the standard operator. */
function valueUnderNot(node: Expression, { model }: Draft): Expression | undefined {
  const isNot = node.kind === "prefix" && node.operator.text === "!" && model.symbols.named("!").length === 0;
  return isNot ? node.operand : undefined;
}

export function writeCondition(assertion: Assertion, operand: Expression, wanted: boolean): void {
  const { draft } = assertion;
  const bare = insideParentheses(operand);
  if (booleanOf(bare) === !wanted) return writeFailure(assertion);
  const operands = new Operands(assertion);
  if (booleanOf(bare) === wanted) return writeCheck(assertion, operands, asWhole(["true"], draft));
  const form = conditionForm(operand, draft.unit);
  // The macro mistakes `!(!x)` for `!x`.
  const needsComparison =
    form === "compared" ||
    isHiddenByComment(operand, textAfter(operand, assertion), draft.unit) ||
    (!wanted && withoutNot(bare) !== bare);
  const negatedValue = form === "compared" && !operands.isOpaque ? valueUnderNot(bare, draft) : undefined;
  if (negatedValue)
    return writeCheck(assertion, operands, [
      ...operands.text(negatedValue, Precedence.comparison),
      ` == ${!wanted}`,
    ]);
  if (form === "compared-optional" || (needsComparison && !operands.isOpaque))
    return writeCheck(assertion, operands, [
      ...operands.text(operand, Precedence.comparison),
      ` == ${wanted}`,
    ]);
  const plain = wanted ? operands.text(operand) : negated(operand, operands);
  writeCheck(assertion, operands, form === "whole" && !operands.isOpaque ? asWhole(plain, draft) : plain);
}

export const boolean = callRule({
  id: "boolean",
  summary: "Turns XCTAssert, XCTAssertTrue and XCTAssertFalse into #expect.",
  example: inTest(
    "XCTAssertTrue(cart.isOpen)\nXCTAssertFalse(total > 0 || cart.isPaid)",
    "#expect(cart.isOpen)\n#expect(!(total > 0 || cart.isPaid))",
  ),
  calls: { XCTAssert: true, XCTAssertTrue: true, XCTAssertFalse: false },
  rewrite(call, wanted, draft) {
    const assertion = readAssertion(call, draft);
    const [operand] = assertion.operands;
    if (operand) writeCondition(assertion, operand, wanted);
    else keepWithoutValue(assertion);
  },
});
