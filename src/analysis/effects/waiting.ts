/** Follows each wait outwards, through closures and helpers, to all that must become `async` for it. */
import { cached, sharedFilter } from "../../base/caches.js";
import { NONE } from "../../base/lists.js";
import { Multimap } from "../../base/multimap.js";
import type { Graph } from "../graph/graph.js";
import { familyOf, ownerOf, rootOf, type Reference, type Unit } from "../units/units.js";
import type { Parameter } from "../../syntax/declarations.js";
import { nodeAt } from "../../syntax/node-lookup.js";
import { callNamedBy, outsideEffects } from "../../syntax/node-queries.js";
import type { Token } from "../../syntax/tree.js";
import { addedAwaitsIn } from "../libraries/adopted.js";
import { expectationsOf } from "./expectations.js";
import { closureTypeIn, InnerAwaits, nameOfParameter, parametersTaking } from "./inner-awaits.js";
import { spinsIn, type Spin } from "./spins.js";

/** The calls of XCTest's and of libraries that will be awaited, and were not. */
function newAwaitsIn(unit: Unit): Token[] {
  const waits = expectationsOf(unit).waits.filter(({ isAwaited }) => !isAwaited);
  return [...waits.map(({ call }) => call.name), ...addedAwaitsIn(unit)];
}

function addUses(awaits: InnerAwaits, parameter: Parameter): boolean {
  const name = nameOfParameter(parameter);
  return !!name && awaits.addLocal(name);
}

function addReference(awaits: InnerAwaits, { token, isCall, isLoose }: Reference): boolean {
  return isCall ? awaits.add(token) : !isLoose && awaits.addUse(nodeAt(token));
}

/** The helper may gain `@MainActor` for its closure, which a caller that was async already would have to await. */
function addResult(awaits: InnerAwaits, { token, isLoose, from, targets }: Reference): boolean {
  const call = isLoose || from.function?.async || targets.length > 1 ? undefined : callNamedBy(token);
  return !!call && awaits.addUse(outsideEffects(call));
}

/** The same set-up or tear-down in each class of its hierarchy, where all of them can become async together. */
function hooksLike(hook: Unit): Unit[] {
  const owner = ownerOf(hook);
  if (!owner || hook.isStatic || (hook.role !== "set-up" && hook.role !== "tear-down")) return [];
  const root = rootOf(owner);
  const isSynchronous = (unit: Unit): boolean =>
    !unit.isStatic && unit.function?.parameters.length === 0 && !unit.function.async;
  if (root.module.isSupport) return [];
  return familyOf(root)
    .flatMap(({ members }) => members.get(hook.name))
    .filter(isSynchronous);
}

export interface UnitAwaits {
  readonly inner: InnerAwaits;
  /** The first place where nothing can be awaited. */
  readonly refused: Token | undefined;
}

export class Waiting {
  readonly becomesAsync = new Set<Unit>();
  readonly becomingAsync = sharedFilter((unit: Unit) => this.becomesAsync.has(unit));
  /** The parameters of each helper that come to take an async closure. */
  readonly asyncParameters = new Multimap<Unit, Parameter>();
  /** The helpers whose returned closure becomes async. */
  readonly returnWaits = new Set<Unit>();
  /** The spins of the run loop that become waits. */
  readonly spins = new Multimap<Unit, Spin>();
  private readonly takingAsync = sharedFilter((unit: Unit) => this.asyncParameters.has(unit));
  private readonly returningWaits = sharedFilter((unit: Unit) => this.returnWaits.has(unit));
  private readonly trials = new Map<Parameter, InnerAwaits | null>();
  private readonly runBy = new Map<string, ReadonlySet<Unit>>();

  constructor(
    private readonly graph: Graph,
    private readonly isFixed: (unit: Unit) => boolean,
  ) {
    for (const unit of graph.units) {
      for (const name of newAwaitsIn(unit)) this.adopt(unit, (awaits) => awaits.add(name));
      for (const spin of unit.function?.async ? NONE : spinsIn(unit)) {
        const fits = (awaits: InnerAwaits): boolean =>
          awaits.add(spin.name) &&
          awaits.reachesBody &&
          this.canBecomeAsync(unit) &&
          this.servesOnlyXCTest(unit);
        if (!unit.file.module.isSupport && this.adopt(unit, fits)) this.spins.add(unit, spin);
      }
    }
    for (const unit of this.becomesAsync)
      for (const reference of graph.referencesTo(unit))
        this.adopt(reference.from, (awaits) => addReference(awaits, reference));
  }

