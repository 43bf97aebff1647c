/** Gathers everything that stops a unit from moving, before keeping is spread. */
import { manifestBlockers } from "../../rules/files/manifests.js";
import { unresolvedClash } from "../../rules/files/name-clash.js";
import { helperBlocker, isInProtocol, protocolBlocker } from "../../rules/helpers/helper-protocol.js";
import { lineDistanceBlocker } from "../../rules/helpers/line-distance.js";
import { relaunchBlockers } from "../../rules/helpers/relaunch.js";
import { namespaceBlocker, staysOnTestCase } from "../../rules/helpers/test-case-namespace.js";
import { ambiguityIn } from "../../rules/helpers/twin.js";
import { SUITE_RULES } from "../../rules/suite-rules.js";
import { outgrowsHalf } from "../../rules/suites/earlier-half.js";
import { concatMap, NONE } from "../base/lists.js";
import { factsIn } from "../analysis/graph/graph.js";
import { ownTests } from "../analysis/units/suites.js";
import { declarationOf, hostOf, lineageOf, type Unit } from "../analysis/units/units.js";
import type { KeepRequest } from "../base/outcome.js";
import { earlierHalfOf } from "../plan/counterparts.js";
import { keepCommentOn } from "../plan/hazards.js";
import { blocker, type Blocker, type Blockers } from "../analysis/reasons.js";
import { orderBlockers } from "../plan/test-order.js";
import { servesBoth, testingCheckIn } from "../analysis/testing-use.js";
import { threadHazardIn } from "../plan/thread-hazards.js";
import type { Twins } from "../plan/twins.js";
import type { Drafted } from "../rule-api/suite-draft.js";
import { supportBlocker } from "../rule-api/support/taken-names.js";

function outsidePaths(unit: Unit, context: Drafted, twins: Twins): Blocker | undefined {
  const { analysis } = context;
  if (outgrowsHalf(unit, context))
    return blocker("outside-paths", "needs a new half of a class outside the given paths", unit.head.keyword);
  const host = hostOf(unit);
  if (
    unit.file.isWritable ||
    (!host && !analysis.bound.has(unit)) ||
    (unit.heads && !host && unit.symbols.length === 0)
  )
    return undefined;
  const isDone =
    host?.role === "test-case"
      ? isInProtocol(unit) || staysOnTestCase(unit, analysis)
      : host
        ? unit.role !== "test" && !!earlierHalfOf(host)
        : !!twins.existingTwinOf(unit);
  return isDone ? undefined : blocker("outside-paths", "is outside the given paths", unit.head.keyword);
}

function ownBlocker(unit: Unit, context: Drafted, twins: Twins): Blocker | undefined {
  const { analysis } = context;
  const draft = context.draftIfAny(unit);
  const host = hostOf(unit);
  const isMixed =
    unit.role !== "swift-test" &&
    (analysis.checksUnderXCTest.has(unit) || analysis.bound.has(unit)) &&
    !servesBoth(unit);
  const check = isMixed ? testingCheckIn(unit) : undefined;
  const wouldChange = !!host || (analysis.bound.has(unit) && (!unit.heads || unit.symbols.length > 0));
  if (unit.file.isInUITests && wouldChange)
    return blocker("ui-test", "is in a UI test target", unit.head.keyword);
  return (
    (unit.role === "test" || unit.heads?.type.role === "suite" ? keepCommentOn(unit) : undefined) ??
    analysis.foreign.knownBlockerIn(unit) ??
    draft?.blocker ??
    threadHazardIn(unit, analysis) ??
    analysis.foreign.suspectIn(unit) ??
    ambiguityIn(unit, twins, analysis.bound) ??
    (host?.role === "test-case" && unit.block ? helperBlocker(unit, analysis) : undefined) ??
    namespaceBlocker(unit, analysis) ??
    (check && blocker("mixed-libraries", `uses ${check.text}, which XCTest does not see`, check)) ??
    protocolBlocker(unit, draft?.state) ??
    lineDistanceBlocker(unit, context) ??
    (draft?.support.length ? supportBlocker(draft.support, unit) : undefined) ??
    outsidePaths(unit, context, twins)
  );
}

function* requested(
  { analysis: { index } }: Drafted,
  requests: readonly KeepRequest[],
): Generator<[Unit, Blocker]> {
  for (const { target, suite: suiteName, name, ...cause } of requests) {
    for (const suite of index.suites.filter(
      (one) =>
        one.name === (suiteName ?? one.name) && one.module.targets.some((other) => other.name === target),
    )) {
      const units = name
        ? lineageOf(suite)
            .flatMap(ownTests)
            .filter((test) => test.name === name)
        : [declarationOf(suite)?.header];
      for (const unit of units) if (unit) yield [unit, { ...cause, at: unit.head.keyword }];
    }
  }
}

export function blockersOf(context: Drafted, twins: Twins, requests: readonly KeepRequest[]): Blockers {
  const { graph, index } = context.analysis;
  const isDrafted = (unit: Unit): boolean => index.focus?.has(unit) !== false;
  const suites = index.suites.filter(({ blocks }) => blocks.some(({ header }) => isDrafted(header)));
  const own = factsIn(graph.units.filter(isDrafted), (unit) => ownBlocker(unit, context, twins));
  const checks = concatMap(suites, (suite) =>
    concatMap(SUITE_RULES, (rule) => (rule.check ? [...rule.check(suite, context)] : NONE)),
  );
  const files = index.modules.flatMap((module) => [
    ...manifestBlockers(module),
    ...module.files.flatMap(unresolvedClash),
  ]);
  const isWhole = ([, { rule }]: readonly [Unit, Blocker]): boolean =>
    rule === "keep-comment" || rule === "ui-test";
  const all = [
    ...own,
    ...requested(context, requests),
    ...checks,
    ...files,
    ...orderBlockers(context.analysis),
    ...relaunchBlockers(context.analysis),
  ];
  const blockers: Blockers = new Map();
  for (const [unit, cause] of [...all.filter(isWhole), ...all])
    if (!blockers.has(unit)) blockers.set(unit, cause);
  return blockers;
}
