/** Given the tests that move, which side each other unit is needed on. */
import {
  declarationOf,
  hostOf,
  lineageOf,
  memberAround,
  membersOf,
  rootOf,
  type Module,
  type NamedType,
  type Unit,
} from "../analysis/units/units.js";
import { modifier } from "../syntax/declarations.js";
import type { Analysis } from "../analysis/analysis.js";
import { exposedMembers } from "./exposed-members.js";

export interface Sides {
  /** Needed in Swift Testing form. */
  readonly moving: ReadonlySet<Unit>;
  /** Needed as they are. A unit may be in both sets. */
  readonly staying: ReadonlySet<Unit>;
  /** The kept tests and all else that stays for its own sake, and not because something reaches it. */
  readonly anchors: readonly Unit[];
  /** Needed by no test at all. Each is in one of the two sets too. */
  readonly unused: ReadonlySet<Unit>;
  /** The suites that have a Swift Testing half, and those that have an XCTest half. */
  readonly movingSuites: ReadonlySet<NamedType>;
  readonly stayingSuites: ReadonlySet<NamedType>;
  /** The members of split classes that moving code gets from the XCTest half. */
  readonly exposed: ReadonlySet<Unit>;
}

/** The suite or `XCTestCase` extension that a unit is written inside, at any depth. */
export function enclosingHost(unit: Unit): NamedType | undefined {
  return hostOf(memberAround(unit));
}

function isExported({ head, file, block }: Unit): boolean {
  const isPublic =
    modifier(head, "public", "open") ?? (block?.isExtension ? modifier(block.view, "public") : undefined);
  return !!isPublic && file.module.targets.some(({ isProduct, kind }) => isProduct && kind === "library");
}

function suitesIn(units: ReadonlySet<Unit>, suites: readonly NamedType[]): Set<NamedType> {
  return new Set(suites.filter((suite) => units.has(declarationOf(suite)?.header as Unit)));
}

export function sidesOf(
  analysis: Analysis,
  moved: readonly Unit[],
  pinned: readonly Unit[],
  isBlocked: (unit: Unit) => boolean,
): Sides {
  const { graph, index, bound } = analysis;
  const moving = graph.reach(moved);
  const movedSet = new Set(moved);
  const kept = graph.units.filter((unit) => unit.role === "test" && !movedSet.has(unit));
  const others = graph.units.filter((unit) => unit.role === "swift-test" || isExported(unit));
  // What is not written remains as it is, even where an earlier run's twin now does its work.
  const unwritten = [...moving].filter((unit) => !unit.file.isWritable && bound.has(unit));
  const anchors = [...kept, ...pinned, ...others, ...unwritten];
  const staying = graph.reach(anchors);

  const inUse = (tests: readonly Unit[]): Set<Module> =>
    new Set(
      [...new Set(tests.map(({ file }) => file.module))].flatMap((module) => [module, ...module.supports]),
    );
  const [withMoved, withKept] = [inUse(moved), inUse(kept)];
  const isFinished = ({ file: { module } }: Unit): boolean => withMoved.has(module) && !withKept.has(module);
  const isUnused = (unit: Unit): boolean =>
    !moving.has(unit) && !staying.has(unit) && unit.role !== "manifest";

  // Code that no test reaches goes the way of what is around it: first whole classes, then members.
  const idle = index.suites.flatMap((suite) => declarationOf(suite)?.header ?? []).filter(isUnused);
  const follows = (header: Unit): boolean => {
    const root = header.heads && declarationOf(rootOf(header.heads.type))?.header;
    return !isBlocked(header) && (isFinished(header) || (!!root && moving.has(root) && !staying.has(root)));
  };
  const following = new Set(idle.filter(follows));
  graph.reach(
    idle.filter((header) => !following.has(header)),
    staying,
  );
  graph.reach(following, moving);

  const movingSuites = suitesIn(moving, index.suites);
  const stayingSuites = suitesIn(staying, index.suites);
  const goes = (unit: Unit): boolean => {
    const host = enclosingHost(unit);
    if (isBlocked(unit)) return false;
    return host?.role === "suite" ? movingSuites.has(host) && !stayingSuites.has(host) : isFinished(unit);
  };
  const unused = graph.units.filter(
    (unit) => isUnused(unit) && (!unit.heads || unit.heads.type.role === "other"),
  );
  // A library may find such a type by itself, as Quick does a configuration. What that runs must stay as it is.
  const fixed = graph.reach(unused.filter((unit) => unit.heads && isBlocked(unit)));
  // A base class's twin gets all that it can, so that subclasses which move later find what they need.
  const spare = [...movingSuites]
    .filter((suite) => stayingSuites.has(suite) && suite.subclasses.length > 0)
    .flatMap(membersOf)
    .filter((unit) => unit.role === "member" && !isBlocked(unit));
  graph.reach([...unused.filter((unit) => goes(unit) && !fixed.has(unit)), ...spare], moving);
  // A helper that only such code calls has gone with it, and needs no twin.
  const hasGone = (unit: Unit): boolean => moving.has(unit) && unit.file.isWritable && !enclosingHost(unit);
  graph.reach(
    unused.filter((unit) => !goes(unit) && !hasGone(unit)),
    staying,
  );

  for (const suite of index.suites) {
    const isHeld =
      suite.blocks.some(({ header }) => !header.file.isWritable) ||
      membersOf(suite).some((unit) => staying.has(unit) && bound.has(unit));
    if (isHeld || !movingSuites.has(suite)) lineageOf(suite).forEach((type) => stayingSuites.add(type));
  }
  const split = [...movingSuites].filter((suite) => stayingSuites.has(suite));
  const exposed = exposedMembers(split, analysis, moving, staying);
  return { moving, staying, anchors, unused: new Set(unused), movingSuites, stayingSuites, exposed };
}
