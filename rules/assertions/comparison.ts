import { labelled } from "../../src/syntax/calls.js";
import { inTest } from "../example.js";
import { callRule } from "../rule.js";
import { readAssertion } from "./assertion.js";
import { Operands } from "./operands.js";
import { comparesWrongly, isHeavyLiteral } from "./pitfalls.js";
import { writeCheck } from "./statement.js";

export const COMPARISONS: Readonly<Record<string, string>> = {
  XCTAssertEqual: "==",
  XCTAssertNotEqual: "!=",
  XCTAssertIdentical: "===",
  XCTAssertNotIdentical: "!==",
  XCTAssertGreaterThan: ">",
  XCTAssertGreaterThanOrEqual: ">=",
  XCTAssertLessThan: "<",
  XCTAssertLessThanOrEqual: "<=",
};

export const comparison = callRule({
  id: "comparison",
  summary: "Turns a two-sided assertion into #expect with an operator.",
  example: inTest(
    'XCTAssertEqual(total, 3)\nXCTAssertLessThan(count, limit, "too many")',
    '#expect(total == 3)\n#expect(count < limit, "too many")',
  ),
  calls: COMPARISONS,
  unless: (call) => !!labelled(call, "accuracy"),
  rewrite(call, operator, draft) {
    const assertion = readAssertion(call, draft);
    const [left, right] = assertion.operands;
    if (!left || !right)
      return draft.keep("unknown-api", `calls ${call.name.text} with too few values`, call.name);
    const operands = new Operands(assertion);
    const condition = operands.binary(left, operator, right);
    if (isHeavyLiteral(left) || isHeavyLiteral(right))
      return writeCheck(assertion, operands, operands.viaLocal("matches", condition));
    const mustStayWhole = !operands.isOpaque && comparesWrongly(left, right, draft);
    writeCheck(assertion, operands, mustStayWhole ? ["Bool(", ...condition, ")"] : condition);
  },
});
