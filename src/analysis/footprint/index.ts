/** The footprints of targets, suites, tests and pieces of them. */
import { cached, cachedPerOwner } from "../../base/caches.js";
import { THREAD_SPELLINGS, type ThreadUse } from "../effects/threads.js";
import { groupBy } from "../../base/multimap.js";
import type { Libraries } from "../libraries/library-facts.js";
import {
  familyOf,
  isStored,
  lineageOf,
  membersOf,
  ownerOf,
  type Module,
  type NamedType,
  type Unit,
} from "../units/units.js";
import { isCapitalized, tokensIn } from "../../syntax/tokens.js";
import type { Span } from "../../syntax/tree.js";
import type { Target } from "../../base/workspace.js";
import { Footprint } from "./footprint.js";
import { nameFor } from "./names.js";
import type { Entry, Summary } from "./outline.js";
import { QueuedWork } from "./queued-work.js";
import { scopeOfTarget, type Scope } from "./scope.js";
import { summarize, summaryOf } from "./summary.js";
import type { Touch, TouchKind } from "./touch.js";

const wholeTargets = new WeakMap<Scope, Footprint>();
const setUps = new WeakMap<Scope, Footprint>();
const testingSuites = new WeakMap<Scope, ReadonlyMap<string, Footprint>>();
const states = new WeakMap<Footprint, ReadonlySet<string>>();

/** The shared state that the tests' own code names, and the variables that they reach through the code under test. */
export function sharedStateIn(footprint: Footprint): ReadonlySet<string> {
  return cached(states, footprint, () => {
    const named = footprint.ownTouches().filter(({ kind }) => kind === "shared");
    return new Set([...named.map(({ name }) => name), ...footprint.variables()]);
  });
}

const hasThreadUse = cachedPerOwner((use: ThreadUse, scope: Scope): boolean =>
  scope
    .underTestSpelling(THREAD_SPELLINGS[use])
    .some((entry) => summaryOf(entry).touches.some(({ kind }) => kind === use)),
);

export class Footprints {
  private readonly suites = new Map<NamedType, Footprint>();
  private readonly units = new Map<Unit, Footprint>();
  private readonly instances = new Map<NamedType, Footprint>();
  private readonly modules = new Map<Target, Module>();

  constructor(
    modules: readonly Module[],
    private readonly libraries: Libraries,
  ) {
    for (const module of modules) for (const target of module.targets) this.modules.set(target, module);
  }

  scopeOf({ targets, model }: Module): Scope {
    return scopeOfTarget(targets[0] as Target, this.libraries, model.symbols.own);
  }

  /** All that a test target declares. */
  ofTarget(target: Target): Footprint {
    return cached(
      wholeTargets,
      this.scopeIn(target),
      (scope) => new Footprint(scope, { entries: scope.own.entries }),
    );
  }

  /** The properties, set-up and tear-down of all its suites. */
  ofSetUpIn(target: Target): Footprint {
    return cached(setUps, this.scopeIn(target), (scope) => {
      const parts = scope.own.entries.filter(({ test, name }) => test ?? /^(?:setUp|tearDown)/.test(name));
      return new Footprint(scope, { types: parts.flatMap(({ owner }) => owner ?? []) });
    });
  }

  /** Each Swift Testing suite of a target, by its name. */
  ofTestingSuitesIn(target: Target): ReadonlyMap<string, Footprint> {
    if (!this.libraries.spells(target, "@Test")) return new Map();
    return cached(testingSuites, this.scopeIn(target), (scope) => {
      const tests = scope.own.entries.filter(({ test }) => test === "swift-testing");
      const suites = new Map<string, Footprint>();
      for (const [name, entries] of groupBy(tests, (test) => test.owner ?? test.name).entries()) {
        const types = [name, entries[0]?.symbol.owner?.owner?.name ?? name];
        suites.set(name, new Footprint(scope, { entries, types }));
      }
      return suites;
    });
  }

  /** Its tests, those that it inherits, and its set-up and tear-down. */
  ofSuite(suite: NamedType): Footprint {
    return cached(this.suites, suite, () => {
      const tests = lineageOf(suite)
        .flatMap(membersOf)
        .filter(({ role }) => role === "test");
      const code = tests.map((test) => this.codeOf(test));
      return new Footprint(this.scopeOf(suite.module), { code, types: [suite.name] });
    });
  }

  inSuite(suite: NamedType, kinds: readonly TouchKind[]): Touch | undefined {
    return this.isWorthWalking(suite.module, kinds) ? this.ofSuite(suite).find(...kinds) : undefined;
  }

  /** The nearest touch of any of the classes that run this test. */
  inSuitesOf(test: Unit, kinds: readonly TouchKind[]): Touch | undefined {
    const owner = ownerOf(test);
    for (const suite of owner ? familyOf(owner) : []) {
      const touch = this.inSuite(suite, kinds);
      if (touch) return touch;
    }
    return undefined;
  }

