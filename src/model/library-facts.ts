/** The library targets of a workspace, each read once and only when a test imports it. */
import { tokenize } from "../syntax/lexer.js";
import { SwiftSyntaxError, type Token } from "../syntax/tree.js";
import type { Sources, Target, Workspace } from "../workspace.js";
import { Digest } from "./digest.js";

export class Libraries {
  private readonly targets = new Map<string, Target>();
  private readonly digests = new Map<Target, Digest>();

  constructor(
    workspace: Workspace,
    private readonly sources: Sources,
  ) {
    for (const target of workspace.targets) {
      if (target.kind === "library" && !this.targets.has(target.name)) this.targets.set(target.name, target);
    }
  }

  get all(): Target[] {
    return [...this.targets.values()];
  }

  has(module: string): boolean {
    return this.targets.has(module);
  }

  /** The first token of each of a library's files. One that cannot be read only leaves us knowing less. */
  *filesOf(module: string): Generator<Token> {
    for (const path of this.targets.get(module)?.files ?? []) {
      try {
        yield tokenize(this.sources.read(path).text).first.next;
      } catch (error) {
        if (!(error instanceof SwiftSyntaxError)) throw error;
      }
    }
  }

  /** These modules and all that they import in turn, as far as the workspace has their source. */
  visibleThrough(modules: Iterable<string>): Digest[] {
    const names = new Set(modules);
    const found: Digest[] = [];
    for (const name of names) {
      const target = this.targets.get(name);
      if (!target) continue;
      const digest = this.digestOf(target);
      found.push(digest);
      for (const imported of digest.imports) names.add(imported);
    }
    return found;
  }

  private digestOf(target: Target): Digest {
    let digest = this.digests.get(target);
    if (digest) return digest;
    digest = new Digest(target.name);
    for (const first of this.filesOf(target.name)) digest.add(first);
    this.digests.set(target, digest);
    return digest;
  }
}
