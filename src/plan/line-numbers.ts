/** Nothing moves in a file whose line numbers matter, since the rewrite of any test could change them. */
import type { Analysis } from "../analysis/analysis.js";
import { lineNumberCauseIn } from "../analysis/line-numbers.js";
import type { Blockers } from "../analysis/reasons.js";
import type { Unit } from "../analysis/units/units.js";

/** Adds the blockers, and returns the units that must stay as they are. */
export function guardLineNumbers({ index, bound }: Analysis, blockers: Blockers): Unit[] {
  const mayChange = (unit: Unit): boolean => unit.role === "test" || bound.has(unit);
  return index.modules
    .flatMap(({ files }) => files)
    .flatMap((file) => {
      const isConcerned = file.units.some((unit) => mayChange(unit) && index.focus?.has(unit) !== false);
      const cause = isConcerned && lineNumberCauseIn(file, bound);
      if (!cause) return [];
      for (const unit of file.units.filter(mayChange)) blockers.set(unit, cause);
      return file.units;
    });
}
