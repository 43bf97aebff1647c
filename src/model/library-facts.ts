/** The library targets of a workspace, each read once and only when a test imports it. */
import { tokenize } from "../syntax/lexer.js";
import { SwiftSyntaxError, type Token } from "../syntax/tree.js";
import type { Sources, Target, Workspace } from "../workspace.js";
import { Digest, type Declaration } from "./digest.js";

/** A function or property of a library, with each word in it. An initializer goes by its type's name. */
export interface Wording {
  readonly name: string;
  readonly words: readonly string[];
}

function wordingOf({ first, end, name, owner }: Declaration): Wording {
  const words: string[] = [];
  for (let token = first; token.start < end; token = token.next)
    if (token.kind === "word") words.push(token.text);
  return { name: name === "init" || name === "subscript" ? (owner ?? "") : name, words };
}

export class Libraries {
  private readonly targets = new Map<string, Target>();
  private readonly digests = new Map<Target, Digest>();
  private readonly wordings = new Map<string, Wording[]>();

  constructor(
    workspace: Workspace,
    private readonly sources: Sources,
  ) {
    for (const target of workspace.targets) {
      if (target.kind === "library" && !this.targets.has(target.name)) this.targets.set(target.name, target);
    }
  }

  /** Of a module that `visibleThrough` has given. */
  wordingsOf(module: string): readonly Wording[] {
    return this.wordings.get(module) ?? [];
  }

  /** The first token of each of a library's files. One that cannot be read only leaves us knowing less. */
  private *filesOf(module: string): Generator<Token> {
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
    const wordings: Wording[] = [];
    for (const first of this.filesOf(target.name)) {
      digest.add(first, (declaration) => {
        if (declaration.last.text !== "{") wordings.push(wordingOf(declaration));
      });
    }
    this.wordings.set(target.name, wordings);
    this.digests.set(target, digest);
    return digest;
  }
}
