/**
 * Makes writes undoable. Each file's old text reaches the journal on disk before the file changes, so after
 * a kill the next run can put everything back. The journal is one JSON value a line, and only ever grows.
 */
import {
  closeSync,
  existsSync,
  fsyncSync,
  lstatSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { FileChange, Finding } from "../outcome.js";
import { JOURNAL_NAME } from "./layout.js";
import { relativePath } from "./paths.js";
import { causeOf, codeOf, fileFinding } from "./problems.js";
import { isRunning, ownMark, type ProcessMark } from "./process-mark.js";
import {
  currentText,
  digestOf,
  discardDraft,
  replaceFile,
  replaceFiles,
  WriteError,
  writing,
} from "./replace-files.js";

const VERSION = 1;

interface Header extends ProcessMark {
  readonly version: number;
}

interface Entry {
  /** Relative to the journal, so that a copy of the project restores the copy. */
  readonly path: string;
  /** Null for a file that is created. */
  readonly before: string | null;
  readonly mode?: number;
  /** The digest of the new text. Null for a file that is deleted. */
  readonly after: string | null;
}

function restoreFile(path: string, [first, ...later]: readonly [Entry, ...Entry[]]): Finding[] {
  discardDraft(path);
  const text = currentText(path) ?? null;
  if (text === first.before) return [];
  const digest = text === null ? null : digestOf(text);
  if ([first, ...later].some(({ after }) => after === digest)) {
    replaceFile(path, first.before ?? undefined, first.mode);
    return [];
  }
  const copy = `${path}.before-migration`;
  if (first.before !== null) replaceFile(copy, first.before);
  const advice =
    first.before === null ? "Delete it if nothing uses it." : `Its text from before is in ${copy}.`;
  const message = "the file was edited after it was migrated, so it was not put back";
  return [fileFinding("error", "interrupted-run", path, message, advice)];
}

/** Puts back the files of `entries`. The journal goes once none is left that a later try could restore. */
function restore(journal: string, entries: readonly Entry[]): Finding[] {
  const byFile = new Map<string, [Entry, ...Entry[]]>();
  for (const entry of entries) {
    const path = resolve(dirname(journal), entry.path);
    const known = byFile.get(path);
    if (known) known.push(entry);
    else byFile.set(path, [entry]);
  }
  let isComplete = true;
  const findings = [...byFile].flatMap(([path, history]) => {
    try {
      return existsSync(dirname(path)) ? restoreFile(path, history) : [];
    } catch (error) {
      isComplete = false;
      return fileFinding("error", "interrupted-run", path, `the file cannot be put back: ${causeOf(error)}`);
    }
  });
  if (isComplete) rmSync(journal, { force: true });
  return findings;
}

/** Any number of writes, then `commit` or `restore`. After either, it can be used again. */
export class Journal {
  private readonly path: string;
  private descriptor: number | undefined;
  private entries: Entry[] = [];

  /** `folder` must be one that the next run looks in: the root of the workspace. */
  constructor(private readonly folder: string) {
    this.path = join(folder, JOURNAL_NAME);
  }

  /**
   * Writes all of `changes`, or throws a `WriteError` and leaves the files as the last write did.
   * Each change's `before` is the text that the file must have now.
   */
  write(changes: readonly FileChange[]): void {
    const entries = changes.map((change) => writing(change.path, () => this.entryOf(change)));
    writing(this.path, () => this.record(entries));
    const replaced: FileChange[] = [];
    try {
      replaceFiles(changes, (change) => replaced.push(change));
    } catch (error) {
      // Until they are undone, these must stay on the list that `restore` works from.
      this.entries = this.entries.concat(entries.slice(0, replaced.length));
      replaced.forEach(({ path, before }, index) =>
        writing(path, () => replaceFile(path, before, entries[index]?.mode)),
      );
      throw error;
    }
    this.entries = this.entries.concat(entries);
  }

  /** Keeps what was written. */
  commit(): void {
    if (this.close()) rmSync(this.path, { force: true });
  }

  /** Puts every file back as it was before the first write, and reports those where that failed. */
  restore(): Finding[] {
    const { entries } = this;
    return this.close() ? restore(this.path, entries) : [];
  }

  private entryOf({ path, before, after }: FileChange): Entry {
    return {
      path: relativePath(this.folder, path),
      before: before ?? null,
      mode: statSync(path, { throwIfNoEntry: false })?.mode,
      after: after === undefined ? null : digestOf(after),
    };
  }

  private record(entries: readonly Entry[]): void {
    const descriptor = this.descriptor ?? this.open();
    // The break comes first, so that a line that a full disk cut short does not run into the next.
    for (const entry of entries) writeFileSync(descriptor, `\n${JSON.stringify(entry)}`);
    fsyncSync(descriptor);
  }

  private open(): number {
    try {
      this.descriptor = openSync(this.path, "ax", 0o600);
    } catch (error) {
      if (codeOf(error) === "EEXIST") throw new WriteError(this.path, "another run is changing these files");
      throw error;
    }
    writeFileSync(this.descriptor, JSON.stringify({ version: VERSION, ...ownMark() } satisfies Header));
    return this.descriptor;
  }

  private close(): boolean {
    const { descriptor } = this;
    this.descriptor = undefined;
    this.entries = [];
    if (descriptor !== undefined) closeSync(descriptor);
    return descriptor !== undefined;
  }
}

/** Writes one inner list of `Outcome.changes` whole, or not at all and says why. */
export function writeWhole(folder: string, changes: readonly FileChange[]): Finding[] {
  const journal = new Journal(folder);
  try {
    // One file changes in one step, so there is nothing that a kill could leave half done.
    if (changes.length === 1) replaceFiles(changes, () => undefined);
    else journal.write(changes);
  } catch (error) {
    if (!(error instanceof WriteError)) throw error;
    return [fileFinding("error", "write-failed", error.path, error.message), ...journal.restore()];
  }
  journal.commit();
  return [];
}

/** A line that a kill cut short is about a file that had not been touched yet. */
function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** A journal may come with a clone, so it is believed only about the kinds of file that we change. */
function isEntry(value: unknown): value is Entry {
  const { path, before, after } = (value ?? {}) as Partial<Record<keyof Entry, unknown>>;
  const isText = (text: unknown): boolean => text === null || typeof text === "string";
  return (
    typeof path === "string" &&
    /\.(?:swift|pbxproj|xctestplan|xcscheme)$/.test(path) &&
    isText(before) &&
    isText(after)
  );
}

export interface Recovery {
  readonly findings: readonly Finding[];
  /** Whether the files below the journal's folder may be half migrated still, and so must be left alone. */
  readonly isBlocked: boolean;
}

/** Deals with the journal that an earlier run left in `folder`. Without `mayWrite` it is only reported. */
export function recover(folder: string, mayWrite: boolean): Recovery {
  const path = join(folder, JOURNAL_NAME);
  const blocked = (message: string, advice?: string): Recovery => ({
    findings: [fileFinding("error", "interrupted-run", path, message, advice)],
    isBlocked: mayWrite,
  });
  try {
    const [first, ...lines] = readFileSync(path, "utf8").split("\n").map(parseLine);
    const header = first as Header | undefined;
    if (header && isRunning(header)) {
      if (!mayWrite) return { findings: [], isBlocked: false };
      return blocked(
        `another run, process ${header.pid}, is changing these files`,
        "Run again once it has ended.",
      );
    }
    if (!mayWrite) return blocked("an earlier run was interrupted, so files may be half migrated");
    if (header && header.version !== VERSION) {
      return blocked("another version of xctest-migrate was interrupted here", "Run that version again.");
    }
    const { uid } = lstatSync(path);
    if (uid !== (process.getuid?.() ?? uid) && uid !== statSync(folder).uid) {
      return blocked("another user's run was interrupted here", "Run it again as that user.");
    }
    const problems = restore(path, lines.filter(isEntry));
    const note = fileFinding(
      "note",
      "interrupted-run",
      path,
      "an earlier run was interrupted; its changes were undone",
    );
    const isBlocked = existsSync(path);
    return { findings: isBlocked ? problems : [{ ...note, advice: undefined }, ...problems], isBlocked };
  } catch (error) {
    return blocked(`the journal of an interrupted run cannot be used: ${causeOf(error)}`);
  }
}
