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
  for (const change of changes) {
    const hunk = hunks.at(-1);
    if (hunk && change.oldStart - (hunk.at(-1) ?? change).oldEnd <= 2 * CONTEXT) hunk.push(change);
    else hunks.push([change]);
  }
  return hunks;
}

function marked(
  mark: string,
  lines: readonly string[],
  start: number,
  end: number,
  paint?: Colours["red"],
): string {
  if (start >= end) return "";
  const text = mark + lines.slice(start, end).join(mark);
  const painted = paint ? text.replace(/[^\r\n]+/g, (line) => paint(line)) : text;
  return text.endsWith("\n") ? painted : `${painted}\n\\ No newline at end of file\n`;
}

/** The diff of one file, with its path relative to `folder`. */
export function diffOf(change: FileChange, folder: string, colours: Colours = NO_COLOURS): string {
  const before = linesOf(change.before ?? "");
  const after = linesOf(change.after ?? "");
  const hunks = hunksOf(lineChanges(before, after));
  if (hunks.length === 0) return "";
  const [red, green] = colours.isColorSupported ? [colours.red, colours.green] : [];
  const name = relativePath(folder, change.path);
  const parts = [
    colours.bold(`--- ${change.before === undefined ? "/dev/null" : headerName(`a/${name}`)}`) + "\n",
    colours.bold(`+++ ${change.after === undefined ? "/dev/null" : headerName(`b/${name}`)}`) + "\n",
  ];
  for (const hunk of hunks) {
    const [first] = hunk;
    const last = hunk.at(-1) ?? first;
    const lead = Math.min(CONTEXT, first.oldStart);
    const trail = Math.min(CONTEXT, before.length - last.oldEnd);
    const oldRange = rangeOf(first.oldStart - lead, last.oldEnd + trail);
    const newRange = rangeOf(first.newStart - lead, last.newEnd + trail);
    parts.push(colours.cyan(`@@ -${oldRange} +${newRange} @@`) + "\n");
    let next = first.oldStart - lead;
    for (const { oldStart, oldEnd, newStart, newEnd } of hunk) {
      parts.push(
        marked(" ", before, next, oldStart),
        marked("-", before, oldStart, oldEnd, red),
        marked("+", after, newStart, newEnd, green),
      );
      next = oldEnd;
    }
    parts.push(marked(" ", before, next, next + trail));
  }
  return parts.join("");
}

/** One patch for all of `changes`, which `git apply` accepts in `folder`. */
export function unifiedDiff(changes: readonly FileChange[], folder: string): string {
  return changes.map((change) => diffOf(change, folder)).join("");
}
