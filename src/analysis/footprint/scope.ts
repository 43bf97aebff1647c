/** All the code that one target can reach. */
import { cached, stored } from "../../base/caches.js";
import { concatMap, filtered, NONE } from "../../base/lists.js";
import { Multimap } from "../../base/multimap.js";
import type { Libraries } from "../libraries/library-facts.js";
import type { ModuleSymbols } from "../../semantic/symbols.js";
import { isCapitalized, words } from "../../syntax/tokens.js";
import type { Target } from "../../base/workspace.js";
import type { Name } from "./names.js";
import { Outline, type Entry } from "./outline.js";
import { deinitTouch, RECURSIVE_LOCK } from "./freeing.js";
import { PLAIN_MODULES, PURE_TYPES } from "./system-api.js";

const CONCRETE = words("class struct enum actor");

/** Where a walk goes from a name. */
interface Links {
  readonly name: Name;
  /** What it may stand for, whichever types have come up. */
  readonly meant: readonly Entry[];
  /** Those of the type that it names. */
  readonly members: readonly Entry[];
}

/** Nothing calls a `@Test`, which is often named after the very function that it tests. */
function isCallable({ test }: Entry): boolean {
  return test !== "swift-testing";
}

function fits(entry: Entry, { isMember, label }: Name): boolean {
  return (!isMember || !!entry.owner) && entry.takesFirst(label);
}

type Index = "byName" | "byOwner";

/** The libraries that have each word, so that a scope of fifty modules need not ask them all. */
class Directory implements Record<Index, Multimap<string, Outline>> {
  readonly byName = new Multimap<string, Outline>();
  readonly byOwner = new Multimap<string, Outline>();
  private readonly listed = new Set<Outline>();

  add(outline: Outline): void {
    if (this.listed.has(outline)) return;
    this.listed.add(outline);
    for (const word of outline.byName.keys()) this.byName.add(word, outline);
    for (const word of outline.byOwner.keys()) this.byOwner.add(word, outline);
  }
}

export class Scope {
  /** How many entries its walks have visited. */
  steps = 0;
  private readonly links: Links[] = [];
  private readonly slots = new Map<Name, number>();
  private readonly concrete = new Map<string, boolean>();
  private checksInDeinit: boolean | undefined;
  private readonly entries = new Map<string, readonly Entry[]>();
  private readonly members = new Map<string, readonly Entry[]>();
  /** The places of the outlines that it sees, other than its own. */
  private readonly ranks: ReadonlyMap<Outline, number>;
  private readonly unseenImports = new WeakMap<Iterable<string>, boolean>();
  private readonly moduleNames: ReadonlySet<string>;
  /** The subscripts that the project adds to the types of literals, which code can use without any name. */
  readonly plainSubscripts: readonly Entry[];

  constructor(
    readonly own: Outline,
    private readonly outlines: readonly Outline[],
    private readonly directory: Directory,
  ) {
    this.ranks = new Map(outlines.slice(1).map((outline, rank) => [outline, rank]));
    this.moduleNames = new Set(outlines.map(({ target }) => target.name));
    this.plainSubscripts = this.named("subscript").filter(({ owner }) => PURE_TYPES.has(owner ?? ""));
  }

  /** How many entries there are. */
  get size(): number {
    return this.outlines.reduce((sum, { entries }) => sum + entries.length, 0);
  }

  linksOf(name: Name): Links {
    const { links, slots } = this;
    // Walks mostly stay in one scope, and an index is far quicker than a map.
    if (name.slot >= links.length || links[name.slot]?.name !== name)
      name.slot = slots.get(name) ?? stored(slots, name, links.push(this.newLinks(name)) - 1);
    return links[name.slot] as Links;
  }

  private newLinks(name: Name): Links {
    const meant =
      name === name.bare
        ? filtered(this.named(name.word), (entry) => isCallable(entry) && !this.needsType(entry))
        : filtered(this.linksOf(name.bare).meant, (entry) => fits(entry, name));
    return { name, meant, members: filtered(this.membersIn(name), isCallable) };
  }

  /** A value can have the members of a protocol or an alias without any code that names it. */
  private needsType({ owner, name }: Entry): boolean {
    if (!owner || name === "init") return !!owner;
    return (
      this.concrete.get(owner) ??
      stored(
        this.concrete,
        owner,
        this.named(owner).some(({ symbol }) => CONCRETE.has(symbol.keyword)),
      )
    );
  }

  /** Whether all the code under test is, so that none takes a closure as older code does. */
  get isStrictlyConcurrent(): boolean {
    return this.outlines.every(({ target }) => target.isStrictlyConcurrent);
  }

  /** The entries of the code under test whose files have a match. */
  underTestSpelling(pattern: RegExp): Entry[] {
    return concatMap(this.outlines, (outline) =>
      outline.isUnderTest ? outline.entriesSpelling(pattern) : NONE,
    );
  }

  /** Whether some `deinit` checks its thread, or anything else. */
  get hasCheckingDeinit(): boolean {
    return (this.checksInDeinit ??= this.named("deinit").some(deinitTouch));
  }

  get hasRecursiveLock(): boolean {
    return this.outlines.some((outline) => outline.spells(RECURSIVE_LOCK));
  }

  named(word: string): readonly Entry[] {
    return this.entries.get(word) ?? stored(this.entries, word, this.inOutlines("byName", word));
  }

  meantBy(name: Name): readonly Entry[] {
    return filtered(this.named(name.word), (entry) => fits(entry, name));
  }

  private membersOf(type: string): readonly Entry[] {
    return this.members.get(type) ?? stored(this.members, type, this.inOutlines("byOwner", type));
  }

  /** Those of the type that a name may stand for. */
  membersIn({ word, isMember, label }: Name): readonly Entry[] {
    return isMember || label ? NONE : this.membersOf(word);
  }

  private inOutlines(index: Index, word: string): readonly Entry[] {
    const { ranks } = this;
    const others = filtered(this.directory[index].get(word), (outline) => ranks.has(outline));
    const own = this.own[index].get(word);
    if (others.length === 0) return own;
    if (others.length === 1 && own.length === 0) return (others[0] as Outline)[index].get(word);
    const inOrder = others.toSorted((a, b) => (ranks.get(a) as number) - (ranks.get(b) as number));
    return own.concat(...inOrder.map((outline) => outline[index].get(word)));
  }

  isModule(name: string): boolean {
    return this.moduleNames.has(name);
  }

  declares(name: string): boolean {
    return (
      this.named(name).some(({ symbol }) => symbol.keyword !== "extension") ||
      (isCapitalized(name) && this.outlines.some((outline) => outline.hasGenericParameter(name))) ||
      this.isModule(name)
    );
  }

  /** Whether a file with these imports can use declarations that no outline has. */
  hasUnseen(imports: Iterable<string>): boolean {
    const isSeen = (name: string): boolean =>
      PLAIN_MODULES.has(name) || this.outlines.some((one) => one.target.name === name && one.isComplete);
    return !this.own.isComplete || cached(this.unseenImports, imports, () => ![...imports].every(isSeen));
  }
}

const outlines = new WeakMap<ModuleSymbols, Outline>();
const readers = new WeakMap<Outline, Libraries>();
const directories = new WeakMap<Libraries, Directory>();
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
    const directory = cached(directories, libraries, () => new Directory());
    for (const outline of visible) directory.add(outline);
    return new Scope(own, [own, ...visible], directory);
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
