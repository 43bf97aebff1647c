import { labelled } from "../../src/syntax/calls.js";
import { comparisonOverload } from "../../src/rewrite/support/assertions.js";
import { useFunction } from "../../src/rewrite/support/naming.js";
import { locationArgument } from "../helpers/location-argument.js";
import { argumentList } from "./arguments.js";
import { inTest } from "../example.js";
import { callRule } from "../rule.js";
import { readAssertion, type Assertion } from "./assertion.js";
import { Operands } from "./operands.js";
import { comparesWrongly, erasesOneSide, isHeavy } from "./pitfalls.js";
import { halts, place, writeCheck } from "./statement.js";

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

/** A generic function types its operands as XCTest did. It cannot stop the test, or await. */
function writeAsFunction(assertion: Assertion, operator: string): boolean {
  const { call, draft, operands, message, location, hasOuterTry } = assertion;
  if (hasOuterTry || call.name.text.endsWith("Identical") || draft.unmarked.size > 0 || halts(assertion))
    return false;
  const wanted = call.name.text.replace("XCTAssert", "expect");
  const name = useFunction(comparisonOverload(wanted, operator, false), wanted, draft);
  const values = [...operands, ...(message ? [message] : [])].map((from) => ({ pieces: [from], from }));
  const at = { pieces: locationArgument(location, draft), from: location.file ?? location.line };
  place(assertion, [[name, ...argumentList(draft.file, call, [...values, at])]], true);
  return true;
}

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
    const heavy = isHeavy([left, right]);
    if ((heavy || erasesOneSide(left, right, draft)) && writeAsFunction(assertion, operator)) return;
    const operands = new Operands(assertion);
    const condition = operands.binary(left, operator, right);
    if (heavy) return writeCheck(assertion, operands, operands.viaLocal("matches", condition));
    const mustStayWhole = !operands.isOpaque && comparesWrongly(left, right, draft);
    writeCheck(assertion, operands, mustStayWhole ? ["Bool(", ...condition, ")"] : condition);
  },
});
