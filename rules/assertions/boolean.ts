import type { Piece } from "../../src/edit/edits.js";
import type { Scope } from "../../src/model/inference.js";
import {
  binaryOperators,
  Precedence,
  precedenceOf,
  precedenceOfOperator,
  withoutEffects,
  withoutNegation,
  withoutParentheses,
} from "../../src/syntax/expressions.js";
import { span } from "../../src/syntax/tokens.js";
import type { Span } from "../../src/syntax/tree.js";
import { inTest } from "../example.js";
import { callRule } from "../rule.js";
import { keepWithoutValue, readAssertion } from "./assertion.js";
import { joinsCollections } from "./concatenation.js";
import { writeFailure } from "./fail.js";
import { mayPassForOptional } from "./optional-conditions.js";
import { endsInLineComment } from "./line-comment.js";
import { Operands } from "./operands.js";
import { comparesWrongly, expandsWrongly } from "./pitfalls.js";
import { writeCheck } from "./statement.js";
import { asWhole } from "./whole-condition.js";

function isWrongComparison(expression: Span, scope: Scope): boolean {
  const value = withoutNegation(expression);
  if (precedenceOf(value) !== Precedence.comparison) return false;
  const operator = binaryOperators(value).find(
    (token) => precedenceOfOperator(token) === Precedence.comparison,
  );
  if (!operator) return false;
  const [left, right] = [span(value.first, operator.previous), span(operator.next, value.last)];
  return comparesWrongly(left, right, scope) || joinsCollections(left, right, scope);
}

function isLiteral({ first, last }: Span): boolean {
  return first === last && (first.text === "true" || first.text === "false");
}

function negated(operand: Span, operands: Operands): Piece[] {
  const value = withoutEffects(operand);
  const isPrefixed = value.first.kind === "operator" || value.first.text === ".";
  return isPrefixed
    ? ["!(", ...operands.text(operand), ")"]
    : ["!", ...operands.text(operand, Precedence.arithmetic)];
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
    if (!operand) return keepWithoutValue(assertion);
    const bare = withoutParentheses(operand);
    const literal = isLiteral(bare) ? bare.first.text === "true" : undefined;
    if (literal === !wanted) return writeFailure(assertion);

    const operands = new Operands(assertion);
    // `#expect(true)` warns that it always passes.
    if (literal !== undefined) return writeCheck(assertion, operands, asWhole(["true"], draft));
    const plain = wanted ? operands.text(operand) : negated(operand, operands);
    const isOptional = mayPassForOptional(operand, draft);
    if (operands.isOpaque && !isOptional) return writeCheck(assertion, operands, plain);
    // The macro mistakes `!(!x)` for `!x`.
    if (
      isOptional ||
      expandsWrongly(operand, draft) ||
      endsInLineComment(operand, assertion) ||
      (!wanted && bare.first.text === "!" && precedenceOf(bare) === Precedence.primary)
    ) {
      return writeCheck(assertion, operands, [
        ...operands.text(operand, Precedence.comparison),
        ` == ${wanted}`,
      ]);
    }
    writeCheck(
      assertion,
      operands,
      isWrongComparison(operand, draft) || isLiteral(withoutNegation(operand))
        ? asWhole(plain, draft)
        : plain,
    );
  },
});
