import { convertedChecksIn, waits, type Expectation } from "../../src/analysis/libraries/nimble/checks.js";
import {
  dependsOnOrder,
  mayHideNil,
  meaningOf,
  optionalityOf,
  type MatcherMeaning,
} from "../../src/analysis/libraries/nimble/matchers.js";
import type { Draft } from "../../src/rule-api/draft.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { swiftName } from "../../src/rule-api/vocabulary.js";
import { isAwait, Precedence } from "../../src/syntax/expressions.js";
import { findToken } from "../../src/syntax/tokens.js";
import { argumentList } from "../assertions/arguments.js";
import type { Assertion } from "../assertions/assertion.js";
import { writeCondition } from "../assertions/boolean.js";
import { writeComparison } from "../assertions/comparison.js";
import { writeFailure } from "../assertions/fail.js";
import { writeNilCheck } from "../assertions/nil.js";
import { writeNoThrow } from "../assertions/no-throw.js";
import { Operands } from "../assertions/operands.js";
import { performing } from "../assertions/performing.js";
import { macroName, placeDiscarding, trailingArguments, writeCheck } from "../assertions/statement.js";
import { writeThrows } from "../assertions/throws-error.js";
import { asWhole } from "../assertions/whole-condition.js";
import { inTest } from "../example.js";
import { asAssertion } from "./assertion.js";
import { conditionOf, holds, isExact } from "./conditions.js";
import { withNimble } from "./example.js";

const MIRRORED: Readonly<Record<string, string>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

function writeErrorCheck(
  assertion: Assertion,
  { subject, isNegated }: Expectation,
  { argument, handler }: Extract<MatcherMeaning, { kind: "throws" }>,
): void {
  const { draft, call } = assertion;
  const awaits = !!findToken(subject, isAwait);
  if (subject.kind !== "closure" && !argument && !awaits)
    return isNegated ? writeNoThrow(assertion, subject) : writeThrows({ ...assertion, handler }, subject);
  const anyError = isNegated
    ? `${swiftName(draft, "Never")}.self`
    : `(any ${swiftName(draft, "Error")}).self`;
  const args = argumentList(draft.file, call, [
    { pieces: ["throws: ", argument ?? anyError] },
    ...trailingArguments(assertion).map(({ pieces }) => ({ pieces })),
  ]);
  const macro = (isNegated ? "#expect" : macroName(assertion)).replace("#", awaits ? "await #" : "#");
  placeDiscarding(assertion, [
    macro,
    ...args,
    " ",
    ...(subject.kind === "closure" ? [subject] : performing(assertion, subject, 32)),
  ]);
}

function write(expectation: Expectation, draft: Draft): void {
  const { unit } = draft;
  const { subject, isNegated } = expectation;
  const assertion = asAssertion(expectation, draft);
  const meaning = meaningOf(expectation, unit) as MatcherMeaning;
  if (meaning.kind === "throws") return writeErrorCheck(assertion, expectation, meaning);
  if (meaning.kind === "nil" && !mayHideNil(subject, unit, draft.analysis.workspace))
    return writeNilCheck(assertion, subject, isNegated ? "!=" : "==");
  if (meaning.kind === "boolean" && optionalityOf(subject, unit) === "never")
    return writeCondition(assertion, subject, meaning.wanted !== isNegated);
  if (meaning.kind === "comparison") {
    const { operator, expected } = meaning;
    const isSwapped = dependsOnOrder(expectation, unit);
    const [left, sign, right] = isSwapped
      ? [expected, MIRRORED[operator] ?? operator, subject]
      : [subject, operator, expected];
    const pair = { ...assertion, operands: [left, right] };
    if (isExact(subject, meaning, unit)) return writeComparison(pair, left, sign, right);
    if (isSwapped) {
      const operands = new Operands(pair);
      return writeCheck(pair, operands, holds(operands.text(left), sign, operands.text(right), draft));
    }
  }
  const operands = new Operands(assertion);
  const { pieces, isFragile } = conditionOf(
    expectation,
    meaning,
    operands.text(subject, Precedence.arithmetic),
    draft,
  );
  writeCheck(assertion, operands, isFragile && !operands.isOpaque ? asWhole(pieces, draft) : pieces);
}

export const nimbleMatcher: BodyRule = {
  id: "nimble-matcher",
  summary:
    "Turns Nimble's matchers, operators and fail into #expect and Issue.record, where Nimble would not report to Swift Testing or --nimble convert asks for it.",

  example: withNimble(
    inTest(
      'let total = 3\nlet coupon: String? = "tea"\nexpect(total).to(beGreaterThan(2))\nexpect(coupon).toNot(equal("jam"))',
      'let total = 3\nlet coupon: String? = "tea"\n#expect(total > 2)\n#expect(coupon != nil && coupon != "jam")',
    ),
  ),
  rewrite(draft) {
    for (const check of convertedChecksIn(draft.unit)) {
      if (waits(check) || !draft.symbols.has(check.name)) continue;
      draft.claim(check.name);
      if (check.kind === "expect") write(check, draft);
      else writeFailure(asAssertion(check, draft));
    }
  },
};