  /** The nearest touch of a test or its set-up, in any of the classes that run it. */
  inTest(test: Unit, kinds: readonly TouchKind[]): Touch | undefined {
    const owner = ownerOf(test);
    for (const suite of owner ? familyOf(owner) : []) {
      if (!this.inSuite(suite, kinds)) continue;
      const start = { code: [this.codeOf(test)], types: [suite.name] };
      const touch = new Footprint(this.scopeOf(suite.module), start).find(...kinds);
      if (touch) return touch;
    }
    return undefined;
  }

  /** Whether `inTest` finds any. What the set-up touches holds for every test, and so saves a walk for each. */
  isTouchedIn(test: Unit, kinds: readonly TouchKind[]): boolean {
    const owner = ownerOf(test);
    const isInSetUp = (suite: NamedType): boolean =>
      !!this.inSuite(suite, kinds) &&
      !!cached(
        this.instances,
        suite,
        () => new Footprint(this.scopeOf(suite.module), { types: [suite.name] }),
      ).find(...kinds);
    return (!!owner && familyOf(owner).some(isInSetUp)) || !!this.inTest(test, kinds);
  }

  /** The nearest touch of a declaration, or of `part` of it, without what its suite does besides. */
  inCode(unit: Unit, kinds: readonly TouchKind[], part?: Span): Touch | undefined {
    const { module } = unit.file;
    if (!(part ? this.mayTouch(module, kinds) : this.isWorthWalking(module, kinds))) return undefined;
    return (part ? this.ofCode(unit, part) : cached(this.units, unit, () => this.ofCode(unit))).find(
      ...kinds,
    );
  }

  private ofCode(unit: Unit, part?: Span): Footprint {
    const scope = this.scopeOf(unit.file.module);
    const owner = ownerOf(unit);
    const inside = owner ? [...lineageOf(owner), ...familyOf(owner)].map(({ name }) => name) : [];
    const code = [part ? summarize(part, scope, unit.file.imports) : this.codeOf(unit)];
    return new Footprint(scope, { code, inside });
  }

  /** A `deinit` that needs the main thread, behind the values that a suite's member names. Swift Testing frees a suite on another. */
  mainDeinitBehind(member: Unit): Touch | undefined {
    const { hasCheckingDeinit } = this.scopeOf(member.file.module);
    return hasCheckingDeinit ? this.inCode(member, ["ends-on-main"]) : undefined;
  }

  /** Code that can leave a lock held, in any of the classes that have this member. */
  heldLockAround(member: Unit): Touch | undefined {
    const { hasRecursiveLock } = this.scopeOf(member.file.module);
    return hasRecursiveLock ? this.inSuitesOf(member, ["leaves-lock-held"]) : undefined;
  }

  /** A `deinit` that asserts something, and that may run when a property's value is freed. */
  checkingDeinitBehind(property: Unit): Touch | undefined {
    const { hasCheckingDeinit } = this.scopeOf(property.file.module);
    return hasCheckingDeinit ? this.inCode(property, ["ends-with-check"]) : undefined;
  }

  /** What these hooks of a suite leave on the main queue. */
  workQueuedBy(hooks: readonly Unit[], suite: NamedType): QueuedWork {
    const scope = this.scopeOf(suite.module);
    const lineage = lineageOf(suite);
    const held = lineage
      .flatMap(membersOf)
      .filter(isStored)
      .flatMap(({ span }) => tokensIn(span, ({ text }) => isCapitalized(text)));
    // The hooks of a support module's class are among its entries, which are read apart from its trees.
    const entries = hooks.flatMap(({ name, block, statement }) =>
      scope
        .membersIn(nameFor(block?.type.name ?? ""))
        .filter((one) => one.name === name && one.symbol.start === statement.start),
    );
    return new QueuedWork(scope, entries, [
      ...lineage.map(({ name }) => name),
      ...held.map(({ text }) => text),
    ]);
  }

  /** Whether the code under test has this tie to a thread at all. The call graph finds those of the tests more surely. */
  hasThreadUse(module: Module, use: ThreadUse): boolean {
    return hasThreadUse(use, this.scopeOf(module));
  }

  private scopeIn(target: Target): Scope {
    const module = this.modules.get(target);
    return module ? this.scopeOf(module) : scopeOfTarget(target, this.libraries);
  }

  /** One walk for the whole target saves many that would find nothing. It is made once they have cost as much. */
  private isWorthWalking(module: Module, kinds: readonly TouchKind[]): boolean {
    const { steps, size } = this.scopeOf(module);
    return steps < size || this.mayTouch(module, kinds);
  }

  private mayTouch({ targets }: Module, kinds: readonly TouchKind[]): boolean {
    return targets.some((target) => this.ofTarget(target).find(...kinds));
  }

  private codeOf({ file, span, statement }: Unit): Summary | Entry {
    const scope = this.scopeOf(file.module);
    return scope.own.byStatement.get(statement) ?? summarize(span, scope, file.imports);
  }
}
