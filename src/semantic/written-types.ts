/** From a type as it is written to the type that it means, and from a type to its supertypes and extensions. */
import { cached, stored } from "../base/caches.js";
import { compactMap, concatMap, filtered, NONE } from "../base/lists.js";
import { groupBy, type Multimap } from "../base/multimap.js";
import type { GenericParameter } from "../syntax/signatures.js";
import type { TypeNode } from "../syntax/type-nodes.js";
import type { Scopes } from "./scopes.js";
import { nearest, type SymbolTable } from "./symbol-table.js";
import { fileScope, type SwiftSymbol, type SymbolFile } from "./symbols.js";
import {
  commonType,
  functionOf,
  isSystemType,
  nominal,
  optionalOf,
  UNKNOWN,
  type NominalType,
  type Type,
} from "./types.js";

/** A declaration, as one use of it sees it. Seen from inside, it has only its `symbol`. */
export interface Use {
  readonly symbol: SwiftSymbol;
  /** The symbol's owner, with its generic arguments. */
  readonly owner?: NominalType | undefined;
  /** What `Self` stands for. */
  readonly self?: Type | undefined;
  /** What the symbol's own generic parameters stand for. */
  readonly generics?: Pick<ReadonlyMap<string, Type>, "get"> | undefined;
}

/** What a type's name means, with the declarations or aliases that have that name. A generic parameter has none. */
export interface Meaning {
  readonly type: Type;
  readonly symbols: readonly SwiftSymbol[];
}

function only(type: Type = UNKNOWN): Meaning {
  return { type, symbols: NONE };
}

function isTypeSymbol({ isType }: SwiftSymbol): boolean {
  return isType;
}

function placeOf(name: string, generics: readonly GenericParameter[]): number {
  for (let index = 0; index < generics.length; index++) if (generics[index]?.name === name) return index;
  return -1;
}

const MOST_TYPES = 20_000;
const MOST_LINEAGES = 500;

type NamedNode = Extract<TypeNode, { kind: "named" }>;

export class WrittenTypes {
  private readonly nominals = new Map<SwiftSymbol, SwiftSymbol | undefined>();
  private readonly extensionsByName = new Map<string, Multimap<SwiftSymbol | undefined, SwiftSymbol>>();
  private readonly blocks = new Map<SwiftSymbol, readonly SwiftSymbol[]>();
  private readonly members = new Map<SwiftSymbol, Multimap<string, SwiftSymbol>>();
  private readonly inExtensions = new Map<string, readonly SwiftSymbol[]>();
  private readonly insides = new Map<SwiftSymbol, NominalType>();
  private readonly ancestors = new Map<SwiftSymbol, readonly NominalType[]>();
  private readonly lineages = new Map<Type, readonly NominalType[]>();
  /** The written types that mean the same for every use, and the others as their own declaration sees them. */
  private readonly fixedTypes = new Map<TypeNode, Type>();
  private readonly insideTypes = new Map<TypeNode, Type>();
  /** Counts the names whose meaning may depend on the use. */
  private relativeLookups = 0;
  /** Those that are being worked out, so that a circle ends. */
  private readonly open = new Set<SwiftSymbol | GenericParameter>();

  constructor(
    private readonly table: SymbolTable,
    private readonly scopes: Scopes,
  ) {}

  /** A type of the toolchain's, such as `Array`. */
  system(name: string, ...given: readonly Type[]): Type {
    const symbol = this.table.systemType(name);
    return symbol ? nominal(symbol, given, undefined) : UNKNOWN;
  }

  typeOf(node: TypeNode, use: Use): Type {
    const isInside = !use.owner && !use.self && !use.generics;
    const fixed = this.fixedTypes.get(node);
    const known = fixed ?? (isInside ? this.insideTypes.get(node) : undefined);
    if (known && !fixed) this.relativeLookups++;
    if (known) return known;
    const before = this.relativeLookups;
    const type = node.kind === "named" ? this.named(node, use) : this.composed(node, use);
    const cache = before === this.relativeLookups ? this.fixedTypes : isInside ? this.insideTypes : undefined;
    if (cache && cache.size > MOST_TYPES) cache.clear();
    if (this.open.size === 0) cache?.set(node, type);
    return type;
  }

