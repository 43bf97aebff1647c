/**
 * Unified diffs. They have no `diff --git` line: with one, `git apply` takes paths to start at the top of the
 * repository, and silently skips them all when it is run in a folder below.
 */
import type { FileChange } from "../outcome.js";
import { relativePath } from "../project/paths.js";
import { NO_COLOURS, type Colours } from "./colours.js";
import { lineChanges, type LineChange } from "./line-changes.js";

const CONTEXT = 3;

/** Each with its line break, so that a change of line ends or of the last newline counts as a change. */
function linesOf(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0; start < text.length;) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    lines.push(text.slice(start, end));
    start = end;
  }
  return lines;
}

/** Spelt as git does: quoted where it must be, and ended by a tab where it holds a space. */
function headerName(name: string): string {
  const escaped = name.replace(/["\\]|[^ -~\u0080-\uffff]/g, (character) =>
    '"\\'.includes(character)
      ? `\\${character}`
      : `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

function rangeOf(start: number, end: number): string {
  const count = end - start;
  return count === 1 ? `${end}` : `${count === 0 ? start : start + 1},${count}`;
}

function hunksOf(changes: readonly LineChange[]): [LineChange, ...LineChange[]][] {
  const hunks: [LineChange, ...LineChange[]][] = [];
  let lastEnd = -Infinity;
  for (const change of changes) {
    if (change.oldStart - lastEnd <= 2 * CONTEXT) hunks[hunks.length - 1]?.push(change);
    else hunks.push([change]);
    lastEnd = change.oldEnd;
  }
  return hunks;
}

function marked(mark: string, lines: readonly string[], start: number, end: number): string {
  if (start >= end) return "";
  let text = "";
  for (let line = start; line < end; line++) text += mark + (lines[line] as string);
  const lacksLineEnd = end === lines.length && !lines[end - 1]?.endsWith("\n");
  return lacksLineEnd ? `${text}\n\\ No newline at end of file\n` : text;
}

function hunksText(change: FileChange): string {
  const before = linesOf(change.before ?? "");
  const after = linesOf(change.after ?? "");
  const parts: string[] = [];
  for (const hunk of hunksOf(lineChanges(before, after))) {
    const first = hunk[0];
    const last = hunk[hunk.length - 1] ?? first;
    const lead = Math.min(CONTEXT, first.oldStart);
    const trail = Math.min(CONTEXT, before.length - last.oldEnd);
    const oldRange = rangeOf(first.oldStart - lead, last.oldEnd + trail);
    const newRange = rangeOf(first.newStart - lead, last.newEnd + trail);
    parts.push(`@@ -${oldRange} +${newRange} @@\n`);
    let next = first.oldStart - lead;
    for (const { oldStart, oldEnd, newStart, newEnd } of hunk) {
      parts.push(
        marked(" ", before, next, oldStart),
        marked("-", before, oldStart, oldEnd),
        marked("+", after, newStart, newEnd),
      );
      next = oldEnd;
    }
    parts.push(marked(" ", before, next, next + trail));
  }
  return parts.join("");
}

function painted(hunks: string, { red, green, cyan }: Colours): string {
  return hunks.replace(/[^\n]+/g, (line) => {
    const paint = line[0] === "-" ? red : line[0] === "+" ? green : line[0] === "@" ? cyan : undefined;
    return paint ? line.replace(/[^\r]+/g, (part) => paint(part)) : line;
  });
}

const prepared = new WeakMap<FileChange, string>();

/** A diff is nearly twice as long as its input, and is held while the threads' heaps are at their fullest. */
const MOST_PREPARED = 60_000_000;

/** Gives a function that does most of the work of `diffOf` ahead of time, for as long as there is room. */
export function diffPreparer(): (change: FileChange) => void {
  let held = 0;
  return (change) => {
    if (held >= MOST_PREPARED) return;
    const hunks = hunksText(change);
    prepared.set(change, hunks);
    held += hunks.length;
  };
}

/** The diff of one file, with its path relative to `folder`. */
export function diffOf(change: FileChange, folder: string, colours: Colours = NO_COLOURS): string {
  const hunks = prepared.get(change) ?? hunksText(change);
  if (hunks === "") return "";
  const name = relativePath(folder, change.path);
  return [
    colours.bold(`--- ${change.before === undefined ? "/dev/null" : headerName(`a/${name}`)}`),
    colours.bold(`+++ ${change.after === undefined ? "/dev/null" : headerName(`b/${name}`)}`),
    colours.isColorSupported ? painted(hunks, colours) : hunks,
  ].join("\n");
}

/** One patch for all of `changes`, which `git apply` accepts in `folder`. */
export function unifiedDiff(changes: readonly FileChange[], folder: string): string {
  return changes.map((change) => diffOf(change, folder)).join("");
}
