/** The helpers that both libraries need, and that can serve both without a twin. */
import type { Analysis } from "../analysis/analysis.js";
import { operandCount } from "../analysis/libraries/xctest.js";
import { inlinedSymbolIn } from "../analysis/units/access.js";
import { hostOf, type Unit } from "../analysis/units/units.js";
import { TWIN_SUFFIX } from "./counterparts.js";
import type { Plan } from "./plan.js";

/** A reviewer can read so many calls that differ only in a twin's suffix. */
const MOST_RENAMED_CALLS = 30;

/** Those that `plan` leaves with XCTest and that use nothing of it but what `crosses`, in their caller's own task. */
function helpersUsingOnly(crosses: (unit: Unit) => boolean, analysis: Analysis, { staying }: Plan): Unit[] {
  const { graph, bound, callbackChecks, workspace } = analysis;
  const needsXCTest = (unit: Unit): boolean =>
    !!hostOf(unit) || !crosses(unit) || unit.references.some(({ mayBeXCTest }) => mayBeXCTest);
  // A suite's own callback is wrapped in its Swift Testing half, which catches what `failTest` records.
  const unwrapped = [...callbackChecks.keys()].filter(
    (unit) => workspace.assertionsCross || hostOf(unit)?.role !== "suite",
  );
  const inCallbacks = graph.reach(unwrapped);
  const tied = graph.reaching([...bound].filter((unit) => needsXCTest(unit) || inCallbacks.has(unit)));
  return [...staying].filter((unit) => unit.role === "member" && bound.has(unit) && !tied.has(unit));
}

function renamedCallsTo(helpers: readonly Unit[], { graph }: Analysis, { renamed, moving }: Plan): number {
  const suffixed = helpers.filter((unit) => renamed.get(unit)?.endsWith(TWIN_SUFFIX));
  return new Set(suffixed.flatMap((unit) => graph.referencesTo(unit).filter(({ from }) => moving.has(from))))
    .size;
}

/** Before tools version 6.4, only an `XCTFail` can be made to report to both, and that cannot stop a test. */
function failingHelpers(analysis: Analysis, plan: Plan): Unit[] {
  if (renamedCallsTo([...plan.renamed.keys()], analysis, plan) <= MOST_RENAMED_CALLS) return [];
  const { graph, effects } = analysis;
  const onlyFails = (unit: Unit): boolean =>
    !effects.waiting.changes(unit) &&
    unit.symbols.every(
      ({ text, next, previous }) =>
        text === "XCTFail" &&
        next.text === "(" &&
        previous.text !== "." &&
        unit.file.isWritable &&
        !inlinedSymbolIn(unit),
    );
  const shared = helpersUsingOnly(onlyFails, analysis, plan).filter((unit) => plan.moving.has(unit));
  const mayHalt = graph.units.some(({ symbols }) =>
    symbols.some(({ text }) => text === "continueAfterFailure"),
  );
  const isWorthIt = !mayHalt && renamedCallsTo(shared, analysis, plan) > MOST_RENAMED_CALLS;
  return isWorthIt ? shared.filter(({ symbols }) => symbols.length > 0) : [];
}

/** From tools version 6.4 any XCTest assertion also fails a `@Test`. */
export function crossingHelpers(analysis: Analysis, plan: Plan): Unit[] {
  const onlyAsserts = ({ symbols }: Unit): boolean =>
    symbols.every(({ text }) => operandCount(text) !== undefined);
  return analysis.workspace.assertionsCross
    ? helpersUsingOnly(onlyAsserts, analysis, plan)
    : failingHelpers(analysis, plan);
}
