/**
 * What some tests can really run. The graph links `till.ring()` to every `ring` where the type of `till` is unknown,
 * but tests that never name one of their own types have no value of it, and so cannot call its members.
 */
import { Multimap } from "./multimap.js";
import { declarationOf, ownerOf, type Unit } from "./units.js";

/** The header that must be reached before a name alone can stand for `member`. */
function gateOf(member: Unit): Unit | undefined {
  const owner = ownerOf(member);
  const declaration = owner && declarationOf(owner);
  return declaration?.view.keyword.text === "protocol" ? undefined : declaration?.header;
}

export function unitsRunBy(tests: readonly Unit[]): ReadonlySet<Unit> {
  const run = new Set(tests);
  const waiting = new Multimap<Unit, Unit>();
  const [followed, guessed] = [new Set<readonly Unit[]>(), new Set<readonly Unit[]>()];
  const follow = (targets: readonly Unit[], isLoose: boolean): void => {
    const seen = isLoose ? guessed : followed;
    if (seen.has(targets)) return;
    seen.add(targets);
    for (const target of targets) {
      const gate = isLoose ? gateOf(target) : undefined;
      if (gate && !run.has(gate)) waiting.add(gate, target);
      else run.add(target);
    }
  };
  for (const unit of run) {
    for (const { targets, isLoose } of unit.references) follow(targets, isLoose);
    for (const targets of unit.implied) follow(targets, false);
    for (const member of waiting.get(unit)) run.add(member);
  }
  return run;
}
