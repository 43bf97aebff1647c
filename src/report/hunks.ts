/** The part of a unified diff below its two file names. */
import { diffLines, type DiffLines } from "../edit/diff-lines.js";
import { lineChanges, type LineChange } from "../edit/line-changes.js";

const CONTEXT = 3;
const LINE_FEED = 10;
const MARKS = { same: 32, added: 43, removed: 45 } as const;
const NO_LINE_END = "\n\\ No newline at end of file\n";
/** `@@ -1,2 +3,4 @@`, with numbers of ten digits. */
const LONGEST_HEADER = 60;

function rangeOf(start: number, end: number): string {
  const count = end - start;
  return count === 1 ? `${end}` : `${count === 0 ? start : start + 1},${count}`;
}

function grouped(changes: readonly LineChange[]): [LineChange, ...LineChange[]][] {
  const hunks: [LineChange, ...LineChange[]][] = [];
  let lastEnd = -Infinity;
  for (const change of changes) {
    if (change.oldStart - lastEnd <= 2 * CONTEXT) hunks[hunks.length - 1]?.push(change);
    else hunks.push([change]);
    lastEnd = change.oldEnd;
  }
  return hunks;
}

class Writer {
  private readonly output: Buffer;
  private length = 0;

  constructor(
    private readonly lines: DiffLines,
    hunkCount: number,
  ) {
    const extra = hunkCount * LONGEST_HEADER + 2 * NO_LINE_END.length;
    this.output = Buffer.allocUnsafe(lines.bytes.length + lines.starts.length + extra);
  }

  /** A copy, which does not hold on to the room that is left over. */
  finish(): Buffer {
    return Buffer.from(this.output.subarray(0, this.length));
  }

  hunk(changes: readonly [LineChange, ...LineChange[]]): void {
    const { oldCount } = this.lines;
    const first = changes[0];
    const last = changes[changes.length - 1] ?? first;
    const lead = Math.min(CONTEXT, first.oldStart);
    const trail = Math.min(CONTEXT, oldCount - last.oldEnd);
    const oldRange = rangeOf(first.oldStart - lead, last.oldEnd + trail);
    const newRange = rangeOf(first.newStart - lead, last.newEnd + trail);
    this.text(`@@ -${oldRange} +${newRange} @@\n`);
    let next = first.oldStart - lead;
    for (const { oldStart, oldEnd, newStart, newEnd } of changes) {
      this.marked(MARKS.same, next, oldStart);
      this.marked(MARKS.removed, oldStart, oldEnd);
      this.marked(MARKS.added, oldCount + newStart, oldCount + newEnd);
      next = oldEnd;
    }
    this.marked(MARKS.same, next, next + trail);
  }

  private text(text: string): void {
    this.length += this.output.write(text, this.length, "latin1");
  }

  private marked(mark: number, from: number, to: number): void {
    const { bytes, starts } = this.lines;
    const { output } = this;
    let { length } = this;
    for (let line = from; line < to; line++) {
      output[length++] = mark;
      for (let at = starts[line] as number, end = starts[line + 1] as number; at < end;)
        output[length++] = bytes[at++] as number;
    }
    this.length = length;
    if (output[length - 1] !== LINE_FEED) this.text(NO_LINE_END);
  }
}

/** In UTF-8. A change of line ends or of the last newline counts as a change. */
export function hunksBetween(before: string, after: string): Buffer {
  const lines = diffLines(before, after);
  const hunks = grouped(lineChanges(lines));
  const writer = new Writer(lines, hunks.length);
  for (const hunk of hunks) writer.hunk(hunk);
  return writer.finish();
}
