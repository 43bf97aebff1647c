/** Writes a comparison as a call of a generic function, which types its operands as XCTest did. */
import { appended } from "../../src/base/lists.js";
import { comparisonOverload, requiredComparison } from "../../src/rule-api/support/assertions.js";
import { useFunction } from "../../src/rule-api/support/naming.js";
import { findToken } from "../../src/syntax/tokens.js";
import { locationArgument } from "../helpers/location-argument.js";
import { newCall } from "./arguments.js";
import type { Assertion } from "./assertion.js";
import { halts, place } from "./statement.js";

export const COMPARISON_NAMES: Readonly<Record<string, string>> = {
  "==": "Equal",
  "!=": "NotEqual",
  ">": "GreaterThan",
  ">=": "GreaterThanOrEqual",
  "<": "LessThan",
  "<=": "LessThanOrEqual",
};

/** Says whether it could. The function cannot await, and the one with an accuracy cannot stop the test. */
export function writeAsFunction(assertion: Assertion, operator: string): boolean {
  const { call, draft, whole, operands, accuracy, message, location, hasOuterTry } = assertion;
  if (!(operator in COMPARISON_NAMES) || findToken(whole, (token) => draft.unmarked.has(token))) return false;
  const stops = halts(assertion);
  if (stops && accuracy) return false;
  const wanted = accuracy
    ? `expect${operator === "==" ? "" : "Not"}Close`
    : (stops ? "require" : "expect") + COMPARISON_NAMES[operator];
  const part = stops
    ? requiredComparison(wanted, operator)
    : comparisonOverload(wanted, operator, !!accuracy);
  const mark = !stops && whole.kind === "try" ? whole.mark : "";
  const name = (stops || hasOuterTry ? `try${mark} ` : "") + useFunction(part, wanted, draft);
  draft.functionCalls = appended(draft.functionCalls, whole);
  place(
    assertion,
    [
      newCall(draft.file, whole, name, call, [
        ...operands.map((from) => ({ pieces: [from], from })),
        { pieces: accuracy && ["accuracy: ", accuracy], from: accuracy },
        { pieces: message && [message], from: message },
        { pieces: locationArgument(location, draft), from: location.file ?? location.line },
      ]),
    ],
    true,
  );
  return true;
}
