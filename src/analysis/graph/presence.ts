/**
 * Where the type of `till` is unknown, `till.ring()` is linked to every `ring`. But a value can be of one of the tests'
 * own types only where some declaration brings that type in. So a link is dropped if neither the code itself nor the
 * signatures that it leans on lead to the member's type.
 */
import { compactMap, concatMap, NONE } from "../../base/lists.js";
import { cached, stored } from "../../base/caches.js";
import { groupBy, Multimap } from "../../base/multimap.js";
import {
  declarationOf,
  ownerOf,
  type Module,
  type NamedType,
  type Reference,
  type Unit,
} from "../units/units.js";

/** Past so many declarations, any type is taken to be present. */
const MOST_DECLARATIONS = 2000;

/** The type that must be present before a name alone can stand for `member`. */
function gateOf(member: Unit): NamedType | undefined {
  const owner = ownerOf(member);
  return owner?.role === "other" && declarationOf(owner) ? owner : undefined;
}

/** What follows this offset in the unit is a body, which adds nothing to the type of a use. */
function signatureEnd({ function: view, variable, statement, span }: Unit): number {
  return ((view || variable?.isComputed) && statement.blocks.at(-1)?.start) || span.end;
}

/** A list of targets, sorted by whether they need their type to be present. */
interface Sorted {
  readonly open: readonly Unit[];
  readonly gated: Multimap<NamedType, Unit>;
  readonly hasGates: boolean;
}

function sorted(targets: readonly Unit[]): Sorted {
  const gated = targets.filter(gateOf);
  return {
    open: targets.filter((target) => !gateOf(target)),
    gated: groupBy(gated, (target) => gateOf(target) as NamedType),
    hasGates: gated.length > 0,
  };
}

function headersAround(unit: Unit): Unit[] {
  const headers: Unit[] = [];
  for (let type = ownerOf(unit); type; type = type.outer) {
    const declaration = declarationOf(type);
    if (declaration) headers.push(declaration.header);
  }
  return unit.block ? [unit.block.header, ...headers] : headers;
}

class Presence {
  private readonly sortings = new Map<readonly Unit[], Sorted>();
  private readonly leanedOn = new Map<Unit, readonly Unit[]>();
  private readonly guesses: Multimap<Unit, Reference>;
  /**
   * A value of another module's type can come from anywhere, with the protocols that the tests give it and what their
   * subscripts return. So can a suite, since naming one links to nothing.
   */
  private readonly everywhere: ReadonlySet<NamedType> | undefined;

  constructor(modules: readonly Module[], guesses: readonly Reference[]) {
    this.guesses = groupBy(guesses, ({ from }) => from);
    const types = modules.flatMap((module) => [...module.types.values()]);
    const extended = types.filter((type) => !declarationOf(type));
    const protocols = [...extended, ...types.filter(({ role }) => role === "suite")].flatMap(({ parents }) =>
      parents.filter(({ role }) => role === "other").flatMap((parent) => declarationOf(parent)?.header ?? []),
    );
    this.everywhere = this.typesBehind(
      [...concatMap(extended, ({ implicit }) => implicit), ...protocols],
      NONE,
    );
  }

  /** The references of `unit` without the members of absent types. */
  narrowed(unit: Unit): readonly Reference[] {
    const { references } = unit;
    const { everywhere } = this;
    const unsure = references.filter(({ isLoose, targets }) => isLoose && this.sorted(targets).hasGates);
    if (unsure.length === 0 || !everywhere) return references;
    const sure = concatMap([...references, ...this.guesses.get(unit)], ({ isLoose, targets }) =>
      isLoose ? this.sorted(targets).open : targets,
    );
    const lists = [...new Set(unsure.map(({ targets }) => this.sorted(targets)))];
    const present = this.typesBehind([...sure, ...headersAround(unit)], lists, everywhere);
    if (!present) return references;
    return compactMap(references, (reference) => {
      if (!reference.isLoose) return reference;
      const { open, gated, hasGates } = this.sorted(reference.targets);
      if (!hasGates) return reference;
      const found = concatMap([...present], (type) => gated.get(type));
      const targets = found.length > 0 ? [...open, ...found] : open;
      if (targets.length === reference.targets.length) return reference;
      return targets.length > 0 ? { ...reference, targets } : undefined;
    });
  }

  private sorted(targets: readonly Unit[]): Sorted {
    return cached(this.sortings, targets, sorted);
  }

  /** The types that these declarations lead to, also by way of the members in `lists` that each type opens up. */
  private typesBehind(
    start: readonly Unit[],
    lists: readonly Sorted[],
    given: ReadonlySet<NamedType> = new Set(),
  ): Set<NamedType> | undefined {
    const types = new Set<NamedType>();
    const seen = new Set(start);
    const addAll = (units: readonly Unit[]): void => units.forEach((unit) => seen.add(unit));
    const addType = (type: NamedType): void => {
      types.add(type);
      for (const { gated } of lists) addAll(gated.get(type));
    };
    given.forEach(addType);
    for (const unit of seen) {
      if (seen.size > MOST_DECLARATIONS) return undefined;
      const type = unit.heads?.type ?? gateOf(unit);
      if (type && !types.has(type)) {
        addType(type);
        addAll(type.blocks.map(({ header }) => header));
      }
      addAll(this.leanedOn.get(unit) ?? stored(this.leanedOn, unit, this.inSignatureOf(unit)));
    }
    return types;
  }

  private inSignatureOf(unit: Unit): readonly Unit[] {
    const end = signatureEnd(unit);
    const named = [...unit.references, ...this.guesses.get(unit)].filter(({ token }) => token.start < end);
    const lists = [...(unit.heads ? unit.implied : NONE), ...named.map(({ targets }) => targets)];
    return lists.length > 1 ? [...new Set(lists.flat())] : (lists[0] ?? NONE);
  }
}

/** `guesses` are links that may yet be made. */
export function dropAbsentMembers(modules: readonly Module[], guesses: readonly Reference[]): void {
  const presence = new Presence(modules, guesses);
  const units = concatMap(modules, (module) => module.units);
  const narrowed = units.map((unit) => presence.narrowed(unit));
  units.forEach((unit, index) => (unit.references = narrowed[index] as readonly Reference[]));
}
