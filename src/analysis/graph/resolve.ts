/** Sorts each name in a unit by what the semantic model says of it: other units, something in XCTest, or foreign. */
import { cached, sharedFilter, stored } from "../../base/caches.js";
import { appended, compactMap, concatMap, NONE } from "../../base/lists.js";
import type { Edges } from "../../semantic/model.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { isSystemType } from "../../semantic/types.js";
import { callAt, receiverOf, type Call } from "../../syntax/calls.js";
import { usedNamesIn } from "../../syntax/used-names.js";
import { isCapitalized, isMemberName, KEYWORDS, nameOf } from "../../syntax/tokens.js";
import { nameAt } from "../../syntax/node-lookup.js";
import type { Token } from "../../syntax/tree.js";
import { TEST_CASE } from "../units/collect.js";
import { guess } from "./guesses.js";
import { Implications } from "./implied.js";
import { locationParameters } from "../units/locations.js";
import { isOptionalCondition, mayCall } from "./overloads.js";
import { isInLocalType, isOnSelf, isOnType } from "./receivers.js";
import { isTestCaseLike, isTestingSuite, testCaseExtensions, typesFor } from "../units/roles.js";
import { isPlatformShim, isXCTestsElsewhere } from "./shims.js";
import { choiceAmong } from "./test-case-overloads.js";
import { withoutNamesakes } from "../units/support-code.js";
import { isNamespace } from "../units/test-case-names.js";
import {
  declarationOf,
  lineageOf,
  ownerOf,
  type Module,
  type NamedType,
  type Reference,
  type Unit,
} from "../units/units.js";
import { fitsXCTest, isTestCaseCall, isTestCaseMember, isXCTestName } from "../libraries/xctest.js";

/** `Cart.self` or `Cart.sample`, which make no instance by themselves. */
function isNamedOnly(token: Token): boolean {
  const parent = nameAt(token)?.parent;
  return parent?.kind === "member" ? parent.name !== "init" : false;
}

/** Empties `list` into a copy, which has no spare room. */
function taken<Item>(list: Item[]): readonly Item[] {
  return list.length > 0 ? list.splice(0) : NONE;
}

function isTest({ role }: Unit): boolean {
  return role === "test" || role === "swift-test";
}

class Resolver {
  /** Names that may stand for a member which no loose reference links. */
  readonly open: Reference[] = [];
  /** Those of the unit at hand. */
  private readonly references: Reference[] = [];
  private readonly symbols: Token[] = [];
  private readonly foreign: Token[] = [];
  private readonly implications: Implications;
  private readonly loneTargets = new Map<Unit, readonly Unit[]>();
  private readonly unitLists = new Map<readonly SwiftSymbol[], readonly Unit[]>();
  /** Every name that the module or its support modules declare or extend. Most names are none of them. */
  private readonly declared = new Set<string>();
  /** Those of the members that run only where they are named. The others come with their type. */
  private readonly named = new Set<string>();
  /** The `$name` and `_name` of each property with a wrapper. */
  private readonly wrapped = new Set<string>();
  private readonly visible: readonly Module[];
  /** `NSObject` and the protocols that `XCTestCase` is given. A suite loses their members as it moves. */
  private readonly testCaseAncestors: readonly NamedType[];
  /** A suite's members are reached on `self`, and the implicit ones through their type. */
  private readonly looseAmong = sharedFilter((unit: Unit) => {
    const owner = ownerOf(unit);
    return !!owner && !unit.heads && owner.role !== "suite" && !isTest(unit) && !this.implicit.has(unit);
  });
  private readonly withoutHelpers = sharedFilter(
    (unit: Unit) => !locationParameters(unit)?.line.defaultValue,
  );
  private readonly implicit: ReadonlySet<Unit>;