  private composed(node: Exclude<TypeNode, NamedNode>, use: Use): Type {
    const inner = (part: TypeNode): Type => this.typeOf(part, use);
    switch (node.kind) {
      case "optional":
        return optionalOf(inner(node.wrapped), node.isImplicit);
      case "array":
        return this.system("Array", inner(node.element));
      case "dictionary":
        return this.system("Dictionary", inner(node.key), inner(node.value));
      case "tuple":
        return {
          kind: "tuple",
          elements: node.elements.map(({ label, type }) => ({ label, type: inner(type) })),
        };
      case "function":
        return functionOf(node.parameters.map(inner), inner(node.result), node);
      case "metatype":
        return { kind: "metatype", instance: inner(node.instance) };
      case "constrained": {
        const constraints = node.constraints.map(inner);
        if (constraints[0]?.kind === "metatype") return constraints[0];
        return node.isOpaque
          ? { kind: "generic", name: "some", constraints }
          : { kind: "existential", constraints };
      }
      case "unknown":
        return UNKNOWN;
    }
  }

  /** One type for each of the aliases that an `#if` gives a name. */
  alternativesFor(node: TypeNode, symbol: SwiftSymbol, seen: readonly SwiftSymbol[] = NONE): Type[] {
    const type = this.typeOf(node, { symbol });
    if (type.kind !== "unknown" || node.kind !== "named") return [type];
    const { base, name, start } = node;
    const meaning = base
      ? this.nested(this.typeOf(base, { symbol }), name, NONE)
      : this.lookUp(name, NONE, start, { symbol });
    return concatMap(meaning?.symbols ?? NONE, (one) => {
      const aliased = one.signature.type;
      if (!aliased) return [this.inside(one)];
      return seen.includes(one) ? NONE : this.alternativesFor(aliased, one, [...seen, one]);
    });
  }

  /** The type that a bare name stands for at `offset`, if one is declared. */
  lookUp(name: string, given: readonly Type[], offset: number, use: Use): Meaning | undefined {
    const near = this.inScope(name, given, offset, use);
    if (near) this.relativeLookups++;
    return near ?? this.global(name, given, use.symbol);
  }

  private inScope(name: string, given: readonly Type[], offset: number, use: Use): Meaning | undefined {
    if (name === "Self") return only(use.self ?? this.selfIn(use.symbol));
    const locals = filtered(this.scopes.localsNamed(name, offset, use.symbol), isTypeSymbol);
    if (locals.length > 0) return this.declaredBy(locals, given, undefined);
    let { owner, self } = use;
    for (let symbol: SwiftSymbol | undefined = use.symbol; symbol; symbol = symbol.parent) {
      if (!symbol.isType || symbol.keyword === "typealias" || symbol.keyword === "associatedtype") {
        const { generics } = symbol;
        const parameter = generics[placeOf(name, generics)];
        if (!parameter) continue;
        return only(
          symbol === use.symbol && use.generics ? use.generics.get(name) : this.generic(parameter, symbol),
        );
      }
      const type: NominalType = owner ?? this.inside(symbol);
      const isConstrained = !self && symbol.signature.requirements.length > 0;
      const found =
        this.nested(type, name, given, self, use.symbol.file) ??
        (isConstrained ? this.nested(this.selfIn(symbol), name, given) : undefined) ??
        this.outerArgument(type.outer, name);
      if (found) return found;
      owner = symbol.owner && type.outer;
      self = undefined;
    }
    return undefined;
  }

  /** A generic argument, a nested type or an alias of `type`, or one that it inherits. */
  nested(
    type: Type,
    name: string,
    given: readonly Type[],
    self?: Type,
    from?: SymbolFile,
  ): Meaning | undefined {
    const own = type.kind === "named" && this.directlyNested(type, name, given, self ?? type, from);
    if (own) return own;
    for (const one of this.table.isNestedName(name) ? this.lineageOf(type) : NONE) {
      const found = this.directlyNested(one, name, given, self ?? type, from);
      if (found) return found;
    }
    return undefined;
  }

  /** The type that a declaration or an extension is of, as the code in it sees it. */
  inside(block: SwiftSymbol): NominalType {
    const symbol = this.nominalOf(block);
    return (
      this.insides.get(symbol) ??
      stored(
        this.insides,
        symbol,
        nominal(
          symbol,
          symbol.signature.generics.map((parameter) => this.generic(parameter, symbol)),
          symbol.owner && this.inside(symbol.owner),
        ),
      )
    );
  }

