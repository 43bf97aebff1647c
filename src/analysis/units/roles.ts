/** Links types to what they inherit, and says which are suites and which of their members are tests. */
import { cached } from "../../base/caches.js";
import { appended, compactMap, concatMap } from "../../base/lists.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { isVoid } from "../../semantic/types.js";
import { attribute, attributeItems, baseName, modifier } from "../../syntax/declarations.js";
import { listsUnderOwnName } from "../../syntax/test-lists.js";
import { findToken, spelling, words } from "../../syntax/tokens.js";
import type { Span } from "../../syntax/tree.js";
import { typeNodeAt, typeNodesIn, type TypeNode } from "../../syntax/type-nodes.js";
import { BUILDER_METHODS, isSmallProtocol, isSmallRequirement } from "../graph/standard-protocols.js";
import { KNOWN_LIBRARIES } from "../libraries/libraries.js";
import { TEST_CASE } from "./collect.js";
import { takesLocation } from "./locations.js";
import { isExample } from "./suites.js";
import { isSupportMember } from "./support-code.js";
import {
  declarationOf,
  familyOf,
  isStored,
  lineageOf,
  membersOf,
  type Module,
  type NamedType,
  type TypeBlock,
  type Unit,
  type UnitRole,
} from "./units.js";

/** Protocols whose requirements no test writes by hand, so that conforming hides no calls. */
const MARKER_PROTOCOLS = words("Sendable AnyObject");
const LIBRARY_BASE_CLASSES = new Set(KNOWN_LIBRARIES.flatMap(({ baseClasses }) => baseClasses ?? []));
const MANIFEST_NAME = /^_*all\w*Tests(?:__\w+)?$/;

/** What the module and its support modules have of a type: its declaration first, and then their extensions. */
export function typesFor(symbol: SwiftSymbol, module: Module): NamedType[] {
  const parts = compactMap([module, ...module.supports], ({ types, typesBySymbol }) => {
    // Each module has a symbol of its own for a type whose source is out of reach.
    const unseen = symbol.keyword === "unseen" && !symbol.owner ? types.get(symbol.name) : undefined;
    return typesBySymbol.get(symbol) ?? (unseen?.symbol.keyword === "unseen" ? unseen : undefined);
  });
  return parts.sort((a, b) => Number(!declarationOf(a)) - Number(!declarationOf(b)));
}

/** The `XCTestCase` extensions that this module sees. */
export function testCaseExtensions(module: Module): NamedType[] {
  return [module, ...module.supports].flatMap(({ types }) => types.get(TEST_CASE) ?? []);
}

/** The types that an entry of `block`'s inheritance clause stands for, through aliases, `&` and the branches of an `#if`. */
function typesBehind(entry: TypeNode, { symbol, header }: TypeBlock): SwiftSymbol[] {
  return header.file.module.model.symbolsNamedBy(entry, symbol);
}

/** What a class names first after its colon. There are several where that is `A & B`, or an alias under `#if`. */
export function basesOf(block: TypeBlock): SwiftSymbol[] {
  const [entry] = block.symbol.signature.inherits;
  return entry ? typesBehind(entry, block) : [];
}

function link(block: TypeBlock): void {
  const { type, view } = block;
  for (const symbol of concatMap(block.symbol.signature.inherits, (entry) => typesBehind(entry, block))) {
    const [parent] = typesFor(symbol, type.module);
    if (!parent || parent === type || parent.role === "test-case" || type.parents.includes(parent)) continue;
    type.parents = appended(type.parents, parent);
    if (
      view.keyword.text === "class" &&
      !type.superclass &&
      declarationOf(parent)?.view.keyword.text === "class"
    ) {
      type.superclass = parent;
      parent.subclasses = appended(parent.subclasses, type);
    }
  }
}

/** The name of the class that a root suite inherits from. Only `XCTestCase` lets it move. */
export function baseClassName(type: NamedType): string | undefined {
  const declaration = declarationOf(type);
  const first = declaration?.view.inherits[0];
  const [base, second] = declaration ? basesOf(declaration) : [];
  return base && !second ? base.name : first && baseName(first);
}

/** On Apple's platforms a test is any method that Objective-C sees under such a name. */
function isNamedLikeTest({ name, head, isPrivate }: Unit): boolean {
  const mark = attribute(head, "@objc");
  if (!mark) return !isPrivate && name.startsWith("test");
  return (attributeItems(mark)[0]?.first.text ?? name).startsWith("test");
}

function mayBeVoid({ first }: Span, { file }: Unit): boolean {
  return file.module.model.typesNamedBy(typeNodeAt(first), first).some(isVoid);
}

