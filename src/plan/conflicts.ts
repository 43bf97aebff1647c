/** Finds what both sides need and cannot both have. */
import {
  declarationOf,
  describe,
  hostOf,
  isInSuite,
  isStored,
  lineageOf,
  membersOf,
  rootOf,
  type NamedType,
  type Reference,
  type TypeBlock,
  type Unit,
} from "../analysis/units/units.js";
import { isRequiredTest, suiteBehind } from "../analysis/units/roles.js";
import { holdsOnlyLists } from "../analysis/units/suites.js";
import type { Analysis } from "../analysis/analysis.js";
import { counterpartBlock, hasCounterpart, TWIN_SUFFIX } from "./counterparts.js";
import { mayDifferAsCopy } from "./exposed-members.js";
import { stringsNaming } from "./name-strings.js";
import { ownNameIn } from "./own-name.js";
import { blocker, type Blockers } from "../analysis/reasons.js";
import { enclosingHost, type Sides } from "./sides.js";
import { callsEitherHalf, needsXCTestHalf } from "./suite-mentions.js";
import type { Twins } from "./twins.js";

/** A split may copy this many characters of shared members, or twice the size of the tests that it moves. */
const COPY_ALLOWANCE = 1000;

function size(units: readonly Unit[]): number {
  return units.reduce((sum, { statement }) => sum + statement.end - statement.start, 0);
}

function usesFromOutside(member: Unit, suite: NamedType, { graph }: Analysis): Reference[] {
  return graph.referencesTo(member).filter(({ from }) => {
    const host = enclosingHost(from);
    return !host || rootOf(host) !== rootOf(suite);
  });
}

function isExtended({ heads }: Unit): boolean {
  return !!heads && heads.type.blocks.length > 1;
}

/** Whether code outside the class and its relatives names this member, or extends this nested type. */
export function isUsedFromOutside(member: Unit, suite: NamedType, analysis: Analysis): boolean {
  return isExtended(member) || usesFromOutside(member, suite, analysis).length > 0;
}

/** The same, where that code would go on naming the XCTest half even once it has moved. */
export function isHeldFromOutside(member: Unit, suite: NamedType, analysis: Analysis): boolean {
  return (
    isExtended(member) ||
    usesFromOutside(member, suite, analysis).some((use) => !callsEitherHalf(use, analysis.bound))
  );
}

function whyUnsplittable(
  suite: NamedType,
  analysis: Analysis,
  { moving, staying, exposed }: Sides,
): string | undefined {
  const members = membersOf(suite).filter((unit) => moving.has(unit));
  if (suite.outer) return "is nested in another type, and some of its tests stay";
  const required = membersOf(suite).find(isRequiredTest);
  if (required) return `has tests that stay, and a protocol requires ${required.name}()`;
  const pinned = members.find((unit) => {
    const cannotShare =
      analysis.bound.has(unit) ||
      (isStored(unit) && unit.head.keyword.text === "var") ||
      (!!unit.heads && unit.isPrivate);
    return exposed.has(unit)
      ? cannotShare || mayDifferAsCopy(unit)
      : cannotShare && isHeldFromOutside(unit, suite, analysis);
  });
  if (pinned) return `has tests that stay, and ${describe(pinned)} is used outside it`;
  const shared = members.filter((unit) => staying.has(unit) && (!unit.heads || unit.isPrivate));
  const isWorthIt =
    suite.subclasses.length > 0 ||
    size(shared) <= Math.max(COPY_ALLOWANCE, 2 * size(members.filter(({ role }) => role === "test")));
  return isWorthIt ? undefined : "shares too much with its tests that stay";
}

/** Each side can have one of its own, with its own `where` clause. */
export function isPlainExtension({ isExtension, view, header }: TypeBlock): boolean {
  return isExtension && view.inherits.length === 0 && header.file.isWritable;
}

function canShareHeader(block: TypeBlock, { moving }: Sides): boolean {
  const isDropped = ({ from }: Reference): boolean =>
    !moving.has(from) || (!!from.heads && holdsOnlyLists(from.heads));
  return block.header.symbols.length === 0 || isPlainExtension(block) || block.type.mentions.every(isDropped);
}

function unitConflict(unit: Unit, analysis: Analysis, sides: Sides, twins: Twins): string | undefined {
  const host = hostOf(unit);
  const extended = !host && unit.block ? suiteBehind(unit.block.type) : undefined;
  if (extended && sides.stayingSuites.has(extended) && !sides.unused.has(unit))
    return "extends another module's class, which XCTest still needs";
  if (!analysis.bound.has(unit)) return undefined;
  if (host?.role === "suite" && !sides.movingSuites.has(host))
    return "belongs to a class that stays in XCTest";
  if (
    !sides.staying.has(unit) ||
    (!twins.standsAlone(unit) && unit.heads?.type.role !== "other") ||
    (unit.heads && canShareHeader(unit.heads, sides))
  )
    return undefined;
  const isClear = (one: Unit): boolean =>
    analysis.graph
      .referencesTo(one)
      .every(
        ({ isLoose, targets, isCall, from }) =>
          !sides.moving.has(from) ||
          !isLoose ||
          (isCall &&
            targets.every((target) => twins.familyOf(one).includes(target)) &&
            !from.file.module.symbols.libraries.some(
              ({ byName, name }) =>
                name !== one.file.module.name && byName.get(one.name).some(({ isFunction }) => isFunction),
            )),
      );
  return twins.canRename(unit) && twins.familyOf(unit).every(isClear)
    ? undefined
    : "is also needed as it is by code that stays";
}

