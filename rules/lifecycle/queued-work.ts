/**
 * XCTest ran a synchronous set-up and its test in one go, so what the set-up put on the main queue waited until the test
 * did. Swift Testing lets it run in between.
 */
import type { Analysis } from "../../src/analysis/analysis.js";
import { runsAtOnce } from "../../src/analysis/effects/closures.js";
import { expectationsOf } from "../../src/analysis/effects/expectations.js";
import type { QueuedWork } from "../../src/analysis/footprint/queued-work.js";
import { addedAwaitsIn } from "../../src/analysis/libraries/adopted.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { lineageOf, membersOf, type NamedType, type Unit } from "../../src/analysis/units/units.js";
import { nameUsesIn } from "../../src/syntax/name-uses.js";
import { isWritten } from "../../src/syntax/queued-code.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import type { Token } from "../../src/syntax/tree.js";

const ADVICE = "Make the object in the test instead of in set-up, or wait for that work before you check.";

/** Where the main queue gets to run in either library. */
function firstWaitIn(unit: Unit, { effects: { waiting } }: Analysis): number {
  const waits = [
    ...expectationsOf(unit).waits.map(({ call }) => call.name),
    ...addedAwaitsIn(unit),
    ...waiting.spins.get(unit).map(({ name }) => name),
    ...unit.references
      .filter(({ targets }) => waiting.becomingAsync(targets).length > 0)
      .map(({ token }) => token),
  ];
  return waits.reduce((first, { start }) => Math.min(first, start), unit.span.end);
}

/** The first name before any wait, in `unit` or a helper that it calls, for which the order matters. */
function earlyUseIn(unit: Unit, work: QueuedWork, analysis: Analysis, seen: Set<Unit>): Blocker | undefined {
  const body = seen.has(unit) ? undefined : bodyOf(unit.statement);
  if (!body) return undefined;
  seen.add(unit);
  const end = firstWaitIn(unit, analysis);
  const isEarly = (token: Token): boolean => token.start < end && runsAtOnce(token, unit);
  for (const { token, name, isLocal } of nameUsesIn(body)) {
    const origin = isLocal
      ? undefined
      : (work.changing(name) ?? (isWritten(token) ? work.reading(name) : undefined));
    const reason = `uses ${name} before the work that ${origin?.path} has queued, which would now run first`;
    if (origin && isEarly(token)) return blocker("lifecycle", reason, token, ADVICE);
  }
  for (const { token, targets, isLoose } of unit.references.filter((one) => isEarly(one.token))) {
    for (const helper of isLoose ? [] : targets.filter(({ role }) => role === "member")) {
      const cause = earlyUseIn(helper, work, analysis, seen);
      if (cause) return { ...cause, at: token };
    }
  }
  return undefined;
}

export function* queuedWorkBlockers(suite: NamedType, analysis: Analysis): Generator<[Unit, Blocker]> {
  const members = lineageOf(suite)
    .flatMap(membersOf)
    .filter(({ isStatic, function: view }) => !isStatic && !view?.async);
  const [hooks = [], tests = []] = ["set-up", "test"].map((role) =>
    members.filter((unit) => unit.role === role),
  );
  const work = hooks.length > 0 && tests.length > 0 && analysis.footprints.workQueuedBy(hooks, suite);
  if (!work || work.isEmpty) return;
  for (const test of tests) {
    const cause = earlyUseIn(test, work, analysis, new Set());
    if (cause) yield [test, cause];
  }
}
