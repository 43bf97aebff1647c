/** Hands the calls of well-known libraries to the rules that translate them. */
import type { RewriteOptions } from "../../base/options.js";
import type { Workspace } from "../../base/workspace.js";
import type { Footprints } from "../footprint/index.js";
import { Graph } from "../graph/graph.js";
import { adoptTrapChecks } from "./exit-tests.js";
import type { ForeignHelpers } from "./foreign-helpers.js";
import { adoptNimbleChecks } from "./nimble/index.js";
import { adoptHangs } from "./promise-kit.js";
import { adoptRecordedElements } from "./recorded-elements.js";
import { adoptEventComparisons } from "./rx-events.js";
import { adoptVaporCalls } from "./vapor.js";

/**  Returns the graph as it is afterwards. What a `@Test` reaches already is left as it is. */
export function adoptLibraryCalls(
  graph: Graph,
  workspace: Workspace,
  options: RewriteOptions,
  foreign: ForeignHelpers,
  footprints: Footprints,
): Graph {
  const migrated = graph.reach(graph.units.filter(({ role }) => role === "swift-test"));
  const units = graph.units.filter((unit) => !migrated.has(unit));
  const references = units.map((unit) => unit.references);
  adoptTrapChecks(units, workspace, footprints);
  adoptNimbleChecks(units, foreign, options);
  adoptVaporCalls(units);
  adoptHangs(units);
  adoptRecordedElements(units);
  adoptEventComparisons(units);
  // Where a library's source is in reach, an adopted call led into it.
  return units.every((unit, index) => unit.references === references[index]) ? graph : new Graph(graph.units);
}
