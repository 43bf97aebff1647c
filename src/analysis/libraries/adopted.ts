/** A library's calls that a rule translates. They count as XCTest's own do: a rule must claim each, and only moved tests reach it. */
import { NONE } from "../../base/lists.js";
import { startingBefore } from "../../base/ranges.js";
import type { Token } from "../../syntax/tree.js";
import { isSymbolOf, referencesIn, type Unit } from "../units/units.js";

const awaited = new WeakMap<Unit, readonly Token[]>();
const translated = new WeakSet<Token>();

/** `parts` are the other names of the library's that go with it. With `gainsAwait`, its function becomes async. */
export function adopt(name: Token, unit: Unit, gainsAwait: boolean, parts: readonly Token[] = NONE): void {
  if (!isSymbolOf(unit, name))
    unit.symbols = unit.symbols.toSpliced(startingBefore(unit.symbols, name.start), 0, name);
  const place = startingBefore(unit.foreign, name.start);
  if (unit.foreign[place] === name) unit.foreign = unit.foreign.toSpliced(place, 1);
  if (referencesIn(unit, name).length > 0)
    unit.references = unit.references.filter(({ token }) => token !== name);
  for (const token of [name, ...parts]) translated.add(token);
  if (gainsAwait) awaited.set(unit, [...addedAwaitsIn(unit), name]);
}

export function isAdopted(token: Token): boolean {
  return translated.has(token);
}

/** The names of the adopted calls that will be awaited, and were not. */
export function addedAwaitsIn(unit: Unit): readonly Token[] {
  return awaited.get(unit) ?? NONE;
}
