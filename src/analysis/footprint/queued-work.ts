/**
 * The work that a set-up leaves on the main queue. A walk by names would find some behind nearly every set-up of an
 * app, so this follows only calls, a few deep, into the types that the code has named.
 */
import { cached } from "../../base/caches.js";
import { compactMap, NONE } from "../../base/lists.js";
import type { Range } from "../../base/ranges.js";
import { nameUsesIn, type NameUse } from "../../syntax/name-uses.js";
import { handlersIn, isWritten, queuedCodeIn } from "../../syntax/queued-code.js";
import { contains, isCapitalized } from "../../syntax/tokens.js";
import { nameFor } from "./names.js";
import type { Entry } from "./outline.js";
import type { Scope } from "./scope.js";
import { codeOf, summaryOf } from "./summary.js";

const MOST_CALLS = 4;

/** What a piece of code does, without its tokens. */
interface Deeds {
  readonly types: readonly string[];
  /** Each name with its first label. */
  readonly calls: readonly (readonly [string, string])[];
  readonly reads: readonly string[];
  readonly writes: readonly string[];
}

interface Parts {
  readonly atOnce: Deeds;
  readonly queued: Deeds | undefined;
}

function deedsOf(uses: readonly NameUse[]): Deeds {
  const named = uses.filter(
    ({ token, isLocal, isDeclaration }) => token.kind === "word" && !isLocal && !isDeclaration,
  );
  const namesOf = (test: (use: NameUse) => boolean): string[] => [
    ...new Set(named.filter(test).map(({ name }) => name)),
  ];
  return {
    types: namesOf(({ name }) => isCapitalized(name)),
    calls: compactMap(named, ({ name, firstLabel }) =>
      firstLabel === undefined ? undefined : [name, firstLabel],
    ),
    reads: namesOf(({ name, firstLabel }) => !isCapitalized(name) && firstLabel === undefined),
    writes: namesOf(({ token }) => isWritten(token)),
  };
}

function partsIn({ symbol }: Entry): Parts {
  const code = codeOf(symbol);
  const uses = code ? nameUsesIn(code) : NONE;
  const handlers = code ? handlersIn(code) : NONE;
  const isIn = (spans: readonly Range[], inner: Range): boolean =>
    spans.some((one) => contains(one, inner) && one.start < inner.start);
  const queued = (code ? queuedCodeIn(code) : NONE).filter((one) => !isIn(handlers, one));
  return {
    atOnce: deedsOf(uses.filter(({ token }) => !isIn(queued, token) && !isIn(handlers, token))),
    queued: queued.length > 0 ? deedsOf(uses.filter(({ token }) => isIn(queued, token))) : undefined,
  };
}

const parts = new WeakMap<Entry, Parts>();

export class QueuedWork {
  /** The stored variables that the work changes, and those that it reads, each with the code that queues it. */
  private readonly changed = new Map<string, Entry>();
  private readonly read = new Map<string, Entry>();
  private readonly types: Set<string>;

  /** `types` are those that the suite is, or has a property of. */
  constructor(
    private readonly scope: Scope,
    hooks: readonly Entry[],
    types: readonly string[],
  ) {
    this.types = new Set(types);
    const queuing = new Map<Entry, Deeds>();
    this.follow(hooks, new Set(), (entry, { atOnce, queued }) => {
      if (queued) queuing.set(entry, queued);
      return [atOnce];
    });
    const seen = new Set<Entry>();
    for (const [origin, work] of queuing) {
      this.note(work, origin);
      this.follow(this.calleesOf(work), seen, (_, { atOnce, queued }) => {
        const all = queued ? [atOnce, queued] : [atOnce];
        for (const deeds of all) this.note(deeds, origin);
        return all;
      });
    }
  }

  get isEmpty(): boolean {
    return this.changed.size + this.read.size === 0;
  }

  /** The code whose work changes the property of this name, or a variable that it is computed from. */
  changing(name: string): Entry | undefined {
    const getters = this.scope
      .named(name)
      .filter((one) => one.symbol.isVariable && one.kind === "code" && this.isAtHand(one));
    const sources = getters.flatMap((getter) => summaryOf(getter).names.map(({ word }) => word));
    return compactMap([name, ...sources], (one) => this.changed.get(one))[0];
  }

  reading(name: string): Entry | undefined {
    return this.read.get(name);
  }

  private isAtHand({ owner }: Entry): boolean {
    return !owner || this.types.has(owner);
  }

  private note({ reads, writes }: Deeds, origin: Entry): void {
    const isStored = (name: string): boolean =>
      this.scope.named(name).some((one) => one.symbol.isVariable && one.kind !== "code");
    for (const name of writes) if (!this.changed.has(name) && isStored(name)) this.changed.set(name, origin);
    for (const name of reads) if (!this.read.has(name) && isStored(name)) this.read.set(name, origin);
  }

  /** `visit` gives the parts of each entry whose calls are followed. */
  private follow(
    start: readonly Entry[],
    seen: Set<Entry>,
    visit: (entry: Entry, parts: Parts) => Deeds[],
  ): void {
    for (let entries = start, depth = 0; entries.length > 0 && depth <= MOST_CALLS; depth++) {
      const fresh = entries.filter((entry) => !seen.has(entry) && seen.add(entry));
      entries = fresh
        .flatMap((entry) => visit(entry, cached(parts, entry, partsIn)))
        .flatMap((deeds) => this.calleesOf(deeds));
    }
  }

  private calleesOf({ types, calls }: Deeds): Entry[] {
    const { scope } = this;
    for (const type of types) this.addType(type);
    return calls.flatMap(([name, label]) =>
      isCapitalized(name)
        ? this.initializersOf(name)
        : scope
            .named(name)
            .filter(
              (one) =>
                one.symbol.keyword === "func" && !one.test && this.isAtHand(one) && one.takesFirst(label),
            ),
    );
  }

  /** With all that it inherits from. */
  private addType(type: string): void {
    if (this.types.has(type)) return;
    this.types.add(type);
    for (const parent of this.parentsOf(type)) this.addType(parent);
  }

  private parentsOf(type: string): string[] {
    const heads = this.scope.named(type).filter(({ kind }) => kind === "type");
    return compactMap(
      heads.flatMap(({ symbol }) => symbol.signature.inherits),
      (one) => (one.kind === "named" ? one.name : undefined),
    );
  }

  /** With those of its superclass, and the properties that make their own values. */
  private initializersOf(type: string): Entry[] {
    return [type, ...this.parentsOf(type)]
      .flatMap((one) => this.scope.membersIn(nameFor(one)))
      .filter(
        ({ name, kind, symbol }) =>
          name === "init" ||
          (kind === "field" && !symbol.has("lazy") && symbol.file.text[symbol.end - 1] === ")"),
      );
  }
}
