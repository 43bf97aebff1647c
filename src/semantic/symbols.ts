/** The declarations of one module. Only names are read ahead, and a signature when it is first asked for. */
import { appended, concatMap, NONE } from "../base/lists.js";
import { groupBy, Multimap } from "../base/multimap.js";
import { blockAt } from "../syntax/calls.js";
import { importedModule, modifier } from "../syntax/declarations.js";
import { tokenize } from "../syntax/lexer.js";
import {
  endOfHead,
  memberAt,
  membersAfter,
  membersIn,
  namesOf,
  TYPE_KEYWORDS,
  type Member,
} from "../syntax/members.js";
import {
  NO_SIGNATURE,
  signatureIn,
  valueIn,
  type GenericParameter,
  type Signature,
} from "../syntax/signatures.js";
import { nameOf, words } from "../syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../syntax/tree.js";

export type Keyword =
  | "class"
  | "struct"
  | "enum"
  | "actor"
  | "protocol"
  | "extension"
  | "typealias"
  | "associatedtype"
  | "func"
  | "init"
  | "deinit"
  | "subscript"
  | "var"
  | "let"
  | "case"
  /** A type that is named, and whose source is out of reach. It may be an alias of any other such type. */
  | "unseen"
  /** Stands for the code outside any declaration. */
  | "file";

const TYPES = new Set([...TYPE_KEYWORDS, "typealias", "associatedtype", "unseen"]);
const FUNCTIONS = words("func init subscript");
const ACCESS_LEVELS = ["private", "fileprivate", "internal", "package", "public", "open"];

export interface SymbolFile {
  readonly text: string;
  readonly module: ModuleSymbols;
  imports: readonly string[];
  /** Those of its imports that are `@testable`. */
  testable: readonly string[];
  /** In the order that they are written. */
  readonly topLevel: SwiftSymbol[];
}

export class SwiftSymbol {
  /** For a type or an extension, in the order that they are written. */
  members: readonly SwiftSymbol[] = NONE;
  /** Also an alias and an extension. */
  readonly isType: boolean;
  /** Also an initializer and a subscript. */
  readonly isFunction: boolean;
  /** It is not one type with its namesake in another branch of an `#if`. Set it before any lookup. */
  standsAlone = false;
  /** What `nominal` has built. */
  plainType: object | undefined = undefined;
  private cachedSignature: Signature | undefined = undefined;
  private cachedKey: string | undefined = undefined;
  private membersByName: Multimap<string, SwiftSymbol> | undefined = undefined;

  constructor(
    readonly name: string,
    readonly keyword: Keyword,
    readonly file: SymbolFile,
    /** The type, extension or function that it stands in. */
    readonly parent: SwiftSymbol | undefined,
    /** Its attributes, with their `@`, and its modifiers. */
    private marks: readonly string[] = NONE,
    /** The text of its signature in the file. */
    readonly start = 0,
    readonly end = 0,
    /** Which of the names of its declaration it is. */
    private readonly place = 0,
    /** Only where the file's tree is kept. */
    readonly first?: Token,
    /** Where its body ends. That of a type's head is at its `{`. */
    readonly extent = 0,
  ) {
    this.isType = TYPES.has(keyword);
    this.isFunction = FUNCTIONS.has(keyword);
  }

  /** For one of several namesakes in targets that are read as one module. Call it before any lookup. */
  confineToFile(): void {
    this.marks = [...this.marks, "fileprivate"];
  }

  has(mark: string): boolean {
    return this.marks.length > 0 && this.marks.includes(mark);
  }

  /** Its attributes that may be a property wrapper, a result builder or a macro. */
  get customAttributes(): string[] {
    return this.marks.filter((mark) => /^@[A-Z]/.test(mark) && mark !== "@MainActor");
  }

  get isVariable(): boolean {
    return this.keyword === "var" || this.keyword === "let";
  }

  /** Whether braces compute the variable's value. Most have none, and need no signature read. */
  get isComputed(): boolean {
    return this.file.text.slice(this.start, this.end).includes("{") && this.signature.isComputed;
  }

  /** It is reached through its type, and not through an instance. */
  get isStatic(): boolean {
    return this.has("static") || this.has("class") || this.keyword === "case" || this.keyword === "init";
  }

  /** The declaration or extension of a type that it is a member of. */
  get owner(): SwiftSymbol | undefined {
    return this.parent?.isType ? this.parent : undefined;
  }

  get isPrivate(): boolean {
    if (this.has("private") || this.has("fileprivate")) return true;
    const { parent } = this;
    return parent?.keyword === "extension" && parent.isPrivate && !ACCESS_LEVELS.some((one) => this.has(one));
  }

  get isPublic(): boolean {
    return this.has("public") || this.has("open") || this.has("package");
  }

  get signature(): Signature {
    return (this.cachedSignature ??= this.end === 0 ? NO_SIGNATURE : this.read(signatureIn));
  }

  /** Most have none, and need no signature read. */
  get generics(): readonly GenericParameter[] {
    const mayHave = this.cachedSignature ?? this.file.text.slice(this.start, this.end).includes("<");
    return mayHave ? this.signature.generics : NONE;
  }

  /** Two declarations with one key cannot be told apart by a call. */
  get overloadKey(): string {
    if (this.cachedKey) return this.cachedKey;
    if (this.isVariable) return (this.cachedKey = this.isStatic ? "static var" : "var");
    const { parameters, isAsync } = this.signature;
    const types = parameters.map(({ label = "_", spelling }) => `${label}:${spelling}`);
    return (this.cachedKey = [this.keyword, this.isStatic, isAsync, ...types].join());
  }

