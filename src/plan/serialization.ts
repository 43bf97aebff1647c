/** Which suites must run one test at a time, and which must also keep clear of each other. */
import { groupBy, Multimap } from "../model/multimap.js";
import { familyOf, ownerOf, type Module, type NamedType, type Unit } from "../model/units.js";
import { tokensIn } from "../syntax/tokens.js";
import type { Analysis } from "./analysis.js";
import { readersOf } from "./library-state.js";
import { statesWrittenBy, type State } from "./state-uses.js";

export interface Serialization {
  /** Whether it goes under the serialized parent, with other suites. */
  readonly isShared: boolean;
  /** Completes "CartTests …". */
  readonly evidence: string;
  /** Other targets whose tests use the same state. SwiftPM runs them all in one process. */
  readonly otherTargets: readonly string[];
}

class Readers {
  private readonly byWord = new Map<Module, Multimap<string, Unit>>();

  constructor(private readonly analysis: Analysis) {}

  of(state: State): Unit[] {
    if (state.kind === "declared") return [state.unit];
    return this.analysis.index.modules.flatMap((module) => {
      const names =
        state.kind === "process"
          ? state.readers
          : readersOf(state.word, module.known, this.analysis.index.libraries);
      return [...names].flatMap((name) => this.unitsNaming(module).get(name));
    });
  }

  private unitsNaming(module: Module): Multimap<string, Unit> {
    const cached = this.byWord.get(module);
    if (cached) return cached;
    const units = new Multimap<string, Unit>();
    for (const unit of module.units) {
      const members = tokensIn(
        unit.span,
        ({ previous, next, kind }) => kind === "word" && (previous.text === "." || next.text === ":"),
      );
      for (const word of new Set([...unit.foreign, ...members].map(({ text }) => text)))
        units.add(word, unit);
    }
    this.byWord.set(module, units);
    return units;
  }
}

function suitesRunning(tests: readonly Unit[]): NamedType[] {
  const owners = new Set(tests.flatMap((test) => ownerOf(test) ?? []));
  return [...new Set([...owners].flatMap(familyOf))];
}

export function serializationOf(analysis: Analysis): Map<NamedType, Serialization> {
  const { graph, index, options } = analysis;
  const result = new Map<NamedType, Serialization>();
  const add = (suites: readonly NamedType[], evidence: (suite: NamedType) => string): void => {
    const byModule = groupBy(suites, ({ module }) => module);
    for (const suite of suites) {
      const isShared = byModule.get(suite.module).length > 1;
      const otherTargets = [...byModule.entries()].flatMap(([module]) =>
        module === suite.module ? [] : module.name,
      );
      if (!result.get(suite)?.isShared)
        result.set(suite, { isShared, evidence: evidence(suite), otherTargets });
    }
  };

  for (const module of index.modules) {
    const requests = new Map(
      options.isolationRequests
        .filter(
          ({ need, target }) => need === "serialized" && module.targets.some(({ name }) => name === target),
        )
        .map(({ suite, evidence }) => [suite, evidence]),
    );
    add(
      index.suites.filter((suite) => suite.module === module && requests.has(suite.name)),
      ({ name }) => `needs it in a run (${requests.get(name)})`,
    );
  }
  if (options.serialized === "always") add(index.suites, () => "is covered by --serialized always");
  if (options.serialized !== "auto") return result;

  const readers = new Readers(analysis);
  const writes = graph.units.flatMap((unit) => statesWrittenBy(unit).map((state) => ({ unit, state })));
  const testsReaching = (units: readonly Unit[]): Unit[] =>
    [...graph.reaching(units)].filter(({ role }) => role === "test" || role === "swift-test");
  for (const [, group] of groupBy(writes, ({ state }) =>
    state.kind === "declared" ? state.unit : state.name,
  ).entries()) {
    const state = group[0]?.state;
    // Class-level set-up runs once, before any test that could see its writes.
    const writers = testsReaching(
      group
        .map(({ unit }) => unit)
        .filter((unit) => !(unit.role === "set-up" && unit.isStatic && state?.kind === "declared")),
    );
    if (!state || writers.length === 0) continue;
    const users = [...new Set([...writers, ...testsReaching(readers.of(state))])];
    const [suites, writing] = [suitesRunning(users), new Set(suitesRunning(writers))];
    if (users.length > 1 || suites.length > 1)
      add(suites, (suite) => `${writing.has(suite) ? "changes" : "depends on"} ${state.name}`);
  }
  return result;
}
