/** A test that expects `#line - 5` counts on the lines between, which a rewrite may add to or join. */
import { countsIn, distancesFrom, tokenAtDistance } from "../../src/analysis/line-counts.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import type { Unit } from "../../src/analysis/units/units.js";
import { EditConflict, insertBefore, render, type Edit } from "../../src/edit/edits.js";
import { finishedEdits } from "../../src/rule-api/finish.js";
import type { Drafted } from "../../src/rule-api/suite-draft.js";
import type { Token } from "../../src/syntax/tree.js";

const MARK = "\0";

function linesBetween(one: Token, other: Token, unit: Unit, edits: readonly Edit[]): number | undefined {
  const marks = [insertBefore(one, MARK), insertBefore(other, MARK)];
  try {
    const parts = render(unit.file.source.text, [...edits, ...marks], unit.span).split(MARK);
    return parts.length === 3 ? parts[1]?.split("\n").length : undefined;
  } catch (error) {
    if (error instanceof EditConflict) return undefined;
    throw error;
  }
}

function holds(macro: Token, distance: number, unit: Unit, context: Drafted): boolean {
  const meant = tokenAtDistance(macro, distance, unit);
  return (
    !!meant &&
    linesBetween(macro, meant, unit, finishedEdits(unit, context)) === linesBetween(macro, meant, unit, [])
  );
}

export function lineDistanceBlocker(unit: Unit, context: Drafted): Blocker | undefined {
  const changes = unit.role === "test" || context.analysis.bound.has(unit);
  const macro = (changes ? countsIn(unit) : []).find((token) =>
    distancesFrom(token, unit).some((distance) => !holds(token, distance, unit, context)),
  );
  return (
    macro && blocker("line-distance", "counts lines from #line, and the lines between may change", macro)
  );
}
