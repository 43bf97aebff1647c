/** All the code that one target can reach. */
import { cached } from "../../base/caches.js";
import { concatMap } from "../../base/lists.js";
import type { Libraries } from "../libraries/library-facts.js";
import type { ModuleSymbols } from "../../semantic/symbols.js";
import { isCapitalized, words } from "../../syntax/tokens.js";
import type { Target } from "../../base/workspace.js";
import { THREAD_SPELLINGS, type ThreadUse } from "../effects/threads.js";
import { Outline, type Entry } from "./outline.js";
import { deinitTouch, RECURSIVE_LOCK } from "./freeing.js";
import { PLAIN_MODULES, PURE_TYPES } from "./system-api.js";
import type { TouchKind } from "./touch.js";

const CONCRETE = words("class struct enum actor");

export class Scope {
  private checksInDeinit: boolean | undefined;
  private readonly declared = new Map<string, boolean>();
  private readonly entries = new Map<string, readonly Entry[]>();
  private readonly members = new Map<string, readonly Entry[]>();
  private readonly unseenImports = new WeakMap<readonly string[], boolean>();
  /** The subscripts that the project adds to the types of literals, which code can use without any name. */
  readonly plainSubscripts: readonly Entry[];

  constructor(
    readonly own: Outline,
    private readonly outlines: readonly Outline[],
  ) {
    this.plainSubscripts = this.named("subscript").filter(({ owner }) => PURE_TYPES.has(owner ?? ""));
  }

  /** A protocol or an alias is not: a value can have its members without any code that names it. */
  isConcreteType(name: string): boolean {
    return this.named(name).some(({ symbol }) => CONCRETE.has(symbol.keyword));
  }

  isMutableClass(name: string): boolean {
    return (
      this.named(name).some(({ symbol: { keyword } }) => keyword === "class" || keyword === "actor") &&
      this.membersOf(name).some((member) => member.symbol.keyword === "var" && member.kind === "field")
    );
  }

  /** Whether all the code under test is, so that none takes a closure as older code does. */
  get isStrictlyConcurrent(): boolean {
    return this.outlines.every(({ target }) => target.isStrictlyConcurrent);
  }

  /** Whether the code under test may have this tie to a thread. The call graph finds those of the tests more surely. */
  hasThreadUse(kind: TouchKind): boolean {
    const pattern = THREAD_SPELLINGS[kind as ThreadUse];
    return this.outlines.some((outline) => outline.isUnderTest && outline.spells(pattern));
  }

  /** Whether some `deinit` checks its thread, or anything else. */
  get hasCheckingDeinit(): boolean {
    return (this.checksInDeinit ??= this.named("deinit").some(deinitTouch));
  }

  get hasRecursiveLock(): boolean {
    return this.outlines.some((outline) => outline.spells(RECURSIVE_LOCK));
  }

  /** `.name` finds only members, and `name(label` only what a call with that first label can be to. */
  named(key: string): readonly Entry[] {
    return cached(this.entries, key, () => {
      if (key.startsWith(".")) return this.named(key.slice(1)).filter(({ owner }) => owner);
      const [name = "", label] = key.split("(");
      return label
        ? this.named(name).filter((entry) => entry.takesFirst(label))
        : concatMap(this.outlines, ({ byName }) => byName.get(key));
    });
  }

  membersOf(type: string): readonly Entry[] {
    return cached(this.members, type, () => concatMap(this.outlines, ({ byOwner }) => byOwner.get(type)));
  }

  isModule(name: string): boolean {
    return this.outlines.some(({ target }) => target.name === name);
  }

  declares(name: string): boolean {
    const isDeclared = (): boolean =>
      this.named(name).some(({ symbol }) => symbol.keyword !== "extension") ||
      (isCapitalized(name) && this.outlines.some((outline) => outline.hasGenericParameter(name))) ||
      this.isModule(name);
    return cached(this.declared, name, isDeclared);
  }

  /** Whether a file with these imports can use declarations that no outline has. */
  hasUnseen(imports: readonly string[]): boolean {
    const isSeen = (name: string): boolean =>
      PLAIN_MODULES.has(name) || this.outlines.some((one) => one.target.name === name && one.isComplete);
    return !this.own.isComplete || cached(this.unseenImports, imports, () => !imports.every(isSeen));
  }
}

const outlines = new WeakMap<ModuleSymbols, Outline>();
const readers = new WeakMap<Outline, Libraries>();
const scopes = new WeakMap<Outline, Scope>();

function outlineOf(target: Target, symbols: ModuleSymbols, libraries: Libraries): Outline {
  return cached(outlines, symbols, () => {
    const isSwift = !target.hasOtherLanguages && !target.hasUnseenFiles;
    const outline = new Outline(target, symbols, isSwift && libraries.unreadableIn(target.name).length === 0);
    readers.set(outline, libraries);
    return outline;
  });
}

/** What the outline's own module sees. */
export function scopeOf(own: Outline): Scope {
  return cached(scopes, own, () => {
    const libraries = readers.get(own) as Libraries;
    const visible = libraries
      .targetsThrough([...own.target.dependencies, ...own.symbols.imports])
      .filter((target) => target !== own.target)
      .map((target) => outlineOf(target, libraries.symbolsOf(target), libraries));
    return new Scope(own, [own, ...visible]);
  });
}

/** `symbols` are the target's, where those have been read already. */
export function scopeOfTarget(
  target: Target,
  libraries: Libraries,
  symbols = libraries.symbolsOf(target),
): Scope {
  return scopeOf(outlineOf(target, symbols, libraries));
}