  /** Its type or its result, as that is written. */
  get typeSpelling(): string | undefined {
    const { type } = this.signature;
    const origin = this.first ? 0 : this.start;
    return type && this.file.text.slice(origin + type.start, origin + type.end).replace(/\s+/g, " ");
  }

  /** The value that a variable is declared with. */
  value(): Span | undefined {
    return this.read(valueIn);
  }

  membersNamed(name: string): readonly SwiftSymbol[] {
    if (this.members.length === 0) return NONE;
    return (this.membersByName ??= groupBy(this.members, (member) => member.name)).get(name);
  }

  private read<Part>(partOf: (member: Member, name: Token) => Part): Part {
    const closer = TYPE_KEYWORDS.has(this.keyword) ? "}" : "";
    const member = memberAt(
      this.first ?? tokenize(this.file.text.slice(this.start, this.end) + closer).first.next,
    );
    return partOf(member, namesOf(member)[this.place] as Token);
  }
}

function marksOf({ head }: Member): readonly string[] {
  let marks: readonly string[] = NONE;
  for (const { first } of head.attributes) marks = appended(marks, first.text);
  for (const { text } of head.modifiers) if (modifier(head, text)) marks = appended(marks, text);
  return marks;
}

/** The symbols that `member` declares, a type's with its members. */
function symbolsOf(member: Member, file: SymbolFile, parent: SwiftSymbol | undefined): SwiftSymbol[] {
  const { first, last, head, start } = member;
  const keyword = head.keyword.text as Keyword;
  const marks = marksOf(member);
  const kept = first.statement && first;
  return namesOf(member).map((token, place) => {
    const name = token.text !== "]" ? nameOf(token) : "Array";
    const symbol = new SwiftSymbol(
      name,
      keyword,
      file,
      parent,
      marks,
      start,
      endOfHead(member),
      place,
      kept,
      member.end,
    );
    if (!TYPE_KEYWORDS.has(keyword)) return symbol;
    const body = blockAt(last);
    symbol.members = concatMap(body ? membersIn(body) : membersAfter(last), (inner) =>
      symbolsOf(inner, file, symbol),
    );
    return symbol;
  });
}

export function fileScope(file: SymbolFile): SwiftSymbol {
  return new SwiftSymbol("", "file", file, undefined);
}

/** A function, a type or an alias in the body of `parent`. */
export function localSymbol(statement: Statement, parent: SwiftSymbol): SwiftSymbol {
  return symbolsOf(memberAt(statement.first), parent.file, parent)[0] as SwiftSymbol;
}

export class ModuleSymbols {
  /** Members too, but no extensions. */
  readonly byName = new Multimap<string, SwiftSymbol>();
  /** By the last name of the type that they extend. */
  readonly extensions = new Multimap<string, SwiftSymbol>();
  /** The names of its aliases, by each word in their declarations. */
  readonly aliasesMentioning = new Multimap<string, string>();
  readonly imports = new Set<string>();
  /** With those of the targets that share its files. */
  names: readonly string[];
  readonly files: SymbolFile[] = [];
  readonly exported = new Set<string>();
  /** Those whose trees are kept, by their first edge. */
  readonly parsedFiles = new Map<Token, SymbolFile>();

  constructor(
    readonly name: string,
    /** It lists only the common parts of a module that comes with the toolchain. */
    readonly isSystem = false,
  ) {
    this.names = [name];
  }

  /** Adds the file that starts with this edge. `root` is given where its tree is kept. */
  add(text: string, edge: Token, root?: Block): void {
    const file: SymbolFile = { text, module: this, imports: NONE, testable: NONE, topLevel: [] };
    this.files.push(file);
    if (root) this.parsedFiles.set(edge, file);
    for (const member of root ? membersIn(root) : membersAfter(edge)) {
      if (member.head.keyword.text === "import") this.addImport(member, file);
      else file.topLevel.push(...symbolsOf(member, file, undefined));
    }
    file.topLevel.forEach(this.index, this);
  }

  /** The functions whose signature holds this text. */
  mentioning(text: string): SwiftSymbol[] {
    const within = (symbol: SwiftSymbol): SwiftSymbol[] =>
      symbol.isFunction && symbol.file.text.slice(symbol.start, symbol.end).includes(text)
        ? [symbol]
        : concatMap(symbol.members, within);
    return concatMap(this.files, (file) =>
      file.text.includes(text) ? concatMap(file.topLevel, within) : NONE,
    );
  }

  private addImport(member: Member, file: SymbolFile): void {
    const name = importedModule(member.first);
    const marks = marksOf(member);
    this.imports.add(name);
    file.imports = appended(file.imports, name);
    if (marks.includes("@testable")) file.testable = appended(file.testable, name);
    if (marks.includes("@_exported")) this.exported.add(name);
  }

  private index(symbol: SwiftSymbol): void {
    const { name, keyword, file, start, end } = symbol;
    // Nothing calls a `@Test`, which is often named after the very function that it tests.
    if (!symbol.has("@Test")) (keyword === "extension" ? this.extensions : this.byName).add(name, symbol);
    if (keyword === "typealias")
      for (const word of file.text.slice(start, end).split(/[^\p{L}\p{N}_]+/u))
        this.aliasesMentioning.add(word, name);
    symbol.members.forEach(this.index, this);
  }
}

/** A module of which only `text`, a list of declarations without bodies, is known. */
export function systemModule(name: string, text: string): ModuleSymbols {
  const module = new ModuleSymbols(name, true);
  module.add(text, tokenize(text).first);
  return module;
}
