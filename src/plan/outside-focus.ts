/** A check of single files drafts only its focus, and so does not know which of the other tests move. */
import type { Analysis } from "../analysis/analysis.js";
import { blocker, type Blocker, type Blockers } from "../analysis/reasons.js";
import { usedIn } from "../analysis/units/focus.js";
import type { Unit } from "../analysis/units/units.js";
import { conflictsIn } from "./conflicts.js";
import { crossingHelpers } from "./crossing-helpers.js";
import type { Plan } from "./plan.js";
import { enclosingHost, sidesOf } from "./sides.js";
import type { Twins } from "./twins.js";

function outsideFocus({ graph, index: { focus } }: Analysis): Unit[] {
  return focus ? graph.units.filter((unit) => !focus.has(unit) && unit.role !== "manifest") : [];
}

/** Adds the blockers, and returns the units that are left as they are. */
export function guardOutsideFocus(analysis: Analysis, blockers: Blockers): Unit[] {
  const units = outsideFocus(analysis);
  for (const test of units.filter(({ role }) => role === "test"))
    blockers.set(test, blocker("outside-paths", "is outside the given paths", test.head.keyword));
  return units;
}

/**
 * Whether a plan of the whole group could keep other tests of the focus than `plan`, or for other reasons. The other
 * tests can do so only through a conflict, and the most conflicts arise if all of them both move and stay.
 */
export function dependsOnOthers(analysis: Analysis, plan: Plan, initial: Blockers, twins: Twins): boolean {
  const { focus } = analysis.index;
  if (!focus) return false;
  const own = new Set<Blocker>(initial.values());
  const hasConflict = (unit: Unit): boolean => {
    const cause = plan.kept.get(unit)?.fact;
    return !!cause && !own.has(cause) && cause.rule !== "whole-class";
  };
  if ([...focus].some(hasConflict) || crossingHelpers(analysis, plan).some((unit) => focus.has(unit)))
    return true;
  // A helper that no test reaches goes with the last test of its target.
  const open = [...outsideFocus(analysis), ...[...plan.unused].filter((unit) => !enclosingHost(unit))];
  const sides = sidesOf(analysis, [...plan.moved, ...open], [...plan.anchors, ...open], (unit) =>
    plan.kept.has(unit),
  );
  const used = usedIn(focus, analysis.graph);
  return [...conflictsIn(analysis, sides, twins).blockers.keys()].some((unit) => used.has(unit));
}