export function looksLikeTest(unit: Unit): boolean {
  const view = unit.function;
  if (!view || !isNamedLikeTest(unit) || unit.isStatic || view.generics) return false;
  return (
    (view.parameters.length === 0 || isExample(unit)) && (!view.returns || mayBeVoid(view.returns, unit))
  );
}

function isRootSuite(type: NamedType): boolean {
  const declaration = declarationOf(type);
  const base = baseClassName(type);
  if (declaration?.view.keyword.text !== "class" || type.superclass || !base) return false;
  if (base === TEST_CASE || LIBRARY_BASE_CLASSES.has(base)) return true;
  const bases = basesOf(declaration).map(({ name }) => name);
  if (bases.some((name) => name !== base && name.endsWith("TestCase"))) return true;
  // A base class with no source in reach shows itself by its name, or by the tests of its subclass.
  if (basesOf(declaration).some(({ keyword }) => keyword !== "unseen") || type.module.symbols.types(base)[0])
    return false;
  return (
    /TestCase$/.test(base) ||
    (/Tests?$/.test(type.name) &&
      membersOf(type).some((unit) => looksLikeTest(unit) && !attribute(unit.head, "@Test")))
  );
}

const testingSuites = new WeakMap<NamedType, boolean>();

/** Whether the type, or a subclass, has a `@Test`. */
export function isTestingSuite(type: NamedType): boolean {
  return cached(testingSuites, type, () =>
    familyOf(type).some((one) => membersOf(one).some(({ role }) => role === "swift-test")),
  );
}

/** The support module's suite that `type` only extends. */
export function suiteBehind(type: NamedType): NamedType | undefined {
  return declarationOf(type)
    ? undefined
    : typesFor(type.symbol, type.module).find(({ role }) => role === "suite");
}

const testCaseLike = new WeakMap<NamedType, boolean>();

/** Whether its members can use `XCTestCase`'s, as in `extension P where Self: XCTestCase`. */
export function isTestCaseLike(type: NamedType | undefined): boolean {
  if (!type || type.role !== "other") return !!type;
  const namesTestCase = ({ symbol: { keyword, signature } }: TypeBlock): boolean =>
    [
      ...(keyword === "protocol" ? signature.inherits : []),
      ...signature.requirements
        .filter(({ subject }) => subject === "Self")
        .map(({ constraint }) => constraint),
    ].some((node) => typeNodesIn(node).some((one) => one.kind === "named" && one.name === TEST_CASE));
  return cached(testCaseLike, type, () => !!suiteBehind(type) || type.blocks.some(namesTestCase));
}

function listsTests(unit: Unit): boolean {
  const returns = unit.function?.parameters.length === 0 ? unit.function.returns : undefined;
  if (!unit.variable)
    return MANIFEST_NAME.test(unit.name) && !!returns && spelling(returns).startsWith("[(String,");
  if (MANIFEST_NAME.test(unit.name)) return true;
  return !!findToken(unit.span, listsUnderOwnName);
}

function roleInSuite(unit: Unit): UnitRole {
  if (looksLikeTest(unit)) return "test";
  if (unit.isStatic && listsTests(unit)) return "manifest";
  if (!modifier(unit.head, "override") || unit.function?.parameters.length !== 0) return unit.role;
  if (unit.name === "setUp" || unit.name === "setUpWithError") return "set-up";
  return unit.name === "tearDown" || unit.name === "tearDownWithError" ? "tear-down" : unit.role;
}

function roleOf(unit: Unit): UnitRole {
  if (unit.function && attribute(unit.head, "@Test")) return "swift-test";
  if (unit.block?.type.role === "suite") return roleInSuite(unit);
  return !unit.block && unit.function && MANIFEST_NAME.test(unit.name) ? "manifest" : unit.role;
}

/** The protocols that a type declares, without the superclass of a suite. */
export function conformancesOf(type: NamedType): string[] {
  return concatMap(type.blocks, ({ view, isExtension }) =>
    view.inherits.slice(type.role === "suite" && !isExtension ? 1 : 0),
  )
    .map(baseName)
    .filter((name) => !MARKER_PROTOCOLS.has(name));
}

const protocolsAround = new WeakMap<NamedType, readonly string[]>();

/** The protocols of a class, its superclasses and its subclasses, with those that they refine. */
function protocolsOf(type: NamedType): string[] {
  const declared = new Set(concatMap([...lineageOf(type), ...familyOf(type)], conformancesOf));
  return concatMap([...declared], (name) => [...type.module.symbols.ancestry(name)]);
}

