import type { Piece } from "../../src/edit/edits.js";
import { ownerOf } from "../../src/model/units.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { useFunction } from "../../src/rewrite/support/naming.js";
import { IS_CLOSE } from "../../src/rewrite/support/assertions.js";
import { labelled } from "../../src/syntax/calls.js";
import { isNumberLiteral, isPath, Precedence, precedenceOf } from "../../src/syntax/expressions.js";
import type { Span } from "../../src/syntax/tree.js";
import { inTest } from "../example.js";
import { callRule } from "../rule.js";
import { writeAsFunction } from "./as-function.js";
import { readAssertion } from "./assertion.js";
import { isInFoldedBranch } from "./folded-branches.js";
import { Operands } from "./operands.js";
import { writeCheck } from "./statement.js";

function isFractionLiteral(value: Span): boolean {
  return isNumberLiteral(value) && /^(?!0x).*[.e]/.test(value.last.text);
}

/** `abs(a - b)` is exact when the numbers cannot be unsigned and cannot both be infinite. */
function canSubtract(left: Span, right: Span, accuracy: Span): boolean {
  const isSimple = (value: Span): boolean =>
    precedenceOf(value) === Precedence.primary && value.first.text !== ".";
  const isPlainAccuracy = (isNumberLiteral(accuracy) && accuracy.first.text !== "-") || isPath(accuracy);
  return (
    [left, right, accuracy].some(isFractionLiteral) &&
    isNumberLiteral(left) !== isNumberLiteral(right) &&
    [left, right, accuracy].every(isSimple) &&
    isPlainAccuracy
  );
}

/** Whether `abs` here may be the project's own. */
function hidesAbs({ known, locals, unit }: Draft): boolean {
  const owners = known.ownersOf("abs");
  if (locals?.declares("abs") || owners.has(undefined)) return true;
  for (let type = ownerOf(unit); type; type = type.outer)
    if ([...known.ancestry(type.name)].some((name) => owners.has(name))) return true;
  return false;
}

export const accuracy = callRule({
  id: "accuracy",
  summary: "Turns accuracy: into the same comparison, with each operand evaluated once.",
  example: inTest(
    "XCTAssertEqual(cart.weight, 0.3, accuracy: 0.01)",
    "#expect(abs(cart.weight - 0.3) <= 0.01)",
  ),
  calls: { XCTAssertEqual: true, XCTAssertNotEqual: false, XCTAssertEqualWithAccuracy: true },
  unless: (call) => !labelled(call, "accuracy"),
  rewrite(call, isEqual, draft) {
    const assertion = readAssertion(call, draft);
    const [left, right] = assertion.operands;
    if (!left || !right || !assertion.accuracy)
      return draft.keep("unknown-api", `calls ${call.name.text} with too few values`, call.name);
    if (isInFoldedBranch(assertion) && writeAsFunction(assertion, isEqual ? "==" : "!=")) return;
    const operands = new Operands(assertion);
    const [a, b, limit] = [
      operands.text(left),
      operands.text(right, Precedence.unknown),
      operands.text(assertion.accuracy),
    ];
    if (isEqual && canSubtract(left, right, assertion.accuracy) && !hidesAbs(draft)) {
      const difference: Piece[] = right.first.text === "-" ? [...a, " + ", right.last] : [...a, " - ", ...b];
      return writeCheck(assertion, operands, ["abs(", ...difference, ") <= ", ...limit]);
    }
    const name = useFunction(IS_CLOSE, "isClose", draft);
    writeCheck(assertion, operands, [
      `${isEqual ? "" : "!"}${name}(`,
      ...a,
      ", ",
      ...b,
      ", accuracy: ",
      ...limit,
      ")",
    ]);
  },
});
