/** Puts an assertion's translation in its place, with whatever that place demands. */
import { replace, type Piece } from "../../src/edit/edits.js";
import { indentUnit, separatorAt } from "../../src/edit/layout.js";
import { concatMap } from "../../src/lists.js";
import { testingName } from "../../src/rewrite/vocabulary.js";
import { indentationAt, isFirstOnLine } from "../../src/syntax/lines.js";
import { locationArgument } from "../helpers/location-argument.js";
import { newCall, type NewArgument } from "./arguments.js";
import { isReturned, isWholeStatement, type Assertion } from "./assertion.js";
import { isInAssertion } from "./closure-effects.js";
import { commentFor } from "./comment.js";
import type { Operands } from "./operands.js";

/** The message and the place, which every Swift Testing check takes last. */
export function trailingArguments({ message, location, draft }: Assertion): NewArgument[] {
  return [
    { pieces: commentFor(message, draft), from: message },
    { pieces: locationArgument(location, draft), from: location.file ?? location.line },
  ];
}

export function halts({ call, draft }: Assertion): boolean {
  const answer = draft.analysis.effects.haltsAt(call.name, draft.unit);
  draft.addsThrows ||= answer;
  return answer;
}

/** `#expect`, or `try #require` under `continueAfterFailure = false`. */
export function macroName(assertion: Assertion): string {
  return halts(assertion) ? "try #require" : "#expect";
}

function joined(statements: readonly (readonly Piece[])[], separator: string): readonly Piece[] {
  return concatMap(statements, (statement) => [separator, ...statement]).slice(1);
}

/** Replaces the assertion with statements. `isVoid` says that they are one expression that returns nothing. */
export function place(
  assertion: Assertion,
  statements: readonly (readonly Piece[])[],
  isVoid: boolean,
): void {
  const { draft, whole, call } = assertion;
  if (isReturned(assertion) && !isVoid) {
    const start = whole.first.previous;
    draft.edit(
      replace(
        { start: start.start, end: whole.end },
        ...joined([...statements, ["return"]], separatorAt(draft.file, start)),
      ),
    );
  } else if (isVoid || isWholeStatement(assertion)) {
    const only = statements.length === 1 ? statements[0] : undefined;
    draft.edit(replace(whole, ...(only ?? joined(statements, separatorAt(draft.file, whole)))));
  } else {
    draft.keep("macro-limit", `uses ${call.name.text} inside an expression`, call.name);
  }
}

/** XCTest recorded an operand's error and went on. Where an error would not fail the test, so must we. */
function recordingErrors(assertion: Assertion, statements: readonly (readonly Piece[])[]): Piece[] {
  const { draft, whole, location } = assertion;
  const place = locationArgument(location, draft);
  const record = [
    `${testingName(draft.module, "Issue")}.record(error`,
    ...(place ? [", ", ...place] : []),
    ")",
  ];
  const start = whole.first.statement ?? whole;
  if (!isFirstOnLine(draft.file.text, start.start))
    return ["do { ", ...joined(statements, "; "), " } catch { ", ...record, " }"];
  const add = indentUnit(draft.file);
  const outer = `\n${indentationAt(draft.file.text, whole.start)}`;
  const deeper = joined(statements, outer).map((piece) =>
    typeof piece === "string"
      ? piece.replaceAll("\n", `\n${add}`)
      : { ...piece, shift: { ...piece.shift, add: add + (piece.shift?.add ?? "") } },
  );
  return [`do {${outer}${add}`, ...deeper, `${outer}} catch {${outer}${add}`, ...record, `${outer}}`];
}

/** The operand of another assertion ends up in a closure, which the error would not leave. */
function errorEndsTest(assertion: Assertion): boolean {
  const { draft, call } = assertion;
  const isOperand = isInAssertion(call.name, draft) && !isWholeStatement(assertion);
  return !isOperand && draft.analysis.effects.errorEndsTestAt(call.name, draft.unit);
}

/** Writes `#expect(condition)`, with the assertion's message and place. */
export function writeCheck(assertion: Assertion, operands: Operands, condition: readonly Piece[]): void {
  const { draft, call, whole } = assertion;
  const check = newCall(draft.file, whole, macroName(assertion), call, [
    { pieces: [operands.effects, ...condition] },
    ...trailingArguments(assertion),
  ]);
  const statements = [...operands.prelude, check];
  if (operands.throws && !errorEndsTest(assertion))
    return place(assertion, [recordingErrors(assertion, statements)], false);
  draft.addsThrows ||= operands.throws;
  place(assertion, statements, statements.length === 1);
}
