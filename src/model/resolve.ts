/** Says what each name in a unit stands for: other units, something in XCTest, or something foreign. */
import { callAt, receiverOf, type Call } from "../syntax/calls.js";
import {
  endsValue,
  findToken,
  isLabel,
  isMemberName,
  isPostfixMark,
  KEYWORDS,
  nameOf,
} from "../syntax/tokens.js";
import { blocksAround } from "../syntax/scopes.js";
import type { Token } from "../syntax/tree.js";
import { TEST_CASE, typeNamed } from "./collect.js";
import { parameterShapes, type Digest } from "./digest.js";
import { typeOf, unwrappedType } from "./inference.js";
import { Multimap } from "./multimap.js";
import { mayCall } from "./overloads.js";
import { findType, testCaseExtensions } from "./roles.js";
import { labelKey, matchArguments } from "./signatures.js";
import { declarationOf, familyOf, ownerOf, type Module, type NamedType, type Unit } from "./units.js";
import { fitsXCTest, isTestCaseCall, isTestCaseMember, isXCTestName } from "./xctest.js";

const SELF_NAMES = /^(?:self|super|Self|strongSelf|weakSelf|sself|this)$/;

function fitting(candidates: readonly Unit[], call: Call | undefined, from: Unit): readonly Unit[] {
  if (candidates.length === 0) return candidates;
  return candidates.filter((unit) => {
    if (unit.role === "manifest" || (unit.isPrivate && unit.file !== from.file)) return false;
    return (
      !call ||
      !unit.function ||
      isSelector(call) ||
      !!matchArguments(parameterShapes(unit.function), call.args)
    );
  });
}

/** `load(from:)` names a function without calling it. */
function isSelector({ open }: Call): boolean {
  return open?.partner.previous.text === ":";
}

/** Whether members of this type can use `XCTestCase`'s, as in `extension P where Self: XCTestCase`. */
export function isTestCaseLike(type: NamedType): boolean {
  return (
    type.role !== "other" ||
    type.blocks.some(({ header }) =>
      findToken(
        header.span,
        ({ text, previous }) =>
          text === TEST_CASE &&
          (previous.previous.text === "Self" || header.head.keyword.text === "protocol"),
      ),
    )
  );
}

export function isOnSelf(name: Token): boolean {
  const before = name.previous.previous;
  const receiver = isPostfixMark(before) ? before.previous : before;
  return isMemberName(name) && SELF_NAMES.test(receiver.text) && !isMemberName(receiver);
}

/** There `self` is not the unit's own type. */
function isInLocalType(token: Token, unit: Unit): boolean {
  return blocksAround(token).some(
    ({ owner }) => owner?.kind === "type" && owner.start > unit.statement.start,
  );
}

class Resolver {
  /** Members that a receiver of unknown type may have. Those reached through their type are left out. */
  private readonly looseMembers = new Multimap<string, Unit>();
  private readonly looseCache = new Map<string, readonly Unit[]>();
  private readonly searchOrders = new Map<NamedType, NamedType[]>();
  private readonly headerLists = new Map<NamedType, readonly Unit[]>();
  private readonly testCaseLike = new Map<NamedType, boolean>();
  /** Every name that the module or its support modules declare. Most names are none of them. */
  private readonly declared = new Set<string>();

  constructor(private readonly module: Module) {
    for (const { types, units, globals } of [module, ...module.supports]) {
      for (const [name] of globals.entries()) this.declared.add(name);
      for (const { name } of units) this.declared.add(name);
      for (const type of types.values()) {
        for (const [name] of type.members.entries()) this.declared.add(name);
        const implicit = new Set(type.implicit);
        for (const [name, members] of type.role === "suite" ? [] : type.members.entries()) {
          for (const member of members)
            if (!implicit.has(member))
              this.looseMembers.add(member.isPrivate ? `${name} ${member.file.source.path}` : name, member);
        }
      }
    }
  }

