/**
 * Members that a library calls through a protocol or an override. Those of the tests' own types run only once a test
 * names the type. But tests may also extend a type of another module, whose values can come from anywhere.
 */
import { concatMap } from "../lists.js";
import { attribute, baseName, modifier } from "../syntax/declarations.js";
import { assertingTest } from "./guesses.js";
import { locationParameters } from "./locations.js";
import { isStandardProtocol, STANDARD_REQUIREMENTS } from "./standard-protocols.js";
import { declarationOf, membersOf, type Module, type NamedType, type Reference, type Unit } from "./units.js";

/** Whether code outside the tests may call a member of this name on a value that conforms to `protocol`. */
function isRequiredBy(protocol: string, member: Unit, { known }: Module): boolean {
  if (known.own.types.get(protocol).some(({ keyword }) => keyword === "protocol")) return false;
  if (known.type(protocol)) return known.ownersOf(member.name).has(protocol);
  return isStandardProtocol(protocol)
    ? STANDARD_REQUIREMENTS.has(member.name)
    : !!member.block?.view.inherits.length;
}

function witnessesOf(type: NamedType): Unit[] {
  const { module } = type;
  const gained = concatMap(type.blocks, ({ view }) => view.inherits).flatMap((entry) => [
    ...module.known.ancestry(baseName(entry)),
  ]);
  return membersOf(type).filter(
    (member) =>
      member.role === "member" &&
      (!!modifier(member.head, "override") ||
        !!attribute(member.head, "@objc") ||
        (!member.isPrivate &&
          !locationParameters(member) &&
          gained.some((protocol) => isRequiredBy(protocol, member, module)))),
  );
}

/** A link from every test would make a false one costly, so a match by name alone counts only for a checking helper. */
function isLikely({ isLoose, targets }: Reference): boolean {
  return !isLoose || targets.some(({ symbols, function: view }) => symbols.length > 0 && !view?.returns);
}

/** Has each XCTest test reach those that assert. */
export function linkWitnesses(module: Module): void {
  const visible = [module, ...module.supports];
  const isForeign = (type: NamedType): boolean =>
    type.role === "other" && !visible.some(({ types }) => declarationOf(types.get(type.path) ?? type));
  const asserts = assertingTest(isLikely);
  const witnesses = visible
    .flatMap(({ types }) => [...types.values()].filter(isForeign))
    .flatMap(witnessesOf)
    .filter(asserts);
  for (const unit of witnesses.length > 0 ? module.units : [])
    if (unit.role === "test") unit.implied = [...unit.implied, witnesses];
}