  /** The type of `self` in an instance's method. */
  selfIn(scope: SwiftSymbol): Type {
    let block: SwiftSymbol | undefined = scope;
    while (block && (!block.isType || block.keyword === "typealias")) block = block.parent;
    if (!block) return UNKNOWN;
    const type = this.inside(block);
    const required = block.signature.requirements.length > 0 ? this.selfConstraints(block) : NONE;
    const isAbstract = type.symbol.keyword === "protocol" || required.length > 0;
    if (isAbstract) return { kind: "generic", name: "Self", constraints: [type, ...required] };
    return isSystemType(type, "Optional") ? optionalOf(type.arguments[0] ?? UNKNOWN) : type;
  }

  /** The declaration of the type that a block declares or extends. Of those in the branches of an `#if`, the first. */
  nominalOf(block: SwiftSymbol): SwiftSymbol {
    const known = block.keyword === "unseen" ? block : this.nominals.get(block);
    if (known) return known;
    if (!this.nominals.has(block)) {
      this.nominals.set(block, undefined);
      const { type } = block.signature;
      const extended = block.keyword === "extension" && type ? this.beside(type, block) : undefined;
      const named = extended?.kind === "optional" ? this.system("Optional") : extended;
      this.nominals.set(block, named?.kind === "named" ? named.symbol : this.alternativesOf(block)[0]);
    }
    return this.nominals.get(block) ?? this.table.unseen(block.name, undefined, block.file);
  }

  /** The declarations and extensions of a type. */
  blocksOf(symbol: SwiftSymbol): readonly SwiftSymbol[] {
    return cached(this.blocks, symbol, () => {
      const names = new Set([symbol.name]);
      for (const name of names)
        for (const { aliasesMentioning } of this.table.withSystem)
          for (const alias of aliasesMentioning.get(name)) names.add(alias);
      const extensions = concatMap([...names], (name) => this.extensionsNamed(name).get(symbol));
      return [...this.alternativesOf(symbol), ...extensions];
    });
  }

  /** Those of its own blocks, without what it inherits. */
  membersOf(type: SwiftSymbol, name: string): readonly SwiftSymbol[] {
    return (this.members.get(type) ?? stored(this.members, type, this.membersByName(type))).get(name);
  }

  private membersByName(type: SwiftSymbol): Multimap<string, SwiftSymbol> {
    return groupBy(
      concatMap(this.blocksOf(type), ({ members }) => members),
      ({ name }) => name,
    );
  }

  /** The named types whose members a value of this type has: itself, its superclasses, and then its protocols. */
  lineageOf(type: Type): readonly NominalType[] {
    const known = this.lineages.get(type);
    if (known) return known;
    if (type.kind === "existential" || type.kind === "generic")
      return concatMap(type.constraints, (constraint) => this.lineageOf(constraint));
    const named = type.kind === "optional" ? this.system("Optional", type.wrapped) : type;
    if (named.kind !== "named") return NONE;
    const lineage = [named].concat(this.ancestors.get(named.symbol) ?? this.ancestorsOf(named));
    if (this.lineages.size > MOST_LINEAGES) this.lineages.clear();
    if (this.open.size === 0) this.lineages.set(type, lineage);
    return lineage;
  }

  private ancestorsOf(type: NominalType): readonly NominalType[] {
    const { symbol } = type;
    if (this.open.has(symbol)) return NONE;
    this.open.add(symbol);
    const all = concatMap(this.supertypesOf(type), (parent) => this.lineageOf(parent));
    this.open.delete(symbol);
    // The last of each is kept, so that a protocol comes before those that it refines.
    const places = new Map(all.map((one, index) => [one.symbol, index]));
    const distinct = all.filter((one, index) => one.symbol !== symbol && places.get(one.symbol) === index);
    const ancestors = distinct.sort(
      (a, b) => Number(a.symbol.keyword !== "class") - Number(b.symbol.keyword !== "class"),
    );
    const isGeneric = symbol.signature.generics.length > 0 || !!type.outer;
    if (!isGeneric || ancestors.every((one) => one.arguments.length === 0 && !one.outer?.arguments.length))
      this.ancestors.set(symbol, ancestors);
    return ancestors;
  }