  resolve(unit: Unit): void {
    if (unit.role === "manifest" || unit.span.first.next.text === "operator") return;
    const own =
      unit.function?.name ??
      unit.variable?.name ??
      (unit.heads && !unit.heads.isExtension ? unit.heads.view.name.first : undefined);
    const skipped = new Set(unit.function?.parameters.flatMap(({ first }) => [first, first.next]));
    for (let token = unit.span.first; token.start < unit.span.end; token = token.next) {
      if (
        token === own ||
        (unit.variable && token.previous.text === "," && token.group === unit.span.first.group) ||
        (skipped.size > 0 && skipped.has(token))
      )
        continue;
      if (token.kind === "word") this.word(token, unit);
      else if (token.kind === "attribute") this.typeName(token, token.text.slice(1), unit);
      else if (token.kind === "operator" && this.declared.has(token.text)) this.operator(token, unit);
    }
    this.imply(unit);
  }

  private imply(unit: Unit): void {
    const owner = ownerOf(unit);
    if (unit.heads) {
      const { type } = unit.heads;
      unit.implied.push(type.implicit, ...type.parents.map((parent) => this.headersOf(parent)));
    } else if (owner && unit.role === "test") {
      // Each subclass runs an inherited test too, with its own set-up and overrides.
      for (const type of familyOf(owner))
        unit.implied.push(this.headersOf(type), type.members.get(unit.name));
    } else if (owner?.role === "other" && declarationOf(owner) && unit.role === "swift-test") {
      unit.implied.push(this.headersOf(owner));
    }
    if (unit.block?.isExtension && owner?.role === "other") unit.implied.push([unit.block.header]);
  }

  private headersOf(type: NamedType): readonly Unit[] {
    const headers =
      this.headerLists.get(type) ??
      type.blocks
        .filter((block) => !block.isExtension || block.view.inherits.length > 0 || !declarationOf(type))
        .map(({ header }) => header);
    this.headerLists.set(type, headers);
    return headers;
  }

  private word(token: Token, unit: Unit): void {
    const name = nameOf(token);
    if (token.previous.text === "," && token.statement?.kind === "enum-case" && token.group?.text === "{")
      return;
    if (token.previous.text === "_" && token.next.text === ":") return;
    if (isMemberName(token)) return this.member(token, name, unit);
    if (KEYWORDS.has(token.text) || name.startsWith("$") || isLabel(token) || unit.locals?.bindingOf(token))
      return;
    if (this.declared.has(name) && this.declaredName(token, name, unit)) return;
    if (
      isXCTestName(name)
        ? this.isXCTests(token, unit)
        : this.inTestCase(unit) && isTestCaseMember(name, callAt(token)) && !isInLocalType(token, unit)
    )
      unit.symbols.push(token);
    else unit.foreign.push(token);
  }

  /** A suite's own `: XCTestCase` and an `extension XCTestCase` are rewritten with their blocks. */
  private isXCTests(token: Token, unit: Unit): boolean {
    return !(
      unit.heads &&
      unit.heads.type.role !== "other" &&
      (token.text === TEST_CASE || token.text === "XCTest")
    );
  }

  private declaredName(token: Token, name: string, unit: Unit): boolean {
    const call = callAt(token);
    let targets: readonly Unit[] = [];
    for (let type = ownerOf(unit); type && targets.length === 0; type = type.outer)
      targets = this.membersNamed(type, name, call, unit);
    for (const { globals } of [this.module, ...this.module.supports]) {
      if (targets.length === 0) targets = fitting(globals.get(name), call, unit);
    }
    const mayBeXCTest =
      !!call && isXCTestName(name) && fitsXCTest(call) && targets.every((target) => !target.block);
    if (mayBeXCTest) targets = targets.filter((target) => target !== unit && mayCall(target, call, unit));
    if (targets.length === 0)
      return !isXCTestName(name) ||
        findType(name, unit.file, undefined)?.blocks.some(({ isExtension }) => !isExtension)
        ? this.typeName(token, name, unit)
        : false;
    const isUnclear = mayBeXCTest && !targets.every((target) => target.function?.async);
    unit.references.push({ from: unit, token, call, targets, isLoose: false, mayBeXCTest: isUnclear });
    return true;
  }

