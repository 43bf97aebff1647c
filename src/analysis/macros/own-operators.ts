/**
 * XCTest compares through `Equatable` and `Comparable`, while an operator in `#expect` takes the closest overload. This
 * finds the comparisons for which those two may be different functions.
 */
import { cachedPerOwner } from "../../base/caches.js";
import { compactMap, concatMap, NONE } from "../../base/lists.js";
import { matchArguments } from "../../semantic/arguments.js";
import { mayFit, ownTypesIn } from "../../semantic/fitting.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import {
  isExistential,
  isSameType,
  isSystemType,
  settled,
  typesIn,
  typeText,
  UNKNOWN,
  unwrapped,
  type NominalType,
  type Type,
} from "../../semantic/types.js";
import { callTo, type Expression, type Item, type MemberNode } from "../../syntax/nodes.js";
import type { ParameterSignature } from "../../syntax/signatures.js";
import { tokensIn, words } from "../../syntax/tokens.js";
import { leadsTo } from "../graph/carriers.js";
import type { Unit } from "../units/units.js";
import { impliedMemberOf, isOpen, mentionsType, modelOf } from "./values.js";

/** An operator of the project's that no conformance calls. */
interface Overload {
  readonly symbol: SwiftSymbol;
  readonly parameters: readonly [Type, Type];
  /** The project's types of which an operand must be or hold one. Empty where it need not. */
  readonly own: readonly SwiftSymbol[];
}

/** What a conformance asks of a generic argument anyway. */
const USUAL_CONSTRAINTS = words("Equatable Hashable Comparable");

function symbolOf(type: Type): SwiftSymbol | undefined {
  return type.kind === "named" ? type.symbol : undefined;
}

/** Whether it is only for some of a generic type's arguments, which a conformance for all of them cannot call. */
function isConstrained({ signature, parent }: SwiftSymbol, type: Type): boolean {
  const extension =
    parent?.keyword === "extension" && parent.signature.inherits.length === 0 ? parent.signature : undefined;
  const constraints = [
    ...concatMap(signature.generics, (generic) => generic.constraints),
    ...[...signature.requirements, ...(extension?.requirements ?? NONE)].map(({ constraint }) => constraint),
    ...(extension?.type?.kind === "named" ? extension.type.arguments : NONE),
  ];
  return (
    constraints.some((one) => one.kind !== "named" || !USUAL_CONSTRAINTS.has(one.name)) ||
    (!parent && type.kind === "named" && type.arguments.some(({ kind }) => kind !== "generic"))
  );
}

/** A conformance is bound to its operators in the module that declares it, and a class inherits its superclass's. */
function isBoundElsewhere({ name, file }: SwiftSymbol, type: NominalType, model: SemanticModel): boolean {
  const protocol = name === "==" ? "Equatable" : "Comparable";
  const brings = (one: Type): boolean =>
    model
      .ancestorsOf(one)
      .some((symbol) => symbol.name === protocol || (name === "==" && /^(?:NS|UI)[A-Z]/.test(symbol.name)));
  const superclass = type.symbol.keyword === "class" ? type.symbol.signature.inherits[0] : undefined;
  const inherited = superclass && model.typeNamed(superclass, type.symbol);
  if (inherited && symbolOf(inherited)?.keyword !== "protocol" && brings(inherited)) return true;
  if (type.symbol.file.module === file.module && type.symbol.keyword !== "unseen") return false;
  const extensions = concatMap(model.symbols.withSystem, (module) => module.extensions.get(type.symbol.name));
  const [own, others] = [true, false].map((isHere) =>
    [type.symbol, ...extensions].filter(
      (block) =>
        (block.file.module === file.module) === isHere &&
        symbolOf(model.typeDeclaredBy(block)) === type.symbol,
    ),
  ) as [SwiftSymbol[], SwiftSymbol[]];
  const isPlainEnum =
    type.symbol.keyword === "enum" &&
    type.symbol.members.every(
      ({ keyword, signature }) => keyword !== "case" || signature.parameters.length === 0,
    );
  // `extension CGPoint: Hashable` says nothing of where it became `Equatable`. Of two conformances, the earlier counts.
  return (
    !own.some(({ signature }) => signature.inherits.some((one) => mentionsType(one, protocol))) ||
    (isPlainEnum && name === "==") ||
    others.some((block) => block.signature.inherits.some((one) => brings(model.typeNamed(one, block))))
  );
}

