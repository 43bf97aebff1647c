/** The workspace's modules, with their files as the migration leaves them. */
import type { FileChange } from "../outcome.js";
import type { Sources, Target, Workspace } from "../workspace.js";
import { ModuleSymbols, Symbols } from "./symbols.js";

/** Test targets that share files see one another's declarations, so they are rewritten as one. */
export function testTargetGroups({ targets }: Workspace): Target[][] {
  let groups: Target[][] = [];
  for (const target of targets.filter(({ kind }) => kind === "tests")) {
    const files = new Set(target.files);
    const sharing = groups.filter((group) =>
      group.some((other) => other.files.some((file) => files.has(file))),
    );
    groups = [...groups.filter((group) => !sharing.includes(group)), [...sharing.flat(), target]];
  }
  return groups;
}

export class Modules {
  private readonly changes: Map<string, FileChange>;
  private readonly libraries = new Map<Target, ModuleSymbols>();

  constructor(
    private readonly workspace: Workspace,
    private readonly sources: Sources,
    changes: readonly FileChange[],
  ) {
    this.changes = new Map(changes.map((change) => [change.path, change]));
  }

  /** The files of these targets, new ones included. One that cannot be read has no text. */
  filesOf(targets: readonly Target[]): Map<string, string | undefined> {
    const added = [...this.changes.values()].filter((change) =>
      targets.some(({ name }) => change.targets?.includes(name)),
    );
    const files = new Map<string, string | undefined>();
    for (const path of [
      ...targets.flatMap((target) => target.files),
      ...added.map((change) => change.path),
    ]) {
      const change = this.changes.get(path);
      if (change) {
        if (change.after !== undefined) files.set(path, change.after);
      } else {
        const { text, problem } = this.sources.read(path);
        files.set(path, problem ? undefined : text);
      }
    }
    return files;
  }

  isWritable(path: string): boolean {
    return this.changes.has(path) || this.sources.read(path).isWritable;
  }

  symbolsOf(targets: readonly Target[], files: ReadonlyMap<string, string | undefined>): Symbols {
    const own = new ModuleSymbols(targets[0]?.name ?? "", [...files.values()]);
    const names = new Set([...own.imports, ...targets.flatMap(({ dependencies }) => dependencies)]);
    const imported: ModuleSymbols[] = [];
    for (const name of names) {
      const library = this.workspace.targets.find(
        (target) => target.name === name && target.kind === "library",
      );
      if (!library) continue;
      const symbols =
        this.libraries.get(library) ?? new ModuleSymbols(name, [...this.filesOf([library]).values()]);
      this.libraries.set(library, symbols);
      imported.push(symbols);
      for (const next of symbols.imports) names.add(next);
    }
    return new Symbols(own, imported);
  }
}