  constructor(
    private readonly module: Module,
    private readonly unitsByStatement: ReadonlyMap<unknown, Unit>,
  ) {
    this.visible = [module, ...module.supports];
    this.implications = new Implications(module);
    const types = this.visible.flatMap(({ types }) => [...types.values()]);
    this.implicit = new Set(concatMap(types, ({ implicit }) => implicit));
    this.testCaseAncestors = [
      ...testCaseExtensions(module).flatMap(({ parents }) => parents),
      ...types.filter(({ path }) => path === "NSObject" || path === "NSObjectProtocol"),
    ];
    for (const { name, members } of types)
      for (const one of [name, ...members.keys()]) this.declared.add(one);
    for (const { globals } of this.visible) for (const name of globals.keys()) this.declared.add(name);
    for (const { members, role } of types)
      for (const [name, units] of members.entries())
        if (role === "suite" || !units.every((unit) => this.implicit.has(unit))) this.named.add(name);
    for (const { name } of types) this.named.add(name);
    for (const unit of concatMap(this.visible, ({ units }) => units)) {
      if (!unit.variable?.attributes.some(({ first }) => isCapitalized(first.text.slice(1)))) continue;
      for (const name of [`$${unit.name}`, `_${unit.name}`])
        if (!this.declared.has(name)) this.wrapped.add(name);
    }
  }

  resolve(unit: Unit, isSkipped: boolean): void {
    if (unit.role === "manifest") return;
    for (const token of isSkipped ? NONE : usedNamesIn(unit.span)) {
      if (token.kind === "word") this.word(token, unit);
      else if (token.kind === "attribute" && this.declared.has(token.text.slice(1)))
        this.link(token, undefined, unit);
      else if (this.declared.has(token.text)) this.operator(token, unit);
    }
    unit.references = withoutNamesakes(taken(this.references), unit);
    unit.symbols = taken(this.symbols);
    unit.foreign = taken(this.foreign);
    unit.implied = this.implications.of(unit);
    if (!isSkipped) this.module.model.release(unit.statement);
  }

  private word(token: Token, unit: Unit): void {
    const name = nameOf(token);
    const isMember = isMemberName(token);
    if (!isMember && (KEYWORDS.has(token.text) || isLocal(token, unit))) return;
    if (this.wrapped.has(name) && this.link(token, undefined, unit, name.slice(1))) return;
    if (name[0] === "$") return;
    const call =
      this.declared.has(name) || isTestCaseMember(name, undefined) || name === "wait"
        ? callAt(token)
        : undefined;
    const mayLink =
      this.declared.has(name) && (!isMember || this.named.has(name) || isOnSelf(token) || isOnType(token));
    if (mayLink && this.link(token, call, unit)) return;
    const isOwn = (!isMember || isOnSelf(token)) && !isInLocalType(token, unit);
    const isXCTests =
      !isMember && isXCTestName(name)
        ? !isNamespace(token, this.module) && !namesOwnBase(token, unit)
        : isOwn
          ? isTestCaseMember(name, call) && isTestCaseLike(ownerOf(unit))
          : isMember && !!call && isTestCaseCall(call) && !this.isLibrarys(token);
    if (isXCTests) this.symbols.push(token);
    else if (!isMember) this.foreign.push(token);
  }

  private isLibrarys(token: Token): boolean {
    return this.module.model.resolve(token).symbols.some(({ file }) => !file.module.isSystem);
  }

  /** Whether the name is accounted for, as the tests' own. */
  private link(token: Token, call: Call | undefined, unit: Unit, name?: string): boolean {
    const edges = this.module.model.edgesFrom(token, name);
    const isBare = !isMemberName(token);
    const isOwn = isBare || isOnSelf(token);
    const possible = this.unitsOf(edges.possible, true);
    const type = this.typeAmong(edges, token, unit);
    if (type) return this.typeName(token, type, unit);

    let targets = this.unitsOf(edges.certain, false);
    if (!edges.isResolved && isOwn) targets = this.inScope(possible, token, unit);
    if (unit.heads?.type.role === "suite" && targets.some(standsForTestCase)) return true;
    if (isOwn && targets.length > 0 && targets.every((target) => this.comesWithTestCase(target, unit)))
      return !!this.symbols.push(token);
    const isTestCases = !!call && isTestCaseCall(call) && (!isOwn || isTestCaseLike(ownerOf(unit)));
    const choice = isTestCases
      ? choiceAmong(targets.length > 0 ? targets : possible, token, unit)
      : undefined;
    if (choice?.own.length === 0) return false;
    if (choice && targets.length > 0) targets = choice.own;
    const mayBeXCTest =
      !!call && isXCTestName(token.text) && fitsXCTest(call) && targets.every(({ block }) => !block);
    if (mayBeXCTest) targets = targets.filter((target) => target !== unit && mayCall(target, call, unit));

    const isSettled =
      isBare || (targets.length > 0 && !edges.isResolved) || (isOwn && isTestCaseLike(ownerOf(unit)));
    const loose = isSettled ? NONE : this.loose(possible, targets, token, call, unit);
    const isLoose = loose.length > targets.length;
    if (possible.length > loose.length && (edges.isResolved || targets.length === 0))
      this.open.push(guess(unit, token, !!call, possible));
    if (!isLoose && targets.length === 0) return false;
    this.references.push({
      from: unit,
      token,
      isCall: !!call,
      targets: this.shared(isLoose ? loose : targets),
      // No new name could serve the overloads of several modules.
      isLoose:
        isLoose ||
        (!mayBeXCTest &&
          targets.some(({ block, file }) => !block && file.module !== targets[0]?.file.module)),
      mayBeXCTest: mayBeXCTest
        ? !targets.every((target) => target.function?.async) && !isOptionalCondition(call, unit)
        : !!choice?.mayBeXCTest || (isOwn && isXCTestsElsewhere(token, call, targets, unit)),
    });
    return true;
  }

