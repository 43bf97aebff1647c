/** Finds what both sides need and cannot both have. */
import {
  declarationOf,
  describe,
  hostOf,
  isStored,
  membersOf,
  rootOf,
  type NamedType,
  type Unit,
} from "../model/units.js";
import type { Analysis } from "./analysis.js";
import { blocker, type Blockers } from "./reasons.js";
import { enclosingHost, type Sides } from "./sides.js";
import type { Twins } from "./twins.js";

/** A split may copy this many characters of shared members, or twice the size of the tests that it moves. */
const COPY_ALLOWANCE = 1000;

function size(units: readonly Unit[]): number {
  return units.reduce((sum, { statement }) => sum + statement.end - statement.start, 0);
}

/** Whether code outside the class and its relatives names this member, or extends this nested type. */
export function isUsedFromOutside(member: Unit, suite: NamedType, { graph }: Analysis): boolean {
  if (member.heads && member.heads.type.blocks.length > 1) return true;
  return graph.referencesTo(member).some(({ from }) => {
    const host = enclosingHost(from);
    return !host || rootOf(host) !== rootOf(suite);
  });
}

function whyUnsplittable(
  suite: NamedType,
  analysis: Analysis,
  { moving, staying }: Sides,
): string | undefined {
  const members = membersOf(suite).filter((unit) => moving.has(unit));
  if (suite.outer) return "is nested in another type, and some of its tests stay";
  const pinned = members.find((unit) => {
    const cannotShare =
      analysis.bound.has(unit) ||
      (isStored(unit) && unit.head.keyword.text === "var") ||
      (!!unit.heads && unit.isPrivate);
    return cannotShare && isUsedFromOutside(unit, suite, analysis);
  });
  if (pinned) return `has tests that stay, and ${describe(pinned)} is used outside it`;
  const shared = members.filter((unit) => staying.has(unit) && (!unit.heads || unit.isPrivate));
  const isWorthIt =
    suite.subclasses.length > 0 ||
    size(shared) <= Math.max(COPY_ALLOWANCE, 2 * size(members.filter(({ role }) => role === "test")));
  return isWorthIt ? undefined : "shares too much with its tests that stay";
}

function unitConflict(unit: Unit, analysis: Analysis, sides: Sides, twins: Twins): string | undefined {
  const host = hostOf(unit);
  if (!analysis.bound.has(unit)) return undefined;
  if (host?.role === "suite" && !sides.movingSuites.has(host))
    return "belongs to a class that stays in XCTest";
  if (
    !sides.staying.has(unit) ||
    (host && unit.heads?.type.role !== "other") ||
    (unit.heads && unit.symbols.length === 0)
  )
    return undefined;
  const isClear = (one: Unit): boolean =>
    analysis.graph
      .referencesTo(one)
      .every(
        ({ isLoose, targets, call, from }) =>
          !sides.moving.has(from) ||
          !isLoose ||
          (!!call &&
            targets.every((target) => twins.familyOf(one).includes(target)) &&
            !from.file.module.known.libraries.some(
              ({ functions, module }) => module !== one.file.module.name && functions.has(one.name),
            )),
      );
  return twins.canRename(unit) && twins.familyOf(unit).every(isClear)
    ? undefined
    : "is also needed as it is by code that stays";
}

export function conflictsIn(analysis: Analysis, sides: Sides, twins: Twins): Blockers {
  const found: Blockers = new Map();
  for (const unit of sides.moving) {
    const reason =
      unit.role === "test" && sides.staying.has(unit)
        ? "is called or overridden by code that stays"
        : unitConflict(unit, analysis, sides, twins);
    if (reason) found.set(unit, blocker("shared-helper", reason, unit.head.keyword));
  }
  for (const suite of sides.movingSuites) {
    const header = declarationOf(suite)?.header;
    const reason = sides.stayingSuites.has(suite) ? whyUnsplittable(suite, analysis, sides) : undefined;
    if (header && reason) found.set(header, blocker("shared-class", reason, header.head.keyword));
  }
  return found;
}