function isWitness(symbol: SwiftSymbol, left: Type, right: Type, model: SemanticModel): boolean {
  if (symbol.name === "!=" || typeText(left) !== typeText(right)) return false;
  // A protocol's default, or one for all that conform.
  if (left.kind === "generic") return true;
  if (left.kind !== "named" || isExistential(left) || symbol.signature.type?.kind !== "named") return false;
  return !isConstrained(symbol, left) && !isBoundElsewhere(symbol, left, model);
}

/** XCTest compared no existentials, so only a type that conforms to the protocol and is equatable can meet one. */
function equatableConformers(protocol: SwiftSymbol, model: SemanticModel): SwiftSymbol[] {
  const blocks = model.symbols.modules.flatMap(({ byName, extensions }) =>
    [...byName.values(), ...extensions.values()].flat(),
  );
  return blocks.filter((block) => {
    const ancestors: readonly SwiftSymbol[] =
      block.isType && block.signature.inherits.length > 0
        ? model.ancestorsOf(model.typeDeclaredBy(block))
        : NONE;
    return (
      ancestors.includes(protocol) &&
      ancestors.some(({ name, keyword }) => name === "Equatable" || keyword === "unseen")
    );
  });
}

function overloadOf(symbol: SwiftSymbol, model: SemanticModel): Overload | undefined {
  const { signature, parent } = symbol;
  const [left, right] = signature.parameters.map(({ type }) => model.typeNamed(type, symbol));
  const result = signature.type ? unwrapped(model.typeNamed(signature.type, symbol)) : UNKNOWN;
  if (!left || !right) return undefined;
  // The macro takes one with another result too, and then does not build.
  if (
    isSystemType(result, "Bool") ? isWitness(symbol, left, right, model) : typeText(left) !== typeText(right)
  )
    return undefined;
  // One for `[Any]` or `[any P]` would need the elements converted, and so is never the closest.
  if (left.kind === "named" && left.arguments.some((one) => isExistential(one) || isSystemType(one, "Any")))
    return undefined;
  const required = (parent?.signature.requirements ?? NONE).map(({ constraint }) =>
    model.typeNamed(constraint, symbol),
  );
  // A type out of reach that the project makes conform is one that it names. Any other may come from any call.
  const isAdopted =
    left.kind === "named" && left.symbol.keyword === "unseen" && !!parent?.signature.inherits.length;
  const named = isAdopted ? [left.symbol] : ownTypesIn([left, right, ...required]);
  const own = isExistential(left) ? named.flatMap((protocol) => equatableConformers(protocol, model)) : named;
  return named.length > 0 && own.length === 0 ? undefined : { symbol, parameters: [left, right], own };
}

const overloadsOf = cachedPerOwner((operator: string, model: SemanticModel): readonly Overload[] =>
  compactMap(model.symbols.named(operator), (symbol) => overloadOf(symbol, model)),
);

/** Whether `.name` may be one of this type's members. */
function mayHave(type: Type, member: MemberNode, model: SemanticModel): boolean {
  const owner = unwrapped(type);
  const isCalled = !!callTo(member);
  const fits = ({ isStatic, isVariable }: SwiftSymbol): boolean => isStatic && !(isVariable && isCalled);
  const members = model.membersOf(owner, member.name, member.token);
  const isUnlisted = isOpen(owner) || isExistential(owner) || (isSystemType(owner) && members.length === 0);
  return member.name === "init" || members.some(fits) || isUnlisted;
}

/** Whether `.init(…)` may make a `wanted`. Where the operator's `other` parameter is generic, that stands for `given`. */
function mayInitialize(
  wanted: Type,
  member: MemberNode,
  other: Type,
  given: Type,
  model: SemanticModel,
): boolean {
  const args = callTo(member)?.args ?? NONE;
  const initializers = model.membersOf(wanted, "init", member.token);
  const fits = (initializer: SwiftSymbol): boolean => {
    const { parameters } = initializer.signature;
    return !!matchArguments(parameters, args)?.every((at, index) => {
      const declared = model.typeNamed((parameters[at] as ParameterSignature).type, initializer);
      return mayFit(
        model.typeOf((args[index] as Item).value),
        isSameType(declared, other) ? given : declared,
        model,
      );
    });
  };
  return isSystemType(wanted) || initializers.length === 0 || initializers.some(fits);
}