  /** `certain` with the members that a receiver of unknown type may have. */
  private loose(
    possible: readonly Unit[],
    certain: readonly Unit[],
    token: Token,
    call: Call | undefined,
    unit: Unit,
  ): readonly Unit[] {
    const owner = ownerOf(unit);
    const inSuite = owner?.role === "suite" && possible[0] ? owner.members.get(possible[0].name) : NONE;
    const near = [...certain, ...inSuite.filter((one) => !isTest(one) && possible.includes(one))];
    const others = this.withoutLeaked(this.looseAmong(possible), unit);
    const all = near.length > 0 ? [...new Set([...near, ...others])] : others;
    // As a value, a helper would lose the defaults of its `file` and `line`, so a property of its name is meant.
    const mayBeProperty =
      !call &&
      certain.length === 0 &&
      this.module.model.symbols.named(nameOf(token)).some(({ isVariable }) => isVariable);
    return mayBeProperty ? this.withoutHelpers(all) : all;
  }

  /** Members leak out of a module that another file imports, but this file may import its Swift Testing twin. */
  private withoutLeaked(candidates: readonly Unit[], { file }: Unit): readonly Unit[] {
    const isLeaked = ({ file: { module } }: Unit): boolean =>
      module !== this.module && !file.imports.has(module.name);
    const leaked = this.module.supports.length > 0 && candidates.find(isLeaked);
    const hasTwin =
      leaked &&
      this.module.model.symbols.libraries.some(
        ({ name, imports, byName }) =>
          file.imports.has(name) && imports.has("Testing") && byName.has(leaked.name),
      );
    return hasTwin ? candidates.filter((unit) => !isLeaked(unit)) : candidates;
  }

  /** Where a superclass is out of reach, the lookup proves nothing, and the nearest declaration is taken. */
  private inScope(possible: readonly Unit[], token: Token, unit: Unit): readonly Unit[] {
    const isBare = !isMemberName(token);
    const skipped = receiverOf(token)?.first.text === "super" ? 1 : 0;
    for (let type = ownerOf(unit); type; type = isBare ? type.outer : undefined) {
      const owners = [
        ...lineageOf(type).slice(skipped),
        ...(isTestCaseLike(type) ? testCaseExtensions(this.module) : NONE),
      ];
      const members = possible.filter((one) => !one.heads && owners.includes(ownerOf(one) as NamedType));
      if (members.length > 0) return members;
    }
    return possible.filter(({ block, heads }) => !block && !heads);
  }

  private comesWithTestCase(target: Unit, unit: Unit): boolean {
    const [owner, host] = [ownerOf(target), ownerOf(unit)];
    if (!owner || !host || !this.testCaseAncestors.includes(owner) || !isTestCaseLike(host)) return false;
    const own = new Set([host]);
    for (const { parents } of own) parents.forEach((parent) => own.add(parent));
    return !own.has(owner) || (!declarationOf(owner) && owner.path.startsWith("NSObject"));
  }

