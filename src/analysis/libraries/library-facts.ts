/** The library targets of a workspace, each read once and only when a test imports it. */
import { cached } from "../../base/caches.js";
import { ModuleSymbols } from "../../semantic/symbols.js";
import { tokenizeDeclarations } from "../../syntax/lexer.js";
import { SwiftSyntaxError } from "../../syntax/tree.js";
import type { Sources, Target, Workspace } from "../../base/workspace.js";

export interface UnreadableFile {
  readonly path: string;
  readonly text: string;
  readonly problem: string;
  readonly offset: number;
}

export class Libraries {
  private readonly unreadable = new Map<string, UnreadableFile>();
  private readonly spellings = new Map<string, Map<Target, boolean>>();
  private readonly targets = new Map<string, Target>();
  private readonly symbols = new Map<Target, ModuleSymbols>();

  constructor(
    workspace: Workspace,
    private readonly sources: Sources,
  ) {
    for (const target of workspace.targets) {
      if (target.kind === "library" && !this.targets.has(target.name)) this.targets.set(target.name, target);
    }
  }

  /** These modules and all that they import in turn, as far as the workspace has their source. */
  targetsThrough(modules: Iterable<string>): Target[] {
    const names = new Set(modules);
    const found: Target[] = [];
    for (const name of names) {
      const target = this.targets.get(name);
      if (!target) continue;
      found.push(target);
      for (const imported of this.symbolsOf(target).imports) names.add(imported);
    }
    return found;
  }

  visibleThrough(modules: Iterable<string>): ModuleSymbols[] {
    return this.targetsThrough(modules).map((target) => this.symbolsOf(target));
  }

  /** Also of a test target that is planned apart. */
  symbolsOf(target: Target): ModuleSymbols {
    return cached(this.symbols, target, () => this.read(target));
  }

  /** Every group asks this of every other test target. */
  spells(target: Target, text: string): boolean {
    const answers = cached(this.spellings, text, () => new Map<Target, boolean>());
    return cached(answers, target, () =>
      target.files.some((path) => this.sources.read(path).text.includes(text)),
    );
  }

  /** The files of a module, which `visibleThrough` has given, whose declarations are not known. */
  unreadableIn(module: string): UnreadableFile[] {
    return this.targets.get(module)?.files.flatMap((path) => this.unreadable.get(path) ?? []) ?? [];
  }

  private read({ name, files }: Target): ModuleSymbols {
    const symbols = new ModuleSymbols(name);
    for (const path of files) {
      const { text, problem } = this.sources.read(path);
      try {
        if (problem) throw new SwiftSyntaxError(problem, 0);
        symbols.add(text, tokenizeDeclarations(text));
      } catch (error) {
        if (!(error instanceof SwiftSyntaxError)) throw error;
        this.unreadable.set(path, { path, text, problem: error.message, offset: error.offset });
      }
    }
    return symbols;
  }
}
