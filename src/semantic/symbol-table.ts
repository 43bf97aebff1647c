/** The declarations that one module can see, by name: its own, its libraries' and the toolchain's. */
import { cached, stored } from "../base/caches.js";
import { compactMap, concatMap, filtered } from "../base/lists.js";
import { groupBy, type Multimap } from "../base/multimap.js";
import { SwiftSymbol, type ModuleSymbols, type SymbolFile } from "./symbols.js";

function declaresType({ isType, keyword }: SwiftSymbol): boolean {
  return isType && keyword !== "associatedtype";
}

export class SymbolTable {
  /** Its own and its libraries', without the toolchain's. */
  readonly modules: readonly ModuleSymbols[];
  readonly withSystem: readonly ModuleSymbols[];
  private readonly byName = new Map<string, readonly SwiftSymbol[]>();
  private readonly globalsByName = new Map<string, Multimap<SymbolFile | undefined, SwiftSymbol>>();
  private readonly imported = new Map<SymbolFile, ReadonlySet<string>>();
  private readonly typesByName = new Map<string, readonly SwiftSymbol[]>();
  private readonly owners = new Map<string, ReadonlySet<string>>();
  private readonly ancestries = new Map<string, ReadonlySet<string>>();
  private readonly nestedNames = new Map<string, boolean>();
  private readonly systemTypes = new Map<string, SwiftSymbol | undefined>();
  private readonly unseenTypes = new Map<string, SwiftSymbol>();

  constructor(
    readonly own: ModuleSymbols,
    readonly libraries: readonly ModuleSymbols[],
    readonly system: readonly ModuleSymbols[],
  ) {
    this.modules = [own, ...libraries];
    this.withSystem = [...this.modules, ...system];
  }

  /** All that the project declares under this name, in whatever type. Such a match may only add a precaution. */
  named(name: string): readonly SwiftSymbol[] {
    return (
      this.byName.get(name) ??
      stored(
        this.byName,
        name,
        concatMap(this.modules, ({ byName }) => byName.get(name)),
      )
    );
  }

  /** Whether the project declares or extends anything of this name, other than an enum's case. */
  declares(name: string): boolean {
    return (
      this.named(name).some(({ keyword }) => keyword !== "case") ||
      this.modules.some(({ extensions }) => extensions.has(name))
    );
  }

  /** The declarations and aliases of the project's types with this name, wherever they are nested. */
  types(name: string): readonly SwiftSymbol[] {
    return (
      this.typesByName.get(name) ?? stored(this.typesByName, name, filtered(this.named(name), declaresType))
    );
  }

  /** The names of the types that have a function or a property of this name. */
  ownersOf(name: string): ReadonlySet<string> {
    return cached(
      this.owners,
      name,
      () =>
        new Set(
          compactMap(this.named(name), ({ owner, isFunction, isVariable }) =>
            isFunction || isVariable ? owner?.name : undefined,
          ),
        ),
    );
  }

  /** A type's name, with the names of all that it or a namesake inherits from or conforms to. */
  ancestry(name: string): ReadonlySet<string> {
    return cached(this.ancestries, name, () => {
      const names = new Set([name]);
      for (const one of names) {
        const blocks = [
          ...this.types(one),
          ...concatMap(this.modules, ({ extensions }) => extensions.get(one)),
        ];
        for (const entry of concatMap(blocks, ({ signature }) => signature.inherits))
          for (const part of entry.kind === "constrained" ? entry.constraints : [entry])
            if (part.kind === "named") names.add(part.name);
      }
      return names;
    });
  }

  /** Those outside any type that `file` can see. */
  globals(name: string, file: SymbolFile): readonly SwiftSymbol[] {
    const byFile = this.globalsByName.get(name) ?? stored(this.globalsByName, name, this.globalsByFile(name));
    const all = byFile.get(undefined);
    const shared = all.length > 0 ? filtered(all, (symbol) => this.isVisible(symbol, file)) : all;
    return byFile.has(file) ? [...byFile.get(file), ...shared] : shared;
  }

  /** Those that `Module.name` may be. A module passes on what it exports. */
  globalsOf(module: string, name: string, file: SymbolFile): readonly SwiftSymbol[] {
    const all = this.globals(name, file);
    const own = all.filter((one) => one.file.module.names.includes(module));
    const isSystem =
      this.system.some((one) => one.name === module) || !this.modules.some((one) => one.name === module);
    return own.length > 0
      ? own
      : all.filter(({ file: { module } }) => module !== file.module && module.isSystem === isSystem);
  }

  systemType(name: string): SwiftSymbol | undefined {
    return this.systemTypes.get(name) ?? stored(this.systemTypes, name, this.firstInSystem(name));
  }

  private firstInSystem(name: string): SwiftSymbol | undefined {
    return concatMap(this.system, ({ byName }) => byName.get(name)).find(({ parent }) => !parent);
  }

  /** Whether some type has a nested type or an alias of this name. */
  isNestedName(name: string): boolean {
    return cached(this.nestedNames, name, () =>
      this.withSystem.some(({ byName }) => byName.get(name).some(({ isType, parent }) => isType && parent)),
    );
  }

  /** Those of the toolchain count as imported everywhere. */
  importsOf(file: SymbolFile): ReadonlySet<string> {
    return cached(this.imported, file, () => {
      const names = new Set([file.module.name, ...file.imports, ...this.system.map(({ name }) => name)]);
      for (const name of names)
        for (const module of this.modules)
          if (module.names.includes(name))
            for (const other of [...module.names, ...module.exported]) names.add(other);
      return names;
    });
  }

  /** The one symbol that stands for a type whose source is out of reach. */
  unseen(name: string, outer: SwiftSymbol | undefined, from: SymbolFile): SwiftSymbol {
    const key = outer ? `${outer.name}.${name}` : name;
    return cached(this.unseenTypes, key, () => new SwiftSymbol(name, "unseen", from, outer));
  }

  private globalsByFile(name: string): Multimap<SymbolFile | undefined, SwiftSymbol> {
    return groupBy(
      concatMap(this.withSystem, ({ byName }) => byName.get(name)).filter(({ parent }) => !parent),
      (symbol) => (symbol.isPrivate ? symbol.file : undefined),
    );
  }

  private isVisible(symbol: SwiftSymbol, from: SymbolFile): boolean {
    const { module } = symbol.file;
    if (module === from.module || module.isSystem) return true;
    return (
      this.importsOf(from).has(module.name) &&
      (symbol.isPublic || module.names.some((name) => from.testable.includes(name)))
    );
  }
}

/** A file's own declaration hides its module's, which hides an import's, which hides the toolchain's. */
export function nearest(symbols: readonly SwiftSymbol[], from: SymbolFile): readonly SwiftSymbol[] {
  if (symbols.length < 2) return symbols;
  const distance = ({ file, isPrivate }: SwiftSymbol): number =>
    isPrivate ? 0 : file.module === from.module ? 1 : file.module.isSystem ? 3 : 2;
  const least = symbols.reduce((sofar, symbol) => Math.min(sofar, distance(symbol)), 3);
  return symbols.filter((symbol) => distance(symbol) === least);
}
