/** The part of a group that a check of single files has to work out. */
import type { SwiftSymbol } from "../../semantic/symbols.js";
import type { Graph } from "../graph/graph.js";
import { librariesOf } from "../libraries/foreign-helpers.js";
import { isTestingSuite } from "./roles.js";
import { membersOf, ownerOf, type NamedType, type Unit } from "./units.js";

export interface Narrowing {
  /** The files that are checked. */
  readonly paths: ReadonlySet<string>;
  /** The suites of other files that may bear on them. */
  readonly suites: ReadonlySet<SwiftSymbol>;
}

/** The outermost suite, of either library, that `unit` stands in. */
export function suiteAround(unit: Unit): NamedType | undefined {
  let suite: NamedType | undefined;
  for (let type = ownerOf(unit); type; type = type.outer)
    if (type.role === "suite" || isTestingSuite(type)) suite = type;
  return suite;
}

/**
 * Whether its names are left unresolved. The hooks of related classes change together, and which of a library's calls
 * are translated shows in the footprint of the whole target, so neither is skipped.
 */
export function isSkipped(unit: Unit, { paths, suites }: Narrowing): boolean {
  const suite = unit.heads ? undefined : suiteAround(unit);
  if (!suite || suites.has(suite.symbol) || paths.has(unit.file.source.path)) return false;
  const isAlone = suite.subclasses.length === 0 && (!suite.superclass || unit.role === "test");
  return isAlone && librariesOf(unit.file).length === 0;
}

/** What the tests of a focus run. A base class is in the focus with all its helpers, of which they may use few. */
export function usedIn(focus: ReadonlySet<Unit>, graph: Graph): Set<Unit> {
  return graph.reach([...focus].filter(({ role, heads }) => role === "test" || heads?.type.role === "suite"));
}

/** The code of the checked files, the code that uses it, and all that those reach. A suite is in or out as a whole. */
export function focusIn(graph: Graph, { paths }: Narrowing): Set<Unit> {
  const focus = graph.reach(graph.reaching(graph.units.filter(({ file }) => paths.has(file.source.path))));
  const suites = new Set<NamedType>();
  for (const unit of focus) {
    const suite = unit.heads?.type.role === "suite" ? unit.heads.type : suiteAround(unit);
    if (!suite || suites.has(suite)) continue;
    suites.add(suite);
    graph.reach([...suite.blocks.map(({ header }) => header), ...membersOf(suite)], focus);
  }
  return focus;
}