/** What spells the name of a split class stays. Where that is inherited, the class stays, and its siblings move. */
function keepNamers(suite: NamedType, header: Unit, { moving }: Sides, blockers: Blockers): void {
  if (suite.subclasses.length > 0 && !membersOf(suite).some(({ role }) => role === "test")) return;
  for (const unit of lineageOf(suite).flatMap(membersOf)) {
    const token = moving.has(unit) ? ownNameIn(unit) : undefined;
    if (!token) continue;
    const [blocked, at] = hostOf(unit) === suite ? [unit, token] : [header, header.head.keyword];
    blockers.set(
      blocked,
      blocker("shared-class", `depends on the name ${suite.name}, which a split would change`, at),
    );
  }
}

/** Outside a split class, its name is not the type of a suite that moves. */
function keepTypeUsers(suite: NamedType, { moving }: Sides, blockers: Blockers): void {
  for (const mention of suite.mentions) {
    if (!moving.has(mention.from) || !needsXCTestHalf(mention, suite)) continue;
    const reason = `uses ${suite.name} as a type, and part of that class stays`;
    blockers.set(mention.from, blocker("shared-class", reason, mention.token));
  }
}

/** Code that has a type's name in a string may compare it with that of the copy, which differs. */
function keepSpellers(type: NamedType, { moving }: Sides, blockers: Blockers): void {
  const modules = new Set([type.module, ...type.mentions.map(({ from }) => from.file.module)]);
  for (const module of isInSuite(type) ? [] : modules) {
    for (const [unit, token] of stringsNaming(type.name, module)) {
      const reason = `depends on the name ${type.name}, which a copy for Swift Testing would change`;
      if (moving.has(unit)) blockers.set(unit, blocker("shared-helper", reason, token));
    }
  }
}

/** A type that both sides use, and that names a copied one, needs a copy too. */
function copyNamers(copied: Set<NamedType>, sides: Sides, twins: Twins, blockers: Blockers): void {
  for (const type of copied) {
    for (const { from } of type.mentions) {
      if (!sides.moving.has(from) || !sides.staying.has(from) || twins.canRename(from)) continue;
      const other = twins.copyableTypeAround(from);
      if (other) copied.add(other);
      else if (from.heads?.type.role === "other" && !isPlainExtension(from.heads))
        blockers.set(
          from,
          blocker("shared-helper", `names ${type.name}, which each side has its own of`, from.head.keyword),
        );
    }
  }
}

/** What an earlier run's copy lacks is added to it, unless the block that would take it has left the file. */
function keepUncopied(type: NamedType, copy: NamedType, { moving }: Sides, blockers: Blockers): void {
  for (const block of type.blocks) {
    if ((block.isExtension && block.view.inherits.length === 0) || counterpartBlock(block, copy)) continue;
    for (const unit of block.members.filter((one) => moving.has(one) && !hasCounterpart(one, copy)))
      blockers.set(
        unit,
        blocker("shared-helper", `is missing from ${copy.name}`, unit.head.keyword, "Add it there."),
      );
  }
}

function keepUnnamed({ name, blocks }: NamedType, blockers: Blockers): void {
  const reason = `needs a copy for Swift Testing, and the name ${name}${TWIN_SUFFIX} is taken`;
  for (const { header, view } of blocks) blockers.set(header, blocker("name-taken", reason, view.name.first));
}

export interface Conflicts {
  readonly blockers: Blockers;
  /** The types whose conflicts a copy solves. */
  readonly copied: ReadonlySet<NamedType>;
}

export function conflictsIn(analysis: Analysis, sides: Sides, twins: Twins): Conflicts {
  const blockers: Blockers = new Map();
  const copied = new Set<NamedType>();
  for (const unit of sides.moving) {
    const isTest = unit.role === "test" && sides.staying.has(unit);
    const reason = isTest
      ? "is called or overridden by code that stays"
      : unitConflict(unit, analysis, sides, twins);
    const type = reason || unit.heads ? twins.copyableTypeAround(unit) : undefined;
    if (
      type &&
      (reason ? !isInSuite(type) || sides.movingSuites.has(type.outer) : twins.existingCopyOf(type))
    )
      copied.add(type);
    else if (reason) blockers.set(unit, blocker("shared-helper", reason, unit.head.keyword));
  }
  copyNamers(copied, sides, twins, blockers);
  for (const type of copied) keepSpellers(type, sides, blockers);
  for (const type of copied) {
    const copy = twins.existingCopyOf(type);
    if (copy) keepUncopied(type, copy, sides, blockers);
    else if (twins.isCopyNameTaken(type)) keepUnnamed(type, blockers);
  }
  for (const suite of sides.movingSuites) {
    const header = declarationOf(suite)?.header;
    if (!header || !sides.stayingSuites.has(suite)) continue;
    const reason = whyUnsplittable(suite, analysis, sides);
    if (reason) {
      blockers.set(header, blocker("shared-class", reason, header.head.keyword));
    } else {
      keepNamers(suite, header, sides, blockers);
      keepTypeUsers(suite, sides, blockers);
    }
  }
  return { blockers, copied };
}