  private supertypesOf(type: NominalType): Type[] {
    const { symbol } = type;
    const written = concatMap(this.blocksOf(symbol), (block) => [
      ...block.signature.inherits.map((node) => {
        const parent = this.typeOf(node, { symbol: block, owner: type });
        // It may have any member.
        return parent.kind === "unknown"
          ? nominal(this.table.unseen("_", undefined, block.file), NONE, undefined)
          : parent;
      }),
      ...(block.keyword === "protocol" ? this.selfConstraints(block) : NONE),
    ]);
    if (symbol.keyword !== "enum") return written;
    // An enum's raw type is no supertype.
    const isRaw = (one: Type): boolean => one.kind === "named" && one.symbol.keyword === "struct";
    const hasPayloads = symbol.members.some(
      (one) => one.keyword === "case" && one.signature.parameters.length > 0,
    );
    return [
      ...written.map((one) => (isRaw(one) ? this.system("RawRepresentable", one) : one)),
      ...(hasPayloads ? NONE : [this.system("Hashable")]),
    ];
  }

  private selfConstraints(block: SwiftSymbol): Type[] {
    return compactMap(block.signature.requirements, ({ subject, constraint }) =>
      subject === "Self" ? this.beside(constraint, block) : undefined,
    );
  }

  /** A type in the head of `block`, which does not see the block's members. */
  private beside(node: TypeNode, block: SwiftSymbol): Type {
    return this.typeOf(node, { symbol: block.parent ?? fileScope(block.file) });
  }

  private generic(parameter: GenericParameter, symbol: SwiftSymbol): Type {
    const { name } = parameter;
    if (this.open.has(parameter)) return { kind: "generic", name, constraints: NONE };
    this.open.add(parameter);
    const constraints = parameter.constraints.map((node) =>
      symbol.isType && symbol.signature.generics.includes(parameter)
        ? this.beside(node, symbol)
        : this.typeOf(node, { symbol }),
    );
    this.open.delete(parameter);
    return { kind: "generic", name, constraints };
  }

  private named({ base, name, arguments: written, start }: NamedNode, use: Use): Type {
    const given = written.length > 0 ? written.map((node) => this.typeOf(node, use)) : NONE;
    const { file } = use.symbol;
    if (!base) return this.lookUp(name, given, start, use)?.type ?? this.unseen(name, given, file);
    const outer = this.typeOf(base, use);
    const found = this.nested(outer, name, given, undefined, file);
    if (found) return found.type;
    if (base.kind === "named" && !base.base && this.table.importsOf(file).has(base.name))
      return this.global(name, given, use.symbol, base.name)?.type ?? this.unseen(name, given, file);
    return outer.kind === "named" && isSystemType(outer) ? this.unseen(name, given, file, outer) : UNKNOWN;
  }

  private unseen(name: string, given: readonly Type[], file: SymbolFile, outer?: NominalType): Type {
    return nominal(this.table.unseen(name, outer?.symbol, file), given, outer);
  }

  /** `module` is the name before it, where it is qualified. */
  global(name: string, given: readonly Type[], { file }: SwiftSymbol, module?: string): Meaning | undefined {
    const globals = module ? this.table.globalsOf(module, name, file) : this.table.globals(name, file);
    if (globals.length === 1 && globals[0]?.isType) return this.declaredBy(globals, given, undefined);
    const meant = nearest(
      globals.filter(({ isType }) => isType),
      file,
    );
    if (meant.length > 0) return this.declaredBy(meant, given, undefined);
    // What is extended is a type.
    const isExtended = this.table.modules.some(({ extensions }) => extensions.has(name));
    const unseen = isExtended && globals.length === 0 ? this.table.unseen(name, undefined, file) : undefined;
    return unseen && { type: nominal(unseen, given, undefined), symbols: [unseen] };
  }

  private outerArgument(type: NominalType | undefined, name: string): Meaning | undefined {
    if (!type) return undefined;
    const index = placeOf(name, type.symbol.generics);
    return index >= 0 ? only(type.arguments[index]) : this.outerArgument(type.outer, name);
  }

