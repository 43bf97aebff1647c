/** What moving code gets from the XCTest half of a split class, because it stands in neither half. */
import {
  hostOf,
  isStored,
  memberAround,
  membersOf,
  referencesIn,
  rootOf,
  unitsIn,
  type NamedType,
  type Reference,
  type Unit,
} from "../analysis/units/units.js";
import { findToken, isLabel, isMemberName, span, words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import type { Analysis } from "../analysis/analysis.js";
import { callsEitherHalf } from "./suite-mentions.js";

const PLAIN_WORDS = words("true false nil Bool Int Double TimeInterval String Data URL Set");

export function exposedMembers(
  split: readonly NamedType[],
  { graph, bound }: Analysis,
  moving: ReadonlySet<Unit>,
  staying: ReadonlySet<Unit>,
): Set<Unit> {
  const members = new Set(split.flatMap(membersOf).filter((unit) => moving.has(unit)));
  const exposes = (reference: Reference, member: Unit): boolean => {
    const { from, token, isLoose } = reference;
    if (isLoose || !moving.has(from) || callsEitherHalf(reference, bound)) return false;
    const around = memberAround(from);
    const host = hostOf(around);
    if (!host || rootOf(host) !== rootOf(hostOf(member) ?? host)) return true;
    // In a nested type the class keeps its name. One that both halves need is written in the XCTest half alone.
    const isWrittenOnce = staying.has(around) && !around.isPrivate && !bound.has(around);
    return around !== from && (isMemberName(token) || isWrittenOnce);
  };
  const exposed = new Set(
    [...members].filter(
      (unit) =>
        (unit.isStatic || !(unit.function ?? unit.variable)) &&
        graph.referencesTo(unit).some((reference) => exposes(reference, unit)),
    ),
  );
  for (const member of exposed) {
    const references = unitsIn(member).flatMap((unit) => unit.references.filter(({ isLoose }) => !isLoose));
    for (const target of references.flatMap(({ targets }) => targets))
      if (members.has(target)) exposed.add(target);
  }
  return exposed;
}

/** Whether a second copy of a stored property could hold another object or value than the first. */
export function mayDifferAsCopy(unit: Unit): boolean {
  if (!unit.variable || !isStored(unit)) return false;
  const namesProperty = (token: Token): boolean =>
    referencesIn(unit, token).some(({ targets }) => targets.some(isStored));
  const isPlain = (token: Token): boolean =>
    isMemberName(token)
      ? token.text !== "random"
      : isLabel(token) || PLAIN_WORDS.has(token.text) || namesProperty(token);
  const { name } = unit.variable;
  return !!findToken(
    span(name, unit.span.last),
    (token) => token !== name && token.kind === "word" && !isPlain(token),
  );
}