  /** Whether it has another form under Swift Testing, though it may name nothing of XCTest's. */
  changes(unit: Unit): boolean {
    return this.becomesAsync.has(unit) || this.asyncParameters.has(unit);
  }

  /** All that the awaits of one unit need. */
  in(unit: Unit): UnitAwaits {
    const inner = this.newAwaits(unit);
    const canAwait = !!unit.function?.async || this.becomesAsync.has(unit);
    let refused: Token | undefined;
    const note = (at: Token, isPossible: boolean): void => {
      if (
        !isPossible ||
        (inner.reachesBody && !canAwait) ||
        (inner.returnsWait && !this.returnWaits.has(unit))
      )
        refused ??= at;
    };
    for (const name of newAwaitsIn(unit)) note(name, inner.add(name));
    for (const { name } of this.spins.get(unit)) note(name, inner.add(name));
    for (const parameter of this.asyncParameters.get(unit)) note(parameter.first, addUses(inner, parameter));
    for (const reference of unit.references) {
      const { token, targets } = reference;
      if (this.becomingAsync(targets).length > 0) note(token, addReference(inner, reference));
      if (this.returningWaits(targets).length > 0) note(token, addResult(inner, reference));
      // Such a helper's other callers hand it an async closure too.
      if (this.takingAsync(targets).length === 0) continue;
      for (const { value } of callNamedBy(token)?.args ?? NONE) {
        const isAsync = parametersTaking(value, unit).some(([helper, one]) =>
          this.asyncParameters.get(helper).includes(one),
        );
        if (isAsync && value.kind === "closure") inner.closures.add(value.body);
      }
    }
    return { inner, refused };
  }

  private canBecomeAsync(unit: Unit): boolean {
    return !unit.function?.async && (!this.isFixed(unit) || hooksLike(unit).length > 0);
  }

  private newAwaits(unit: Unit): InnerAwaits {
    return new InnerAwaits(unit, (helper, parameter) => this.trial(helper, parameter));
  }

  /** Makes async what `add` turns out to need, if it succeeds. */
  private adopt(unit: Unit, add: (awaits: InnerAwaits) => boolean): boolean {
    const awaits = this.newAwaits(unit);
    if (!add(awaits)) return false;
    if (awaits.reachesBody && this.canBecomeAsync(unit))
      for (const one of [unit, ...hooksLike(unit)]) this.becomesAsync.add(one);
    if (awaits.returnsWait && !this.isFixed(unit) && !this.returnWaits.has(unit)) {
      this.returnWaits.add(unit);
      for (const reference of this.graph.referencesTo(unit))
        this.adopt(reference.from, (inner) => addResult(inner, reference));
    }
    for (const [parameter, helper] of awaits.parameters) {
      if (this.asyncParameters.get(helper).includes(parameter)) continue;
      this.asyncParameters.add(helper, parameter);
      this.adopt(helper, (inner) => addUses(inner, parameter));
    }
    return true;
  }

  private trial(helper: Unit, parameter: Parameter): InnerAwaits | undefined {
    if (!this.trials.has(parameter)) {
      const awaits = this.newAwaits(helper);
      // A helper that hands its closure to itself finds this.
      this.trials.set(parameter, awaits);
      const canChange =
        helper.file.isWritable &&
        !this.isFixed(helper) &&
        !this.hasAsyncOverload(helper) &&
        this.servesOnlyXCTest(helper);
      if (!canChange || parameter.isVariadic || !closureTypeIn(parameter.type) || !addUses(awaits, parameter))
        this.trials.set(parameter, null);
    }
    return this.trials.get(parameter) ?? undefined;
  }

  /** It would become a second declaration of that overload, which may well do something else. */
  private hasAsyncOverload(helper: Unit): boolean {
    return this.graph
      .referencesTo(helper)
      .some(
        ({ targets, isLoose }) => !isLoose && targets.some((one) => one !== helper && one.function?.async),
      );
  }

  /** What a test of Swift Testing's runs already must stay as it is. */
  private servesOnlyXCTest(unit: Unit): boolean {
    const runBy = (role: Unit["role"]): ReadonlySet<Unit> =>
      cached(this.runBy, role, () => this.graph.reach(this.graph.units.filter((one) => one.role === role)));
    return runBy("test").has(unit) && !runBy("swift-test").has(unit);
  }
}