  private typeName(token: Token, name: string, unit: Unit, scope = ownerOf(unit)): boolean {
    const type = this.declared.has(name) ? findType(name, unit.file, scope) : undefined;
    if (!type) return false;
    // Naming a suite, as in `Bundle(for: CartTests.self)`, runs none of it.
    const targets = type.role === "other" ? this.headersOf(type) : [];
    const reference = { from: unit, token, call: undefined, targets, isLoose: false, mayBeXCTest: false };
    if (unit.heads?.type !== type) unit.references.push(reference);
    if (unit.heads?.type !== type) type.mentions.push(reference);
    return !!declarationOf(type);
  }

  private member(token: Token, name: string, unit: Unit): void {
    const receiver = token.previous.previous;
    const isDeclared = this.declared.has(name);
    const onSelf = isOnSelf(token) && !isInLocalType(token, unit);
    if (!isDeclared && !onSelf && token.next.text !== "(" && token.next.text !== "{") return;
    const call =
      isDeclared || isTestCaseMember(name, undefined) || name === "wait" ? callAt(token) : undefined;
    const owner = ownerOf(unit);
    const named =
      isDeclared && /^[A-Z]/.test(receiver.text) && !onSelf
        ? findType(receiver.text, unit.file, owner)
        : undefined;
    if (
      isDeclared &&
      /^[A-Z]/.test(name) &&
      (!named || typeNamed(`${named.path}.${name}`, unit.file)) &&
      this.typeName(token, name, unit, named ?? owner)
    )
      return;

    const type = named ?? (onSelf ? owner : undefined);
    const start = receiver.text === "super" ? type?.superclass : type;
    const exact = start && isDeclared ? this.membersNamed(start, name, call, unit) : [];
    const mayBeAnywhere = exact.length === 0 && isDeclared && !(onSelf && this.inTestCase(unit));
    const loose = mayBeAnywhere ? this.looselyNamed(token, call, unit) : [];
    const narrowed = loose.length > 0 ? this.onReceiverType(token, call, unit) : undefined;
    const isLoose = mayBeAnywhere && !narrowed;
    const targets = narrowed ?? (isLoose ? loose : exact);
    if (targets.length > 0)
      unit.references.push({ from: unit, token, call, targets, isLoose, mayBeXCTest: false });
    else if (
      onSelf
        ? this.inTestCase(unit) && isTestCaseMember(name, call)
        : !!call && isTestCaseCall(call) && !this.isForeign(call)
    )
      unit.symbols.push(token);
  }

  /** The members of the receiver's type, where the code shows that type and it has the member. */
  private onReceiverType(token: Token, call: Call | undefined, unit: Unit): readonly Unit[] | undefined {
    const receiver = receiverOf(token);
    const written = receiver && typeOf(receiver, { known: this.module.known, locals: unit.locals });
    const type = written
      ? findType(unwrappedType(written).replace(/<.*/, ""), unit.file, ownerOf(unit))
      : undefined;
    const members =
      type && type.subclasses.length === 0 && declarationOf(type)?.view.keyword.text !== "protocol"
        ? this.membersNamed(type, nameOf(token), call, unit)
        : [];
    return members.length > 0 ? members : undefined;
  }

  private isForeign(call: Call): boolean {
    return this.module.known.callees(call).length > 0;
  }