  private directlyNested(
    type: NominalType,
    name: string,
    given: readonly Type[],
    self: Type,
    from?: SymbolFile,
  ): Meaning | undefined {
    const { symbol } = type;
    const index = placeOf(name, symbol.generics);
    if (index >= 0) return only(type.arguments[index]);
    const named = symbol.membersNamed(name);
    if (named.length === 0 && !this.table.isNestedName(name)) return undefined;
    const own = named.filter(({ isType }) => isType);
    const found = (own.length > 0 ? own : this.declaredInExtensions(name, symbol)).filter(
      (one) => !from || one.file === from || !one.isPrivate,
    );
    const [first] = found;
    if (first?.keyword !== "associatedtype") return first && this.declaredBy(found, given, type, self);
    if (self.kind === "named" && self.symbol.keyword !== "protocol")
      for (const one of this.lineageOf(self)) {
        const isAbstract = one.symbol.membersNamed(name)[0]?.keyword === "associatedtype";
        const witness = isAbstract ? undefined : this.directlyNested(one, name, given, self);
        if (witness) return witness;
      }
    // The one in brackets, as in `Sequence<Int>`, is the protocol's first.
    const isPrimary = symbol.file.module.isSystem && symbol.members[0] === first;
    return { type: (isPrimary ? type.arguments[0] : undefined) ?? UNKNOWN, symbols: found };
  }

  private declaredInExtensions(name: string, type: SwiftSymbol): readonly SwiftSymbol[] {
    const extending = cached(this.inExtensions, name, () =>
      concatMap(this.table.withSystem, ({ byName }) => byName.get(name)).filter(
        ({ isType, parent }) => isType && parent?.keyword === "extension",
      ),
    );
    return extending.filter(({ parent }) => this.nominalOf(parent as SwiftSymbol) === type);
  }

  private declaredBy(
    symbols: readonly SwiftSymbol[],
    given: readonly Type[],
    outer: NominalType | undefined,
    self?: Type,
  ): Meaning {
    const types = symbols.map((symbol) => {
      if (symbol.keyword === "typealias") return this.aliased(symbol, given, outer, self);
      const type = nominal(this.nominalOf(symbol), given, outer);
      return isSystemType(type, "Optional") ? optionalOf(given[0] ?? UNKNOWN) : type;
    });
    return { type: commonType(types), symbols };
  }

  private aliased(
    symbol: SwiftSymbol,
    given: readonly Type[],
    owner: NominalType | undefined,
    self?: Type,
  ): Type {
    const { type, generics } = symbol.signature;
    if (!type || this.open.has(symbol)) return UNKNOWN;
    this.open.add(symbol);
    const bound = new Map(generics.map(({ name }, index) => [name, given[index] ?? UNKNOWN]));
    const meant = this.typeOf(type, { symbol, owner, self, generics: bound });
    this.open.delete(symbol);
    // An alias of a generic type may leave the arguments to its users.
    return meant.kind === "named" && generics.length === 0 && given.length > 0
      ? nominal(meant.symbol, given, meant.outer)
      : meant;
  }

  private extensionsNamed(name: string): Multimap<SwiftSymbol | undefined, SwiftSymbol> {
    return cached(this.extensionsByName, name, () =>
      groupBy(
        concatMap(this.table.withSystem, ({ extensions }) => extensions.get(name)),
        (block) => this.nominalOf(block),
      ),
    );
  }

  /** The declarations of one type, which an `#if` may give several. */
  private alternativesOf(symbol: SwiftSymbol): readonly SwiftSymbol[] {
    const { name, keyword, parent, file, isPrivate } = symbol;
    if (keyword === "extension" || keyword === "unseen") return NONE;
    if (symbol.standsAlone || (parent && !parent.isType)) return [symbol];
    const inParent =
      parent?.keyword === "extension"
        ? this.declaredInExtensions(name, this.nominalOf(parent))
        : parent?.membersNamed(name);
    const siblings = inParent ?? this.table.globals(name, file);
    const same = siblings.filter(
      (one) =>
        one.isType &&
        one.keyword !== "typealias" &&
        one.file.module === file.module &&
        one.isPrivate === isPrivate &&
        (!isPrivate || one.file === file),
    );
    return same.includes(symbol) ? same : [symbol];
  }
}
