/** Plans the migration again and again from the original texts, and puts each plan on disk. */
import type { IsolationRequest } from "../options.js";
import type { FileChange, Finding, Outcome, TestRecord } from "../outcome.js";
import { Journal } from "../project/journal.js";
import type { Sources, SourceText } from "../workspace.js";
import { withKeepComments, type Keeps } from "./keep-comments.js";

/** The engine, bound to one workspace and its options. */
export interface Planner {
  plan(sources: Sources, isolationRequests: readonly IsolationRequest[]): Outcome;
  testsReaching(
    sources: Sources,
    file: string,
    declarationName: string,
  ): readonly Pick<TestRecord, "target" | "suite" | "name">[];
}

/** One state of the files. */
export interface Draft {
  readonly outcome: Outcome;
  readonly changes: ReadonlyMap<string, FileChange>;
  textOf(path: string): string;
  testsReaching(file: string, declarationName: string): ReturnType<Planner["testsReaching"]>;
}

function remembering<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

export class Drafts {
  /** The first plan, with no repairs. */
  readonly first: Draft;
  /** The files as they were, with every test in XCTest. */
  readonly original: Draft;
  private readonly originals: Sources;
  private readonly journal: Journal;
  private onDisk: Draft["changes"] = new Map();

  constructor(
    root: string,
    sources: Sources,
    private readonly planner: Planner,
  ) {
    this.journal = new Journal(root);
    this.originals = {
      read: remembering((path) => sources.read(path)),
      exists: remembering((path) => sources.exists(path)),
    };
    this.first = this.draftOf(planner.plan(this.originals, []), new Map(), this.originals);
    const tests = this.first.outcome.tests.map((test) => ({ ...test, movedTo: undefined }));
    this.original = this.draftOf({ changes: [], findings: [], tests }, new Map(), this.originals);
  }

  plan(keeps: Keeps, isolationRequests: readonly IsolationRequest[]): Draft {
    const commented = withKeepComments(this.originals, this.first.outcome.tests, keeps);
    const read = (path: string): SourceText => {
      const source = this.originals.read(path);
      return { ...source, text: commented.get(path) ?? source.text };
    };
    const sources = { read, exists: this.originals.exists };
    return this.draftOf(this.planner.plan(sources, isolationRequests), commented, sources);
  }

  /** Touches only the files that differ from the last draft, so that the next build is short. */
  write({ changes }: Draft): void {
    const steps = [...new Map([...this.onDisk, ...changes]).values()].flatMap(
      ({ path, before: original }) => {
        const [before, after] = [this.onDisk, changes].map((it) =>
          it.has(path) ? it.get(path)?.after : original,
        );
        return before === after ? [] : [{ path, before, after }];
      },
    );
    // Later plans must not see what is written now.
    for (const { path } of steps)
      if (this.originals.exists(path) && path.endsWith(".swift")) this.originals.read(path);
    this.journal.write(steps);
    this.onDisk = changes;
  }

  commit(): void {
    this.journal.commit();
  }

  restore(): Finding[] {
    return this.journal.restore();
  }

  private draftOf(outcome: Outcome, commented: ReadonlyMap<string, string>, sources: Sources): Draft {
    const changes = new Map(outcome.changes.flat().map((change) => [change.path, change]));
    for (const [path, after] of commented)
      changes.set(path, { path, after, ...changes.get(path), before: this.originals.read(path).text });
    const reaching = remembering((file) =>
      remembering((name) => this.planner.testsReaching(sources, file, name)),
    );
    return {
      outcome: { ...outcome, changes: changes.size > 0 ? [[...changes.values()]] : [] },
      changes,
      textOf: (path) => changes.get(path)?.after ?? this.originals.read(path).text,
      testsReaching: (file, name) => reaching(file)(name),
    };
  }
}