  private operator(token: Token, unit: Unit): void {
    const targets = [this.module, ...this.module.supports]
      .map(({ globals }) => globals.get(token.text))
      .find((found) => found.length > 0);
    if (targets)
      unit.references.push({
        from: unit,
        token,
        call: undefined,
        targets,
        isLoose: true,
        mayBeXCTest: false,
      });
  }

  private inTestCase(unit: Unit): boolean {
    const owner = ownerOf(unit);
    if (!owner) return false;
    const answer = this.testCaseLike.get(owner) ?? isTestCaseLike(owner);
    this.testCaseLike.set(owner, answer);
    return answer;
  }

  private membersNamed(type: NamedType, name: string, call: Call | undefined, from: Unit): readonly Unit[] {
    return this.searchOrder(type).flatMap((one) =>
      fitting(one.members.get(name), call, from).filter((unit) => !isPlatformShim(unit)),
    );
  }

  private searchOrder(type: NamedType): NamedType[] {
    let order = this.searchOrders.get(type);
    if (order) return order;
    const all = new Set([type]);
    for (const one of all) one.parents.forEach((parent) => all.add(parent));
    if (isTestCaseLike(type)) testCaseExtensions(this.module).forEach((extension) => all.add(extension));
    this.searchOrders.set(type, (order = [...all]));
    return order;
  }

  private looselyNamed(token: Token, call: Call | undefined, from: Unit): readonly Unit[] {
    const name = nameOf(token);
    // `.name` and `Type.name` are no instance's members.
    const before = token.previous.previous;
    const isStatic =
      before.text !== "\\" &&
      (!endsValue(before) ||
        (before.kind === "word" &&
          this.module.known.types(before.text).length > 0 &&
          before.previous.text !== "\\"));
    const mayBe = (unit: Unit): boolean =>
      !isPlatformShim(unit) &&
      unit.role !== "test" &&
      unit.role !== "swift-test" &&
      (!isStatic || unit.isStatic || !(unit.function ?? unit.variable));
    const key = `${isStatic ? "." : ""}${name}(${call ? labelKey(call.args) : "?"})`;
    let shared = this.looseCache.get(key);
    if (!shared)
      this.looseCache.set(key, (shared = fitting(this.looseMembers.get(name), call, from).filter(mayBe)));
    const owner = ownerOf(from);
    const near = [
      ...this.looseMembers.get(`${name} ${from.file.source.path}`),
      ...(owner?.role === "suite" ? owner.members.get(name) : []),
    ];
    const fits = fitting(near, call, from).filter(mayBe);
    return fits.length > 0 ? fits : this.nearest(shared, name, from);
  }

  /** Members leak out of a module that another file imports, but this file may import its Swift Testing twin. */
  private nearest(candidates: readonly Unit[], name: string, { file }: Unit): readonly Unit[] {
    const isLeaked = ({ file: { module } }: Unit): boolean =>
      module !== this.module && !file.imports.has(module.name);
    if (this.module.supports.length === 0 || !candidates.some(isLeaked)) return candidates;
    const isTwin = (digest: Digest): boolean =>
      file.imports.has(digest.module) && digest.imports.has("Testing") && digest.functions.has(name);
    return this.module.known.libraries.some(isTwin)
      ? candidates.filter((unit) => !isLeaked(unit))
      : candidates;
  }
}

/** Old projects add XCTest's own `wait(for:timeout:)` and `fulfill()` where Linux once lacked them. */
export function isPlatformShim(unit: Unit): boolean {
  const owner = ownerOf(unit);
  const [first, second] = unit.function?.parameters ?? [];
  if (owner?.path === "XCTestExpectation") return unit.name === "fulfill" && !first;
  return (
    owner?.role === "test-case" &&
    unit.name === "wait" &&
    first?.label === "for" &&
    second?.label === "timeout" &&
    first.type.first.next.text === "XCTestExpectation"
  );
}

export function resolveNames(module: Module): void {
  const resolver = new Resolver(module);
  for (const unit of module.units) resolver.resolve(unit);
}
