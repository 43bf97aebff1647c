/** What is true of the code whichever tests move. Rules read it, and never resolve a name themselves. */
import type { RewriteOptions } from "../base/options.js";
import type { Workspace } from "../base/workspace.js";
import type { Token } from "../syntax/tree.js";
import { callbackChecksIn, type CallbackCheck } from "./effects/callback-checks.js";
import { Effects } from "./effects/effects.js";
import { registeringUnits, type Registering } from "./effects/registering.js";
import { Footprints } from "./footprint/index.js";
import { factsIn, type Graph, type Trace } from "./graph/graph.js";
import { isAdopted } from "./libraries/adopted.js";
import { adoptLibraryCalls } from "./libraries/calls.js";
import { ForeignHelpers } from "./libraries/foreign-helpers.js";
import { MainActorNeeds } from "./main-actor.js";
import { Scheduling } from "./scheduling.js";
import { SourceLocations } from "./source-locations.js";
import { servesBoth, testingCheckIn } from "./testing-use.js";
import type { Index } from "./units/index.js";
import type { Unit } from "./units/units.js";

export interface Analysis {
  readonly index: Index;
  readonly graph: Graph;
  readonly workspace: Workspace;
  readonly options: RewriteOptions;
  /** The units that use XCTest, or reach one that does. Any other serves both libraries as it is. */
  readonly bound: ReadonlySet<Unit>;
  /** The units that reach a check of Swift Testing's, with the nearest. */
  readonly testingChecks: ReadonlyMap<Unit, Trace<Token>>;
  /** Those of them that an XCTest test can really run. */
  readonly checksUnderXCTest: ReadonlyMap<Unit, Trace<Token>>;
  readonly effects: Effects;
  readonly locations: SourceLocations;
  readonly footprints: Footprints;
  readonly mainActor: MainActorNeeds;
  readonly scheduling: Scheduling;
  readonly callbackChecks: ReadonlyMap<Unit, readonly CallbackCheck[]>;
  /** The units that reach one of those checks. */
  readonly checkingInCallbacks: ReadonlySet<Unit>;
  readonly foreign: ForeignHelpers;
  /** The units whose expectations are registered while the test runs. */
  readonly registering: Registering;
}

/** The units on the way from a test of one library to these checks, each with the nearest. */
export function checksRunBy(
  role: "test" | "swift-test",
  checks: readonly (readonly [Unit, Token])[],
  graph: Graph,
): Map<Unit, Trace<Token>> {
  const run = graph.reach(checks.length > 0 ? graph.units.filter((unit) => unit.role === role) : []);
  return graph.spread(
    checks.filter(([unit]) => run.has(unit)),
    (unit) => run.has(unit) && !servesBoth(unit),
  );
}

export function analyse(index: Index, workspace: Workspace, options: RewriteOptions): Analysis {
  const foreign = new ForeignHelpers(workspace, options);
  const footprints = new Footprints(index.modules, index.libraries);
  const graph = adoptLibraryCalls(index.graph, workspace, options, foreign, footprints);
  const effects = new Effects(graph);
  const usesXCTest = (unit: Unit): boolean =>
    (unit.symbols.some((token) => isAdopted(token) || !foreign.isSafe(token, unit.file)) ||
      effects.waiting.changes(unit) ||
      unit.references.some(({ mayBeXCTest }) => mayBeXCTest)) &&
    !servesBoth(unit);
  const bound = graph.reaching(graph.units.filter(usesXCTest), (unit) => !servesBoth(unit));
  const checks = factsIn(graph.units, (unit) => (servesBoth(unit) ? undefined : testingCheckIn(unit)));

  const callbackChecks = callbackChecksIn(graph, index.focus, footprints);
  const checkingInCallbacks = graph.reaching(callbackChecks.keys());
  return {
    index,
    graph,
    workspace,
    options,
    bound,
    testingChecks: graph.spread(checks, (unit) => !servesBoth(unit)),
    checksUnderXCTest: checksRunBy("test", checks, graph),
    effects,
    foreign,
    locations: new SourceLocations(bound),
    footprints,
    mainActor: new MainActorNeeds(graph, effects, footprints, options),
    scheduling: new Scheduling(workspace, options, footprints, checkingInCallbacks),
    callbackChecks,
    checkingInCallbacks,
    registering: registeringUnits(graph),
  };
}