/** XCTest gave both sides one type. An overload for two types matters only where that lets each side be what it wants. */
function mayMix(
  [left, right]: Overload["parameters"],
  sides: readonly Expression[],
  model: SemanticModel,
): boolean {
  const holds = (outer: Type, inner: Type): boolean =>
    typesIn(outer)
      .slice(1)
      .some((part) => isSameType(part, inner));
  const areRelated =
    !holds(left, right) && !holds(right, left) && (mayFit(left, right, model) || mayFit(right, left, model));
  return (
    areRelated ||
    sides.some((side, index) => {
      const [own, other] = index === 0 ? [left, right] : [right, left];
      const type = model.typeOf(side);
      // XCTest made a literal the other side's type, where the operator takes it for what it looks like.
      if (type.kind === "literal") return mayFit(settled(type), own, model) && mayFit(type, other, model);
      const member = impliedMemberOf(side);
      if (member?.name === "init")
        return mayInitialize(own, member, other, model.typeOf(sides[1 - index] ?? side), model);
      return (
        !!member &&
        model.membersOf(own, member.name, member.token).length > 0 &&
        [own, other].every((one) => mayHave(one, member, model))
      );
    })
  );
}

function mayBeChosen(
  { symbol, parameters, own }: Overload,
  sides: readonly Expression[],
  unit: Unit,
): boolean {
  const model = modelOf(unit);
  if (symbol.isPrivate && symbol.file !== model.symbolAround(unit.span.last)?.file) return false;
  const types = sides.map((side) => model.typeOf(side));
  // One side that is proved speaks for the other.
  const proved = types.find((type) => type.kind !== "literal" && unwrapped(type).kind !== "unknown");
  const fits = (side: Expression, index: number): boolean => {
    const [type = UNKNOWN, wanted = UNKNOWN] = [types[index], parameters[index]];
    const member = impliedMemberOf(side);
    return member
      ? mayHave(wanted, member, model)
      : mayFit(type.kind === "unknown" ? (proved ?? type) : type, wanted, model);
  };
  if (!sides.every(fits) || !mayMix(parameters, sides, model)) return false;
  const isMadeHere = (side: Expression, index: number): boolean =>
    !!impliedMemberOf(side) && ownTypesIn([parameters[1 - index] ?? UNKNOWN]).length === 0;
  if (
    own.length === 0 ||
    (!isExistential(parameters[0]) &&
      typeText(parameters[0]) !== typeText(parameters[1]) &&
      sides.some(isMadeHere))
  )
    return true;
  return !sides.every(({ kind }) => kind === "literal") && own.some(({ name }) => leadsTo(name, unit));
}

/** Whether `left operator right` may call another function than XCTest did. */
export function isOverloaded(left: Expression, operator: string, right: Expression, unit: Unit): boolean {
  const model = modelOf(unit);
  const declared = unit.locals?.declarations.length ? localOperators(operator, unit) : NONE;
  const local = compactMap(declared, (symbol) => overloadOf(symbol, model));
  return [...overloadsOf(operator, model), ...local].some((overload) =>
    mayBeChosen(overload, [left, right], unit),
  );
}

/** Those that the function itself declares, in its own types too. */
const localOperators = cachedPerOwner((operator: string, unit: Unit): readonly SwiftSymbol[] => {
  const names = tokensIn(
    unit.span,
    ({ text, statement }) => text === operator && statement?.kind === "function",
  );
  return compactMap(names, (name) => modelOf(unit).symbolAround(name)).filter(
    ({ name }) => name === operator,
  );
});

/** Whether `value == nil` may call an operator that the project has for its optionals. */
export function isOverloadedForNil(value: Expression, operator: string, unit: Unit): boolean {
  return overloadsOf(operator, modelOf(unit)).some(
    (overload) => overload.parameters[1].kind === "optional" && mayBeChosen(overload, [value], unit),
  );
}