  /** The type of the tests' that the name stands for, which they declare or else extend. */
  private typeAmong(
    { certain, possible, isResolved }: Edges,
    token: Token,
    unit: Unit,
  ): NamedType | undefined {
    const isNominal = ({ isType, keyword }: SwiftSymbol): boolean =>
      isType && keyword !== "typealias" && keyword !== "associatedtype";
    // A type that no import shows may yet be a support module's, or be nested in an extension of `XCTestCase`.
    const isInReach = ({ owner }: SwiftSymbol): boolean =>
      !owner || (owner.name === TEST_CASE && isTestCaseLike(ownerOf(unit)));
    const named = isResolved ? certain : isMemberName(token) ? NONE : possible.filter(isInReach);
    const { model, types } = this.module;
    const symbol = named.find(isNominal);
    if (symbol) return typesFor(model.typeDeclaredBy(symbol).symbol, this.module)[0];
    // A library's alias is no unit, and leads straight to what the tests add to its type.
    const alias = certain.find(({ keyword, first }) => keyword === "typealias" && !first);
    const meant = alias?.signature.type ? model.symbolsNamedBy(alias.signature.type, alias) : NONE;
    return alias && (concatMap(meant, (one) => typesFor(one, this.module))[0] ?? types.get(alias.name));
  }

  private typeName(token: Token, type: NamedType, unit: Unit): boolean {
    const headers = type.blocks.filter(({ isExtension }) => !isExtension).map(({ header }) => header);
    if (
      isXCTestName(token.text) &&
      (headers.length === 0 || isXCTestsElsewhere(token, undefined, headers, unit))
    )
      return false;
    // Naming a suite, as in `Bundle(for: CartTests.self)`, runs none of it.
    const isSuite = type.role !== "other" || (isTestingSuite(type) && isNamedOnly(token));
    const targets = isSuite ? NONE : this.implications.headersOf(type);
    const reference = { from: unit, token, isCall: false, targets, isLoose: false, mayBeXCTest: false };
    if (unit.heads?.type !== type) {
      this.references.push(reference);
      type.mentions = appended(type.mentions, reference);
    }
    return headers.length > 0;
  }

  private operator(token: Token, unit: Unit): void {
    const targets = this.visible
      .map(({ globals }) => globals.get(token.text))
      .find((found) => found.length > 0);
    if (targets) this.references.push(guess(unit, token, false, targets));
  }

  /** Those that the tests declare. `isShared` says that the list may come again. */
  private unitsOf(symbols: readonly SwiftSymbol[], isShared: boolean): readonly Unit[] {
    if (symbols.length === 0) return NONE;
    const find = (): Unit[] =>
      compactMap(symbols, ({ first }) => {
        const unit = this.unitsByStatement.get(first?.statement);
        return unit && unit.role !== "manifest" && !isPlatformShim(unit) ? unit : undefined;
      });
    return isShared && symbols.length > 1 ? cached(this.unitLists, symbols, find) : find();
  }

  /** The graph keeps an entry for each list, and most references stand for one unit, so those share theirs. */
  private shared(targets: readonly Unit[]): readonly Unit[] {
    if (targets.length !== 1) return targets;
    const only = targets[0] as Unit;
    return this.loneTargets.get(only) ?? stored(this.loneTargets, only, [only]);
  }
}

function isLocal(token: Token, { locals }: Unit): boolean {
  return !!locals?.bindingOf(token) && !locals.unwrapsNonLocal(token);
}

/** A suite that inherits from such an alias loses it as it does `XCTestCase`. */
function standsForTestCase({ statement, file: { module } }: Unit): boolean {
  const alias = statement.kind === "typealias" ? module.model.symbolOf(statement) : undefined;
  const type = alias?.signature.type;
  return !!type && isSystemType(module.model.typeNamed(type, alias), TEST_CASE);
}

/** A suite's own `: XCTestCase` and an `extension XCTestCase` are rewritten with their blocks. */
function namesOwnBase({ text }: Token, { heads }: Unit): boolean {
  return !!heads && heads.type.role !== "other" && (text === TEST_CASE || text === "XCTest");
}

/** Gives the names that may stand for more than their references show, each with all its namesakes. */
export function resolveNames(modules: readonly Module[], isSkipped: (unit: Unit) => boolean): Reference[] {
  const unitsByStatement = new Map(
    concatMap(modules, ({ units }) => units).map((unit) => [unit.statement, unit]),
  );
  return concatMap(modules, (module) => {
    const resolver = new Resolver(module, unitsByStatement);
    for (const unit of module.units) resolver.resolve(unit, isSkipped(unit));
    return resolver.open;
  });
}