/** Whether a protocol of this test's class, or of a subclass, requires a function of its name. */
export function isRequiredTest({ name, role, block, file }: Unit): boolean {
  if (role !== "test" || !block) return false;
  const protocols = cached(protocolsAround, block.type, protocolsOf);
  return protocols.some((owner) => file.module.symbols.ownersOf(name).has(owner));
}

/** All that a type conforms to or inherits from, or nothing where one of those has no source in reach. */
function visibleAncestors(type: NamedType): string[] | undefined {
  const { symbols } = type.module;
  const names = conformancesOf(type).flatMap((name) => [...symbols.ancestry(name)]);
  const isVisible = (name: string): boolean =>
    MARKER_PROTOCOLS.has(name) ||
    name === TEST_CASE ||
    isSmallProtocol(name) ||
    ["protocol", "class"].includes(symbols.types(name)[0]?.keyword ?? "");
  return names.every(isVisible) ? names : undefined;
}

function mayBeRequired(unit: Unit, ancestors: readonly string[] | undefined): boolean {
  if (!ancestors) return true;
  if (!unit.function && !unit.variable) return ancestors.length > 0;
  const owners = unit.file.module.symbols.ownersOf(unit.name);
  return ancestors.some(
    (name) => owners.has(name) || (isSmallProtocol(name) && isSmallRequirement(unit.name)),
  );
}

/** A subclass may meet a protocol with what it inherits. */
function witnessesForSubclass(unit: Unit, type: NamedType): boolean {
  if (type.subclasses.length === 0) return false;
  const protocols = cached(protocolsAround, type, protocolsOf);
  const { symbols } = type.module;
  return protocols.some(
    (name) => symbols.types(name)[0]?.keyword === "protocol" && symbols.ownersOf(unit.name).has(name),
  );
}

/** In an extension of a library's protocol, it is what the library gets from a type that lacks its own. */
function isDefaultWitness({ name }: Unit, type: NamedType): boolean {
  const { symbols } = type.module;
  if (symbols.types(type.name)[0]?.keyword !== "protocol") return false;
  const owners = symbols.ancestry(type.name);
  return symbols
    .named(name)
    .some(({ file, owner }) => file.module !== symbols.own && !!owner && owners.has(owner.name));
}

/** The members that the compiler calls on a type with each of these attributes. */
const CALLED_FOR = Object.entries({
  "@resultBuilder": BUILDER_METHODS,
  "@propertyWrapper": words("wrappedValue projectedValue"),
  "@dynamicCallable": words("dynamicallyCall"),
});

function isCalledForAttribute({ name }: Unit, type: NamedType): boolean {
  const view = declarationOf(type)?.view;
  return !!view && CALLED_FOR.some(([mark, names]) => attribute(view, mark) && names.has(name));
}

/** Whether code that we cannot see may call this member, so that using its type is enough to reach it. */
function isImplicit(unit: Unit, type: NamedType, ancestors: readonly string[] | undefined): boolean {
  if (unit.role === "set-up" || unit.role === "tear-down") return true;
  if (unit.role !== "member" || type.role === "test-case") return false;
  if (isSupportMember(unit)) return true;
  if (modifier(unit.head, "override") || attribute(unit.head, "@objc")) return true;
  if (unit.function && (unit.head.keyword.text !== "func" || unit.name === "callAsFunction")) return true;
  if (declarationOf(type) && (unit.function?.name.kind === "operator" || isCalledForAttribute(unit, type)))
    return true;
  if (
    type.role === "other" &&
    declarationOf(type) &&
    (isStored(unit) ? !unit.isStatic : !unit.function && !unit.variable)
  )
    return true;
  const mayWitness = declarationOf(type)
    ? mayBeRequired(unit, ancestors) || witnessesForSubclass(unit, type)
    : !!unit.block?.view.inherits.length || isDefaultWitness(unit, type);
  return mayWitness && !unit.isPrivate && !takesLocation(unit);
}

export function assignRoles(modules: readonly Module[]): void {
  const types = modules.flatMap((module) => [...module.types.values()]);
  for (const type of types) type.blocks.forEach(link);
  for (const root of types.filter(isRootSuite)) {
    for (const type of familyOf(root)) type.role = "suite";
  }
  for (const { units } of modules) for (const unit of units) unit.role = roleOf(unit);
  for (const type of types) {
    const ancestors = visibleAncestors(type);
    type.implicit = compactMap(membersOf(type), (unit) =>
      isImplicit(unit, type, ancestors) ? unit : undefined,
    );
  }
}
