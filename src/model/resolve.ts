/** Says what each name in a unit stands for: other units, something in XCTest, or something foreign. */
import { callAt, type Call } from "../syntax/calls.js";
import { blocksAround } from "../syntax/scopes.js";
import { isLabel, isMemberName, isPostfixMark, KEYWORDS, nameOf } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import { cached } from "./caches.js";
import { TEST_CASE, typeNamed } from "./collect.js";
import { fitting, Members } from "./members.js";
import { mayCall } from "./overloads.js";
import { findType } from "./roles.js";
import { declarationOf, familyOf, ownerOf, type Module, type NamedType, type Unit } from "./units.js";
import { fitsXCTest, isTestCaseCall, isTestCaseMember, isXCTestName } from "./xctest.js";

const SELF_NAMES = /^(?:self|super|Self|strongSelf|weakSelf|sself|this)$/;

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
  private readonly members: Members;
  private readonly headerLists = new Map<NamedType, readonly Unit[]>();
  private readonly loneTargets = new Map<Unit, readonly Unit[]>();
  /** Every name that the module or its support modules declare. Most names are none of them. */
  private readonly declared = new Set<string>();

  constructor(private readonly module: Module) {
    this.members = new Members(module);
    for (const { types, units, globals } of [module, ...module.supports]) {
      for (const [name] of globals.entries()) this.declared.add(name);
      for (const { name } of units) this.declared.add(name);
      for (const type of types.values()) {
        for (const [name] of type.members.entries()) this.declared.add(name);
      }
    }
  }

  resolve(unit: Unit): void {
    if (unit.role === "manifest" || unit.span.first.next.text === "operator") return;
    const own =
      unit.function?.name ??
      unit.variable?.name ??
      (unit.heads && !unit.heads.isExtension ? unit.heads.view.name.first : undefined);
    const skipped = new Set(
      unit.function?.parameters
        .flatMap(({ first }) => [first, first.next])
        .filter(({ kind }) => kind !== "attribute"),
    );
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
    // An array that was pushed to has room for 16 more, and a copy has none.
    unit.references = unit.references.slice();
    unit.symbols = unit.symbols.slice();
    unit.foreign = unit.foreign.slice();
    unit.implied = unit.implied.slice();
  }

  /** The graph keeps an entry for each list, and most references stand for one unit, so those share theirs. */
  private shared(targets: readonly Unit[]): readonly Unit[] {
    const [only] = targets;
    return only && targets.length === 1 ? cached(this.loneTargets, only, () => [only]) : targets;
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
    if (KEYWORDS.has(token.text) || name.startsWith("$") || isLabel(token)) return;
    if (unit.locals?.bindingOf(token) && !unit.locals.unwrapsNonLocal(token)) return;
    if (this.declared.has(name) && this.declaredName(token, name, unit)) return;
    if (
      isXCTestName(name)
        ? this.isXCTests(token, unit)
        : this.members.inTestCase(unit) &&
          isTestCaseMember(name, callAt(token)) &&
          !isInLocalType(token, unit)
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
      targets = this.members.named(type, name, call, unit);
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
    unit.references.push({
      from: unit,
      token,
      call,
      targets: this.shared(targets),
      isLoose: false,
      mayBeXCTest: isUnclear,
    });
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
    const exact = start && isDeclared ? this.members.named(start, name, call, unit) : [];
    const mayBeAnywhere = exact.length === 0 && isDeclared && !(onSelf && this.members.inTestCase(unit));
    const loose = mayBeAnywhere ? this.members.looselyNamed(token, call, unit) : [];
    const narrowed = loose.length > 0 ? this.members.onReceiverType(token, call, unit) : undefined;
    const isLoose = mayBeAnywhere && !narrowed;
    const targets = narrowed ?? (isLoose ? loose : exact);
    if (targets.length > 0)
      unit.references.push({
        from: unit,
        token,
        call,
        targets: this.shared(targets),
        isLoose,
        mayBeXCTest: false,
      });
    else if (
      onSelf
        ? this.members.inTestCase(unit) && isTestCaseMember(name, call)
        : !!call && isTestCaseCall(call) && !this.isForeign(call)
    )
      unit.symbols.push(token);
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
}

export function resolveNames(module: Module): void {
  const resolver = new Resolver(module);
  for (const unit of module.units) resolver.resolve(unit);
}
