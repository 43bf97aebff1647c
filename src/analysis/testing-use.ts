/** Where code already checks through Swift Testing. */
import { wordsOf, type Unit } from "./units/units.js";
import { findToken, words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";

const CHECK_WORDS = words("#expect #require Issue withKnownIssue");

function isCheck({ kind, text, next, previous }: Token): boolean {
  return (
    kind === "macro" ||
    (text === "Issue" && next.next.text === "record") ||
    (text === "withKnownIssue" && previous.text !== "func")
  );
}

export function testingCheckIn(unit: Unit): Token | undefined {
  return unit.file.imports.has("Testing") || unit.file.module.symbols.own.imports.has("Testing")
    ? wordsOf(unit, CHECK_WORDS).find(isCheck)
    : undefined;
}

const crossing = new WeakSet<Unit>();

/** Takes these helpers to serve both libraries from now on. */
export function letCross(helpers: readonly Unit[]): void {
  for (const helper of helpers) crossing.add(helper);
}

export function isLetCross(unit: Unit): boolean {
  return crossing.has(unit);
}

/** A helper that asks which library is running, or reports to both, already serves both. */
export function servesBoth(unit: Unit): boolean {
  if (crossing.has(unit)) return true;
  if (unit.role !== "member" || !unit.file.module.symbols.own.imports.has("Testing")) return false;
  const asks = findToken(unit.span, ({ text, next }) => text === "Test" && next.next.text === "current");
  return (
    !!asks ||
    (!!testingCheckIn(unit) &&
      unit.symbols.some(({ text }) => /^XCT(?:Fail|Assert)/.test(text)) &&
      !unit.block?.type.superclass &&
      unit.block?.type.role !== "suite")
  );
}
