/** Which functions must register their expectations while the test runs, as XCTest's test case did. */
import { sharedFilter } from "../../base/caches.js";
import { within } from "../../base/ranges.js";
import type { Graph } from "../graph/graph.js";
import { referencesIn, type Unit } from "../units/units.js";
import { nodeAt } from "../../syntax/node-lookup.js";
import { calledName, callTaking } from "../../syntax/node-queries.js";
import { callableAround } from "../../syntax/scopes.js";
import { findToken, isKeyword, words } from "../../syntax/tokens.js";
import type { Block, Token } from "../../syntax/tree.js";
import { isAwaited } from "./awaited.js";
import { expectationsOf, surelyFollows, type Creation } from "./expectations.js";

const RETURN = words("return");

export interface Registering {
  /** Their expectations go into a list, for `waitForExpectations` to find, or for the test's end to check. */
  readonly all: ReadonlySet<Unit>;
  /** Those of them with an expectation that a test may never wait for. XCTest fails such a test. */
  readonly mayGoUnwaited: ReadonlySet<Unit>;
}

function makesTracked(unit: Unit): boolean {
  return expectationsOf(unit).creations.some(({ isTracked }) => isTracked);
}

function waitsForAll(unit: Unit): boolean {
  return expectationsOf(unit).waits.some(({ kind }) => kind === "all");
}

function alwaysRuns({ owner, first }: Block): boolean {
  const closure = nodeAt(first);
  const caller = closure?.kind === "closure" ? calledName(callTaking(closure)) : "";
  return owner?.kind === "defer" || caller === "withExtendedLifetime";
}

function mayMissWait({ call, node, wait, isTracked }: Creation, unit: Unit, graph: Graph): boolean {
  if (!isTracked) return false;
  if (!wait) return !isAwaited(node, unit, graph);
  if (wait.call.start < call.start) return false;
  if (!surelyFollows(call.name, wait.call.name, alwaysRuns)) return true;
  const isQuietReturn = (token: Token): boolean =>
    isKeyword(token, "return") &&
    token.statement !== wait.call.name.statement &&
    callableAround(token) === callableAround(call.name) &&
    !!token.statement &&
    !findToken(token.statement.parent, ({ text }) => text === "XCTFail");
  return unit.file.source.words
    .named(RETURN, { start: call.end, end: wait.call.name.start })
    .some(isQuietReturn);
}

/** Whether the text alone says which expectations each `waitForExpectations` is for. */
function isSelfContained(unit: Unit, waitersAmong: (units: readonly Unit[]) => readonly Unit[]): boolean {
  const { creations, waits } = expectationsOf(unit);
  const waitsForAny = waits.filter(({ kind }) => kind === "all").map(({ call }) => call);
  const isInterrupted = ({ call: { start }, wait }: Creation): boolean =>
    !wait ||
    within(waitsForAny, { start: start + 1, end: wait.call.start }).length > 0 ||
    referencesIn(unit, { start, end: wait.call.start }).some(
      ({ targets }) => waitersAmong(targets).length > 0,
    );
  return (
    !creations.some((creation) => creation.isTracked && isInterrupted(creation)) &&
    waits.every((wait) => wait.kind !== "all" || wait.creations.length > 0)
  );
}

export function registeringUnits(graph: Graph): Registering {
  const involved = graph.units.filter((unit) => makesTracked(unit) || waitsForAll(unit));
  const makers = involved.filter(makesTracked);
  const waiters = graph.reaching(involved.filter(waitsForAll));
  const waitersAmong = sharedFilter((unit: Unit) => waiters.has(unit));
  const isOpen = (unit: Unit): boolean =>
    expectationsOf(unit).creations.some((one) => mayMissWait(one, unit, graph));
  const doubtful = new Set(makers.filter(isOpen));
  let all = new Set<Unit>();
  for (
    let open = new Set(involved.filter((unit) => doubtful.has(unit) || !isSelfContained(unit, waitersAmong)));
    ;
  ) {
    const tests = [...graph.reaching(open)].filter((unit) => unit.role === "test" && waiters.has(unit));
    const reached = graph.reach(tests);
    const next = new Set(
      involved.filter(
        (unit) => reached.has(unit) || doubtful.has(unit) || (waitsForAll(unit) && open.has(unit)),
      ),
    );
    if (next.size === all.size) break;
    all = next;
    open = new Set([...open, ...next]);
  }
  const unswept = graph.reach(
    [...graph.reaching(doubtful)].filter((unit) => unit.role === "test" && !waiters.has(unit)),
  );
  const isMissed = (unit: Unit): boolean =>
    unswept.has(unit) ||
    expectationsOf(unit).creations.some((one) => one.wait && mayMissWait(one, unit, graph));
  return { all, mayGoUnwaited: new Set([...doubtful].filter(isMissed)) };
}
