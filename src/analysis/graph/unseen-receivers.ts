/** Members that are called on a receiver whose type, or whose type's ancestry, the tests do not show. */
import { sharedFilter } from "../../base/caches.js";
import { compactMap, concatMap } from "../../base/lists.js";
import { nameAt } from "../../syntax/node-lookup.js";
import { isMemberName } from "../../syntax/tokens.js";
import { guess } from "./guesses.js";
import { isInLocalType } from "./receivers.js";
import { conformancesOf } from "../units/roles.js";
import {
  declarationOf,
  headersOf,
  familyOf,
  lineageOf,
  ownerOf,
  type Module,
  type NamedType,
  type Reference,
  type Unit,
} from "../units/units.js";

function isUnderTestCase({ outer }: NamedType): boolean {
  return !!outer && (outer.role !== "other" || isUnderTestCase(outer));
}

/** In an extension of `Array`, a bare `check()` may be that of an extension of `Sequence`. */
function mayBeInherited(member: Unit, { from, token }: Reference): boolean {
  const owner = ownerOf(member);
  const declaration = owner && declarationOf(owner);
  if (owner?.role !== "other" || (declaration && declaration.view.keyword.text !== "protocol")) return false;
  // A suite's own ancestry is known, but not that of a type which a function declares.
  return ownerOf(from)?.role === "other" || isInLocalType(token, from) || (!!from.block && !!declaration);
}

/** The suites that the code makes or passes around. Any other's members are looked up on `self` alone. */
function suitesHandedOn(modules: readonly Module[]): Set<NamedType> {
  const isValue = ({ token, from }: Reference): boolean =>
    !from.heads && nameAt(token)?.parent?.kind !== "member";
  const types = modules.flatMap(({ types }) => [...types.values()]);
  return new Set(
    types.filter(({ role, mentions }) => role === "suite" && mentions.some(isValue)).flatMap(lineageOf),
  );
}

function namesClassOf(member: Unit, unit: Unit): boolean {
  const owner = ownerOf(member);
  return !!owner && familyOf(owner).some(({ mentions }) => mentions.some(({ from }) => from === unit));
}

/** A nested type that nothing names may be an associated type, which a library makes through its outer type. */
function associatedTypeGuesses({ types }: Module): Reference[] {
  return compactMap([...types.values()], (type) => {
    const outer = type.mentions.length === 0 && type.outer?.role === "other" && declarationOf(type.outer);
    return outer && conformancesOf(outer.type).length > 0
      ? guess(outer.header, outer.view.name.first, false, headersOf(type))
      : undefined;
  });
}

/** `open` holds each unresolved name with all its namesakes. */
export function unseenReceiverGuesses(modules: readonly Module[], open: readonly Reference[]): Reference[] {
  const handedOn = suitesHandedOn(modules);
  const ofSuites = sharedFilter((unit: Unit) => !unit.heads && handedOn.has(ownerOf(unit) as NamedType));
  // A nested type may be named through a library's subclass or a generic parameter.
  const nestedTypes = sharedFilter(
    ({ heads, block }: Unit) => heads && block && !isUnderTestCase(heads.type),
  );
  const guessesFor = (reference: Reference): Reference[] => {
    const { from, token, isCall, targets: namesakes } = reference;
    const isMember = isMemberName(token);
    const members = isMember
      ? ofSuites(namesakes)
      : namesakes.filter((one) => !one.heads && mayBeInherited(one, reference));
    // `error.sql` is far more often a property than a method that is passed on, unless this code names the method's class.
    const targets = members.filter(
      (one) => one !== from && (!one.function || isCall || !isMember || namesClassOf(one, from)),
    );
    const types = isMember || ownerOf(from)?.role === "other" ? nestedTypes(namesakes) : [];
    return [
      ...(targets.length > 0 ? [{ ...reference, targets }] : []),
      ...compactMap(types, ({ heads }) => heads && guess(from, token, false, headersOf(heads.type))),
    ];
  };
  return [...concatMap(open, guessesFor), ...concatMap(modules, associatedTypeGuesses)];
}
