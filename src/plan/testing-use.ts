/** Where code already checks through Swift Testing. */
import type { Unit } from "../model/units.js";
import { findToken } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";

function isCheck({ kind, text, next, previous }: Token): boolean {
  if (kind === "macro") return text === "#expect" || text === "#require";
  return (
    (text === "Issue" && next.next.text === "record") ||
    (text === "withKnownIssue" && previous.text !== "func")
  );
}

export function testingCheckIn(unit: Unit): Token | undefined {
  return unit.file.imports.has("Testing") || unit.file.module.known.own.imports.has("Testing")
    ? findToken(unit.span, isCheck)
    : undefined;
}

/** A helper that asks which library is running, or reports to both, already serves both. */
export function servesBoth(unit: Unit): boolean {
  if (unit.role !== "member" || !unit.file.module.known.own.imports.has("Testing")) return false;
  const asks = findToken(unit.span, ({ text, next }) => text === "Test" && next.next.text === "current");
  return (
    !!asks ||
    (!!testingCheckIn(unit) &&
      unit.symbols.some(({ text }) => /^XCT(?:Fail|Assert)/.test(text)) &&
      !unit.block?.type.superclass &&
      unit.block?.type.role !== "suite")
  );
}
