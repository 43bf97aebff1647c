/** The declarations of one module, as a walk by names needs them. */
import { cached } from "../../base/caches.js";
import { concatMap, NONE } from "../../base/lists.js";
import { Multimap } from "../../base/multimap.js";
import type { ModuleSymbols, SwiftSymbol } from "../../semantic/symbols.js";
import { words } from "../../syntax/tokens.js";
import type { Statement } from "../../syntax/tree.js";
import type { Target } from "../../base/workspace.js";
import { nameFor, type Name } from "./names.js";
import type { Touch, TouchKind } from "./touch.js";

export type EntryKind =
  /** The head of a type's declaration, or an alias. */
  | "type"
  | "extension"
  /** A function, or a computed property. */
  | "code"
  /** A stored property of an instance, or an enum's case. */
  | "field"
  /** Stored once for the whole process. */
  | "static-let"
  | "static-var";

/** The standard protocols' requirements, and the other members that Swift or XCTest call unnamed. */
const CALLED_UNNAMED = words(`
  init deinit subscript callAsFunction description debugDescription errorDescription customMirror encode hash next
  makeIterator makeAsyncIterator rawValue wrappedValue projectedValue startIndex endIndex index count allCases
  stringValue intValue appendInterpolation appendLiteral buildBlock buildExpression buildFinalResult
  dynamicallyCall unownedExecutor replaceSubrange write setUp setUpWithError tearDown tearDownWithError
  setUpSuite tearDownSuite invokeTest`);

function isOperator({ keyword, name }: SwiftSymbol): boolean {
  return keyword === "func" && !/^[\p{L}_]/u.test(name);
}

/** What some code names, and what it touches itself. */
export interface Summary {
  readonly names: readonly Name[];
  readonly touches: readonly Touch[];
  /** What it is to store one of the system's objects that it names, or a closure with a variable, for all tests. */
  readonly object: TouchKind | undefined;
}

export class Entry {
  readonly name: string;
  /** The type that it is a member of. An operator belongs to its first operand's. */
  readonly owner: string | undefined;
  readonly test: "xctest" | "swift-testing" | undefined;
  readonly word: Name;
  /** The last walk that reached it, so that no walk needs a set of its own. */
  reached = 0;
  /** Each is filled in when it is first needed. */
  summary: Summary | undefined = undefined;
  /** Those of its summary. Walks are quicker without the step between. */
  names: readonly Name[] | undefined = undefined;
  kinds: number | undefined = undefined;
  private knownPath: string | undefined = undefined;
  /** That of its first parameter. Empty where it takes any, and `null` where it takes none. */
  private firstLabel: string | null | undefined = undefined;
  private knownKind: EntryKind | undefined = undefined;
  private implicit: boolean | undefined = undefined;

  constructor(
    readonly symbol: SwiftSymbol,
    readonly outline: Outline,
  ) {
    const { name, keyword, owner } = symbol;
    const operand = !owner && isOperator(symbol) ? symbol.signature.parameters[0]?.type : undefined;
    this.name = name;
    this.word = nameFor(name);
    this.owner = symbol.isType
      ? undefined
      : (owner?.name ?? (operand?.kind === "named" ? operand.name : undefined));
    const isXCTest = keyword === "func" && !!owner && name.startsWith("test");
    this.test = symbol.has("@Test") ? "swift-testing" : isXCTest ? "xctest" : undefined;
  }

  get kind(): EntryKind {
    return (this.knownKind ??= this.kindOfSymbol());
  }

  private kindOfSymbol(): EntryKind {
    const { symbol, name, owner } = this;
    if (symbol.isType) return symbol.keyword === "extension" ? "extension" : "type";
    if (!symbol.isVariable) return symbol.keyword === "case" ? "field" : "code";
    if (symbol.isComputed || symbol.has("@TaskLocal") || name === "allTests") return "code";
    return owner && !symbol.isStatic ? "field" : symbol.keyword === "let" ? "static-let" : "static-var";
  }

  /** Whether it runs, or is there, once its type is used, though nothing names it. */
  get isImplicit(): boolean {
    return (this.implicit ??=
      !this.test &&
      (CALLED_UNNAMED.has(this.name) ||
        this.symbol.has("override") ||
        this.symbol.has("@objc") ||
        isOperator(this.symbol) ||
        this.kind === "field"));
  }

  /** As a report names it. */
  get path(): string {
    return (this.knownPath ??= this.owner ? `${this.owner}.${this.name}` : this.name);
  }

  /** Whether a call can be to it, whose first argument has this label, or `_` for none. An empty label fits all. */
  takesFirst(label: string): boolean {
    if (label === "") return true;
    if (this.firstLabel === undefined) this.firstLabel = firstLabelOf(this.symbol);
    return this.firstLabel === "" || this.firstLabel === label;
  }
}

function firstLabelOf(symbol: SwiftSymbol): string | null {
  if (symbol.keyword !== "func") return "";
  const [parameter] = symbol.signature.parameters;
  return parameter ? (parameter.isOptional ? "" : (parameter.label ?? "_")) : null;
}

export class Outline {
  readonly entries: Entry[] = [];
  readonly byName = new Multimap<string, Entry>();
  readonly byOwner = new Multimap<string, Entry>();
  /** Only where its trees are kept. */
  readonly byStatement = new Map<Statement, Entry>();
  private readonly mentions = new Map<RegExp, boolean>();
  private generics: ReadonlySet<string> | undefined;

  constructor(
    readonly target: Target,
    readonly symbols: ModuleSymbols,
    /** False where some of its code is not Swift, or cannot be read. */
    readonly isComplete: boolean,
  ) {
    const add = (symbol: SwiftSymbol): void => {
      const entry = new Entry(symbol, this);
      this.entries.push(entry);
      this.byName.add(entry.name, entry);
      if (entry.owner) this.byOwner.add(entry.owner, entry);
      if (symbol.first?.statement) this.byStatement.set(symbol.first.statement, entry);
      symbol.members.forEach(add);
    };
    for (const { topLevel } of symbols.files) topLevel.forEach(add);
  }

  /** Whether it is code under test, and not code for tests. */
  get isUnderTest(): boolean {
    return this.target.kind === "library" && !this.symbols.imports.has("XCTest");
  }

  /** Whether its text has a match anywhere. That rules out a rare hazard without a walk. */
  spells(pattern: RegExp): boolean {
    return cached(this.mentions, pattern, () => this.symbols.files.some(({ text }) => pattern.test(text)));
  }

  entriesSpelling(pattern: RegExp): readonly Entry[] {
    if (!this.spells(pattern)) return NONE;
    const files = new Set(this.symbols.files.filter(({ text }) => pattern.test(text)));
    return this.entries.filter(({ symbol }) => files.has(symbol.file));
  }

  hasGenericParameter(name: string): boolean {
    const namesIn = ({ symbol }: Entry): readonly string[] =>
      symbol.isType && symbol.file.text.slice(symbol.start, symbol.end).includes("<")
        ? symbol.signature.generics.map((one) => one.name)
        : NONE;
    return (this.generics ??= new Set(concatMap(this.entries, namesIn))).has(name);
  }
}
