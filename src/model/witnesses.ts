/**
 * What a library calls through a protocol or an override. The witnesses of the tests' own types run only once a test
 * names the type. But tests may also extend a type of another module, whose values can come from anywhere.
 */
import { compactMap, concatMap, NONE } from "../lists.js";
import { attribute, baseName, modifier } from "../syntax/declarations.js";
import { assertingTest } from "./guesses.js";
import { locationParameters } from "./locations.js";
import { Multimap } from "./multimap.js";
import { BUILDER_METHODS, isStandardProtocol, STANDARD_REQUIREMENTS } from "./standard-protocols.js";
import { declarationOf, membersOf, type Module, type NamedType, type Reference, type Unit } from "./units.js";

const CHECKING_NAME = /^(?:XCT|assert)/;

function mayBeWitness(member: Unit): boolean {
  return member.role === "member" && !member.isPrivate && !locationParameters(member);
}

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
        (mayBeWitness(member) && gained.some((protocol) => isRequiredBy(protocol, member, module)))),
  );
}

/** A link from every test would make a false one costly, so a match by name alone is not made to a mere value. */
function isLikely({ isLoose, targets }: Reference): boolean {
  const mayCheck = ({ name, symbols, function: view }: Unit): boolean =>
    view ? !view.returns || name === "subscript" || view.name.kind === "operator" : symbols.length > 0;
  return !isLoose || targets.some(mayCheck);
}

/** What the tests add to another module's result builder. */
function builderMethodsOf(type: NamedType): Unit[] {
  return membersOf(type).filter(({ name, isStatic }) => isStatic && BUILDER_METHODS.has(name));
}

/** Without a protocol's source, any member that the tests give it may be the default of a requirement. */
function unseenDefaultsOf({ parents, module }: NamedType): Unit[] {
  const unseen = parents.filter(({ name }) => !module.known.type(name) && !isStandardProtocol(name));
  return concatMap(unseen, membersOf).filter(
    (member) => mayBeWitness(member) && !CHECKING_NAME.test(member.name),
  );
}

/** By the names of their operands' types. A global `==` is a witness as much as a static one. */
function globalOperatorsIn(modules: readonly Module[]): Multimap<string, Unit> {
  const operators = new Multimap<string, Unit>();
  for (const unit of concatMap(modules, ({ units }) => units)) {
    const view = unit.function;
    if (unit.block || view?.name.kind !== "operator" || !view.returns) continue;
    for (const { type } of view.parameters) operators.addUnlessLast(baseName(type), unit);
  }
  return operators;
}

/** What a library may call while any of `users` runs. */
export interface WitnessLink {
  readonly users: readonly Unit[];
  readonly candidates: readonly Unit[];
}

/** They start from the tests' own type that the witnesses serve, or else from each XCTest test. */
export function witnessLinksIn(module: Module): WitnessLink[] {
  const visible = [module, ...module.supports];
  const operators = globalOperatorsIn(visible);
  const links: WitnessLink[] = [];
  const everywhere: Unit[] = [];
  for (const type of visible.flatMap(({ types }) => [...types.values()])) {
    if (type.role !== "other") continue;
    const [declaration] = compactMap(
      [type, ...compactMap(visible, ({ types }) => types.get(type.path))],
      declarationOf,
    );
    const isOpen = !!declaration || type.blocks.some(({ view }) => view.inherits.length > 0);
    const outside = isOpen ? [...operators.get(type.name), ...unseenDefaultsOf(type)] : NONE;
    if (!declaration) everywhere.push(...witnessesOf(type), ...builderMethodsOf(type), ...outside);
    else if (outside.length > 0) links.push({ users: [declaration.header], candidates: outside });
  }
  if (everywhere.length === 0) return links;
  return [...links, { users: module.units.filter(({ role }) => role === "test"), candidates: everywhere }];
}

/** Links the candidates that assert. Gives what is left, which is `links` itself where none does. */
export function linkWitnesses(links: readonly WitnessLink[]): readonly WitnessLink[] {
  const [mayAssert, likelyAsserts] = [assertingTest(), assertingTest(isLikely)];
  const found = links.map(({ users, candidates }) =>
    candidates.filter(users[0]?.heads ? mayAssert : likelyAsserts),
  );
  if (found.every(({ length }) => length === 0)) return links;
  return links.map(({ users, candidates }, index) => {
    const witnesses = found[index] ?? [];
    for (const witness of witnesses) witness.file.module.witnesses.add(witness);
    if (witnesses.length > 0) for (const user of users) user.implied = [...user.implied, witnesses];
    return { users, candidates: candidates.filter((one) => !witnesses.includes(one)) };
  });
}
