/** Parses a group of targets and links everything in it. */
import { cached } from "../../base/caches.js";
import { concatMap } from "../../base/lists.js";
import { groupBy, Multimap } from "../../base/multimap.js";
import type { Sources, Target } from "../../base/workspace.js";
import { SemanticModel } from "../../semantic/model.js";
import { SymbolTable } from "../../semantic/symbol-table.js";
import { ModuleSymbols } from "../../semantic/symbols.js";
import { parse } from "../../syntax/parse.js";
import { SwiftSyntaxError, type SourceFile } from "../../syntax/tree.js";
import { Graph } from "../graph/graph.js";
import { resolveNames } from "../graph/resolve.js";
import { linkUnproven } from "../graph/unproven-links.js";
import type { Libraries } from "../libraries/library-facts.js";
import { systemModules } from "../libraries/xctest-interface.js";
import { addFile } from "./collect.js";
import { focusIn, isSkipped, type Narrowing } from "./focus.js";
import type { TargetGroup } from "./groups.js";
import { assignRoles } from "./roles.js";
import type { Module, NamedType, Unit } from "./units.js";

/** A file that is left as it is, because it cannot be read or parsed. */
export interface BrokenFile {
  readonly path: string;
  readonly text: string;
  readonly isWritable: boolean;
  readonly module: Module;
  readonly problem: string;
  readonly offset: number;
}

export interface Index {
  readonly modules: readonly Module[];
  readonly graph: Graph;
  readonly suites: readonly NamedType[];
  readonly broken: readonly BrokenFile[];
  readonly libraries: Libraries;
  /** For a check of single files, the units that it has to draft. It knows little of the others. */
  readonly focus: ReadonlySet<Unit> | undefined;
}

interface Reading {
  readonly sources: Sources;
  readonly libraries: Libraries;
  readonly onFile: () => void;
}

/** A folder that is only named like tests is not worth reading the code beside it for. */
function mayHoldTests({ imports, byName }: ModuleSymbols): boolean {
  return (
    imports.has("XCTest") ||
    imports.has("Testing") ||
    [...byName.keys()].some((name) => name.startsWith("test"))
  );
}

interface Parsed {
  readonly targets: readonly Target[];
  readonly files: readonly { source: SourceFile; isWritable: boolean }[];
  readonly failures: readonly Omit<BrokenFile, "module">[];
  readonly own: ModuleSymbols;
}

/** Targets that share files are one module here, and each may have its own suite of one name. */
function separateNamesakes({ targets, files, own }: Parsed): void {
  const firstHomes = new Map<string, string>();
  for (const { source } of targets.length > 1 ? files : []) {
    for (const symbol of own.parsedFiles.get(source.root.first)?.topLevel ?? []) {
      if (!symbol.isType || symbol.keyword === "extension" || !symbol.name.endsWith("Tests")) continue;
      const home = cached(firstHomes, symbol.name, () => source.path);
      if (!targets.some((one) => one.files.includes(home) && one.files.includes(source.path)))
        symbol.confineToFile();
    }
  }
}

/** A test class that each branch of an `#if` declares, and that nothing else names, moves as two that stand alone. */
function separateBranches({ files, own }: Parsed): void {
  for (const { source } of files.filter((file) => file.source.directives.length > 0)) {
    const classes =
      own.parsedFiles.get(source.root.first)?.topLevel.filter(({ keyword }) => keyword === "class") ?? [];
    for (const [name, twins] of groupBy(classes, (symbol) => symbol.name).entries()) {
      const names = new Set([name]);
      const uses = (): number => files.reduce((sum, file) => sum + file.source.words.named(names).length, 0);
      if (twins.length > 1 && uses() === twins.length) for (const twin of twins) twin.standsAlone = true;
    }
  }
}

