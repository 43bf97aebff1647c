/** Who reaches whom. Every walk takes time in proportion to the part of the graph that it visits. */
import { concatMap, Multimap } from "./multimap.js";
import type { Reference, Unit } from "./units.js";

/** How a fact got to a unit: from `origin`, by way of `through`, which the unit uses directly. */
export interface Trace<Fact> {
  readonly fact: Fact;
  readonly origin: Unit;
  readonly through: Unit | undefined;
}

function groupsOf(unit: Unit): (readonly Unit[])[] {
  return [...unit.references.map(({ targets }) => targets), ...unit.implied];
}

export class Graph {
  private readonly groupsHolding = new Multimap<Unit, readonly Unit[]>();
  private readonly users = new Multimap<readonly Unit[], Unit>();
  private readonly references = new Multimap<readonly Unit[], Reference>();

  constructor(readonly units: readonly Unit[]) {
    for (const unit of units) {
      for (const reference of unit.references) this.references.add(reference.targets, reference);
      for (const group of groupsOf(unit)) {
        if (group.length === 0) continue;
        if (!this.users.has(group)) for (const member of group) this.groupsHolding.add(member, group);
        this.users.add(group, unit);
      }
    }
  }

  referencesTo(unit: Unit): readonly Reference[] {
    const lists = this.groupsHolding.get(unit).map((group) => this.references.get(group));
    // A list that many units share is not copied for each.
    return lists.length > 1 ? concatMap(lists, (list) => list) : (lists[0] ?? []);
  }

  /** Adds `roots` and all that they reach to `reached`. */
  reach(roots: Iterable<Unit>, reached = new Set<Unit>()): Set<Unit> {
    const seen = new Set<readonly Unit[]>();
    const queue = [...roots].filter((root) => !reached.has(root));
    for (const root of queue) reached.add(root);
    for (const unit of queue) {
      for (const group of groupsOf(unit)) {
        if (seen.has(group)) continue;
        seen.add(group);
        for (const next of group) {
          if (reached.has(next)) continue;
          reached.add(next);
          queue.push(next);
        }
      }
    }
    return reached;
  }

  /** Gives each unit the nearest of the `facts` that it reaches, by way of units that `passes` allows. */
  spread<Fact>(
    facts: Iterable<readonly [Unit, Fact]>,
    passes: (unit: Unit) => boolean = () => true,
  ): Map<Unit, Trace<Fact>> {
    const traces = new Map<Unit, Trace<Fact>>();
    for (const [origin, fact] of facts)
      if (!traces.has(origin)) traces.set(origin, { fact, origin, through: undefined });
    const seen = new Set<readonly Unit[]>();
    for (const [unit, { fact, origin }] of traces) {
      for (const group of this.groupsHolding.get(unit)) {
        if (seen.has(group)) continue;
        seen.add(group);
        for (const user of this.users.get(group)) {
          if (!traces.has(user) && passes(user)) traces.set(user, { fact, origin, through: unit });
        }
      }
    }
    return traces;
  }

  /** The units that are among `units` or reach one of them. */
  reaching(units: Iterable<Unit>, passes?: (unit: Unit) => boolean): Set<Unit> {
    return new Set(
      this.spread(
        [...units].map((unit) => [unit, true] as const),
        passes,
      ).keys(),
    );
  }
}

/** The first fact that `find` sees in each unit that has one. */
export function factsIn<Fact>(units: Iterable<Unit>, find: (unit: Unit) => Fact | undefined): [Unit, Fact][] {
  const facts: [Unit, Fact][] = [];
  for (const unit of units) {
    const fact = find(unit);
    if (fact !== undefined) facts.push([unit, fact]);
  }
  return facts;
}
