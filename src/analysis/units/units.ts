/** The things that the index is made of. */
import { concatMap, NONE } from "../../base/lists.js";
import type { Multimap } from "../../base/multimap.js";
import { countWhile, startingBefore } from "../../base/ranges.js";
import type { SemanticModel } from "../../semantic/model.js";
import { SymbolTable } from "../../semantic/symbol-table.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { callAt, type Call } from "../../syntax/calls.js";
import type { FunctionView, Head, TypeView, VariableView } from "../../syntax/declarations.js";
import type { Locals } from "../../syntax/locals.js";
import type { Block, Range, SourceFile, Span, Statement, Token } from "../../syntax/tree.js";
import type { Target } from "../../base/workspace.js";

/** One namespace: a target, or several that share files and so must be planned as one. */
export interface Module {
  readonly name: string;
  readonly targets: readonly Target[];
  /** A library that asserts for other targets' tests. */
  readonly isSupport: boolean;
  readonly isStrictlyConcurrent: boolean;
  readonly files: ModuleFile[];
  readonly units: Unit[];
  /** Functions and variables outside any type. */
  readonly globals: Multimap<string, Unit>;
  /** By their dotted names. A private type's key ends in its file's path. */
  readonly types: Map<string, NamedType>;
  /** The same, by the symbols that declare them. */
  readonly typesBySymbol: Map<SwiftSymbol, NamedType>;
  /** Those that assert and stand outside the declaration of the type that they serve. They cannot be renamed. */
  readonly witnesses: Set<Unit>;
  /** The support modules that it imports. */
  readonly supports: Module[];
  readonly model: SemanticModel;
  /** That of the model. */
  readonly symbols: SymbolTable;
}

export interface ModuleFile {
  readonly source: SourceFile;
  readonly module: Module;
  readonly isWritable: boolean;
  /** A UI test target compiles it, and such a target cannot import Swift Testing. */
  readonly isInUITests: boolean;
  readonly imports: ReadonlySet<string>;
  readonly units: Unit[];
  readonly blocks: TypeBlock[];
}

export type TypeRole =
  /** A subclass of `XCTestCase`. */
  | "suite"
  /** `XCTestCase` itself, which has only extensions here. */
  | "test-case"
  | "other";

/** A type with all its extensions, whether or not the module declares it. */
export interface NamedType {
  /** As `Outer.Inner`. */
  readonly path: string;
  readonly name: string;
  readonly module: Module;
  readonly symbol: SwiftSymbol;
  readonly outer: NamedType | undefined;
  blocks: readonly TypeBlock[];
  readonly members: Multimap<string, Unit>;
  role: TypeRole;
  superclass: NamedType | undefined;
  subclasses: readonly NamedType[];
  /** Superclass and protocols, as far as the index holds them. */
  parents: readonly NamedType[];
  /** What runs once the type is used, though no test names it: set-up, overrides, witnesses. */
  implicit: readonly Unit[];
  /** Where a name outside its own blocks stands for it. */
  mentions: readonly Reference[];
}

/** A type's declaration, or one of its extensions. */
export interface TypeBlock {
  readonly type: NamedType;
  readonly symbol: SwiftSymbol;
  readonly view: TypeView;
  readonly body: Block;
  readonly isExtension: boolean;
  readonly header: Unit;
  /** Its functions and properties, and the headers of the types nested in it. */
  members: readonly Unit[];
}

export type UnitRole =
  | "test"
  /** A function that is already marked `@Test`. */
  | "swift-test"
  | "set-up"
  | "tear-down"
  /** An `allTests` list, or a function that gathers such lists. */
  | "manifest"
  /** The part of a type or an extension before its `{`. */
  | "header"
  | "member";

/** One declaration: the grain at which code moves or stays. */
export interface Unit {
  readonly name: string;
  readonly statement: Statement;
  /** The tokens that are its own: all of the statement but a type's members. */
  readonly span: Span;
  readonly head: Head;
  readonly function: FunctionView | undefined;
  readonly variable: VariableView | undefined;
  readonly file: ModuleFile;
  /** The block that it is a member of. */
  readonly block: TypeBlock | undefined;
  /** For a header, the block that it heads. */
  heads: TypeBlock | undefined;
  readonly isStatic: boolean;
  readonly isPrivate: boolean;
  role: UnitRole;
  readonly locals: Locals | undefined;
  /** Each name in it that stands for other units. */
  references: readonly Reference[];
  /** Each name in it that stands for something in XCTest. */
  symbols: readonly Token[];
  /** Each other name without a receiver that is not a local: the libraries' and the system's. */
  foreign: readonly Token[];
  /** The groups of units that run when it does, without being named. */
  implied: readonly (readonly Unit[])[];
  /** Its place among the units of the graph. */
  index: number;
}