function parseModule(targets: readonly Target[], { sources, onFile }: Reading): Parsed {
  const parsed: { source: SourceFile; isWritable: boolean }[] = [];
  const failures: Omit<BrokenFile, "module">[] = [];
  for (const path of [...new Set(targets.flatMap(({ files }) => files))]) {
    const { text, isWritable, problem } = sources.read(path);
    try {
      if (problem) failures.push({ path, text, isWritable, problem, offset: 0 });
      else
        parsed.push({
          source: parse(path, text, targets.some(({ isSwift4 }) => isSwift4) ? 4 : 5),
          isWritable,
        });
    } catch (error) {
      if (!(error instanceof SwiftSyntaxError)) throw error;
      failures.push({ path, text, isWritable, problem: error.message, offset: error.offset });
    }
    onFile();
  }

  const name = targets[0]?.name ?? "";
  const own = new ModuleSymbols(name);
  for (const { source } of parsed) own.add(source.text, source.root.first, source.root);
  own.names = targets.map((target) => target.name);
  return { targets, files: parsed, failures, own };
}

function modelOf({ targets, own }: Parsed, group: readonly Parsed[], { libraries }: Reading): SemanticModel {
  const visible = libraries.visibleThrough([
    ...own.imports,
    ...(mayHoldTests(own) ? targets.flatMap(({ dependencies }) => dependencies) : []),
  ]);
  // A support module's symbols are those of its trees, which lead to its units.
  const symbolsOf = (symbols: ModuleSymbols): ModuleSymbols =>
    group.find((one) => one.own.names.includes(symbols.name))?.own ?? symbols;
  const others = [...new Set(visible.map(symbolsOf))].filter((one) => one !== own);
  return new SemanticModel(new SymbolTable(own, others, systemModules()));
}

/** The trees and symbols of a group, which can be linked more than once. */
export interface ParsedGroup {
  readonly modules: readonly (Parsed & { readonly model: SemanticModel })[];
  readonly libraries: Libraries;
}

export function parseGroup(group: TargetGroup, reading: Reading): ParsedGroup {
  const parsed = group.map((targets) => parseModule(targets, reading));
  parsed.forEach(separateNamesakes);
  parsed.forEach(separateBranches);
  return {
    modules: parsed.map((one) => ({ ...one, model: modelOf(one, parsed, reading) })),
    libraries: reading.libraries,
  };
}

function moduleOf({ targets, own }: Parsed, model: SemanticModel): Module {
  return {
    name: own.name,
    targets,
    isSupport: targets.every(({ kind }) => kind === "library"),
    isStrictlyConcurrent: targets.some((target) => target.isStrictlyConcurrent),
    files: [],
    units: [],
    globals: new Multimap(),
    types: new Map(),
    typesBySymbol: new Map(),
    witnesses: new Set(),
    supports: [],
    symbols: model.symbols,
    model,
  };
}

export function linkGroup(group: ParsedGroup, narrowing?: Narrowing): Index {
  const broken: BrokenFile[] = [];
  const modules = group.modules.map((one) => {
    const module = moduleOf(one, one.model);
    for (const { source, isWritable } of one.files) addFile(module, source, isWritable);
    broken.push(...one.failures.map((failure) => ({ ...failure, module })));
    return module;
  });
  for (const module of modules) {
    const { libraries } = module.symbols;
    module.supports.push(
      ...modules.filter((other) => other.isSupport && libraries.includes(other.symbols.own)),
    );
  }
  assignRoles(modules);
  linkUnproven(
    modules,
    resolveNames(modules, (unit) => !!narrowing && isSkipped(unit, narrowing)),
  );
  const suites = modules.flatMap(({ types }) => [...types.values()].filter(({ role }) => role === "suite"));
  const graph = new Graph(concatMap(modules, ({ units }) => units));
  const focus = narrowing && focusIn(graph, narrowing);
  return { modules, graph, suites, broken, libraries: group.libraries, focus };
}

export function buildIndex(group: TargetGroup, reading: Reading): Index {
  return linkGroup(parseGroup(group, reading));
}
