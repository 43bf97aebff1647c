/** Decides, for each test, whether it moves. Keeping spreads until nothing more has to stay. */
import type { Trace } from "../analysis/graph/graph.js";
import type { NamedType, Unit } from "../analysis/units/units.js";
import type { Analysis } from "../analysis/analysis.js";
import { conflictsIn } from "./conflicts.js";
import type { Blocker, Blockers } from "../analysis/reasons.js";
import { sidesOf, type Sides } from "./sides.js";
import { renameableName, type Twins } from "./twins.js";
import { wholeClassBlockers } from "./whole-classes.js";

export interface Plan extends Sides {
  readonly moved: ReadonlySet<Unit>;
  /** Each unit that cannot move, with the nearest cause. */
  readonly kept: ReadonlyMap<Unit, Trace<Blocker>>;
  /** The new names of helpers: a twin's, or one in place of a name that begins with `XCT`. */
  readonly renamed: ReadonlyMap<Unit, string>;
  /** The mocks and other types that each side gets its own copy of. */
  readonly copied: ReadonlySet<NamedType>;
}

function renamesIn(
  { bound }: Analysis,
  { moving, staying }: Sides,
  twins: Twins,
  copied: ReadonlySet<NamedType>,
): Map<Unit, string> {
  const renamed = new Map<Unit, string>();
  for (const unit of moving) {
    if (!bound.has(unit) || renamed.has(unit) || !renameableName(unit)) continue;
    const isCopied = copied.has(twins.copyableTypeAround(unit) as NamedType);
    const needsName =
      (staying.has(unit) && !isCopied) || unit.name.startsWith("XCT") || twins.existingTwinOf(unit);
    if (!needsName || !twins.canRename(unit)) continue;
    for (const member of twins.familyOf(unit))
      if (moving.has(member)) renamed.set(member, twins.nameFor(unit));
  }
  return renamed;
}

/** `pinned` units must stay as they are for reasons outside the graph. */
export function makePlan(analysis: Analysis, initial: Blockers, pinned: readonly Unit[], twins: Twins): Plan {
  const { graph } = analysis;
  const tests = graph.units.filter(({ role }) => role === "test");
  const blockers = new Map(initial);
  for (;;) {
    const kept = graph.spread(blockers);
    const classmates = wholeClassBlockers(analysis, (unit) => kept.has(unit));
    for (const [unit, cause] of classmates) blockers.set(unit, cause);
    if (classmates.length > 0) continue;
    const moved = tests.filter((test) => !kept.has(test));
    const sides = sidesOf(analysis, moved, pinned, (unit) => kept.has(unit));
    const { blockers: found, copied } = conflictsIn(analysis, sides, twins);
    const conflicts = [...found].filter(([unit]) => !blockers.has(unit));
    if (conflicts.length === 0)
      return {
        ...sides,
        moved: new Set(moved),
        kept,
        copied,
        renamed: renamesIn(analysis, sides, twins, copied),
      };
    for (const [unit, cause] of conflicts) blockers.set(unit, cause);
  }
}
