/** Tests that a target which is no test target compiles too, as an executable that lists them by name does. */
import type { Unit } from "../analysis/units/units.js";
import type { Analysis } from "../analysis/analysis.js";
import { blocker, type Blockers } from "../analysis/reasons.js";
import type { Target } from "../base/workspace.js";

export function otherRunnersIn({ graph, workspace }: Analysis): Target[] {
  const testFiles = new Set(
    graph.units.filter(({ role }) => role === "test").map(({ file }) => file.source.path),
  );
  const isInTestTarget = (path: string): boolean =>
    workspace.targets.some(({ kind, files }) => kind !== "library" && files.includes(path));
  return workspace.targets.filter(
    ({ kind, files }) => kind === "library" && files.some((it) => testFiles.has(it) && isInTestTarget(it)),
  );
}

/** Such a runner knows only XCTest. Adds the blockers, and returns the units that must stay as they are for it. */
export function guardOtherRunners(analysis: Analysis, blockers: Blockers): Unit[] {
  const { graph, bound } = analysis;
  return otherRunnersIn(analysis).flatMap(({ name, files }) => {
    const compiled = new Set(files);
    const units = graph.units.filter(({ file }) => compiled.has(file.source.path));
    const reason = `is also compiled by ${name}, which runs only XCTest`;
    for (const unit of units.filter((one) => one.role === "test" || bound.has(one)))
      blockers.set(unit, blocker("other-runner", reason, unit.head.keyword));
    return units;
  });
}