export interface Reference {
  readonly from: Unit;
  readonly token: Token;
  /** Whether it calls its targets. `callOf` gives the call, which would take much memory here. */
  readonly isCall: boolean;
  /** Every unit that it may stand for. Equal lookups share one list. */
  readonly targets: readonly Unit[];
  /** Matched by name alone, on a receiver of unknown type. */
  readonly isLoose: boolean;
  /** It may be XCTest's function of the same name, and only the compiler can tell. */
  readonly mayBeXCTest: boolean;
}

export function callOf({ token, isCall }: Reference): Call | undefined {
  return isCall ? callAt(token) : undefined;
}

export function ownerOf(unit: Unit): NamedType | undefined {
  return unit.block?.type;
}

/** The suite or `XCTestCase` extension that this is a direct member or the header of. */
export function hostOf(unit: Unit): NamedType | undefined {
  const type = unit.heads?.type.role === "other" ? ownerOf(unit) : (unit.heads?.type ?? ownerOf(unit));
  return type?.role === "other" ? undefined : type;
}

/** The direct member of a suite that holds `unit`, or the outermost declaration where there is none. */
export function memberAround(unit: Unit): Unit {
  return hostOf(unit) || !unit.block ? unit : memberAround(unit.block.header);
}

/** Whether the type is declared directly in a test class. */
export function isInSuite(type: NamedType): type is NamedType & { readonly outer: NamedType } {
  return type.outer?.role === "suite";
}

export function declarationOf(type: NamedType): TypeBlock | undefined {
  for (const block of type.blocks) if (!block.isExtension) return block;
  return undefined;
}

/** Those that naming the type reaches. A plain extension is reached through its members. */
export function headersOf(type: NamedType): readonly Unit[] {
  const withImplicit = new Set(declarationOf(type) ? NONE : type.implicit.map(({ block }) => block));
  return type.blocks
    .filter((block) => !block.isExtension || block.view.inherits.length > 0 || withImplicit.has(block))
    .map(({ header }) => header);
}

export function membersOf({ blocks }: NamedType): readonly Unit[] {
  return blocks.length === 1 ? (blocks[0] as TypeBlock).members : concatMap(blocks, ({ members }) => members);
}

/** The declaration with all that it holds. */
export function unitsIn(unit: Unit): Unit[] {
  return [unit, ...(unit.heads ? membersOf(unit.heads.type).flatMap(unitsIn) : [])];
}

/** The type, then its superclasses. */
export function lineageOf(type: NamedType): NamedType[] {
  if (!type.superclass) return [type];
  const lineage = new Set([type]);
  for (const { superclass } of lineage) if (superclass) lineage.add(superclass);
  return [...lineage];
}

export function rootOf(type: NamedType): NamedType {
  return type.superclass ? (lineageOf(type).pop() ?? type) : type;
}

/** The type, then its subclasses at any depth. */
export function familyOf(type: NamedType): NamedType[] {
  if (type.subclasses.length === 0) return [type];
  const family = new Set([type]);
  for (const member of family) for (const subclass of member.subclasses) family.add(subclass);
  return [...family];
}

/** Those of its family that its own module declares. */
export function familyAtHome(type: NamedType): NamedType[] {
  return familyOf(type).filter(({ module }) => module === type.module);
}

/** The words and macros in `unit` that are among `names`. */
export function wordsOf(unit: Unit, names: ReadonlySet<string>): readonly Token[] {
  return unit.file.source.words.named(names, unit.span);
}

/** The references of `unit` that stand in `range`. */
export function referencesIn({ references }: Unit, { start, end }: Range): readonly Reference[] {
  const before = (offset: number): number => countWhile(references, ({ token }) => token.start < offset);
  return references.slice(before(start), before(end));
}

export function isSymbolOf({ symbols }: Unit, token: Token): boolean {
  return symbols[startingBefore(symbols, token.start)] === token;
}

export function isStored(unit: Unit): boolean {
  return !!unit.variable && !unit.variable.isComputed;
}

/** How a report names a unit: `CartTests.makeCart()`. */
export function describe(unit: Unit): string {
  if (unit.heads) return unit.heads.type.path;
  const name = unit.function ? `${unit.name}()` : unit.name;
  return unit.block && unit.role !== "test" ? `${unit.block.type.path}.${name}` : name;
}
