/**
 * Finds the lines that two texts share, in nearly linear time even when most lines differ.
 * Myers' algorithm alone takes time that grows with the square of the number of changes.
 */
import { diffArrays } from "diff";
import { countWhile } from "../syntax/ranges.js";

/** Old lines `oldStart..<oldEnd` became new lines `newStart..<newEnd`. Lines count from 0. */
export interface LineChange {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

type Pair = readonly [oldLine: number, newLine: number];

/** Past this many edits between two anchors, the stretch is halved instead. */
const EDIT_LIMIT = 64;
/** Anchors are sought again between anchors, but not for ever. */
const DEPTH_LIMIT = 8;

/** The longest run of `pairs`, which are sorted by old line, whose new lines rise too. */
function longestRising(pairs: readonly Pair[]): Pair[] {
  interface Link {
    readonly pair: Pair;
    readonly previous: Link | undefined;
  }
  const tails: Link[] = [];
  for (const pair of pairs) {
    const length = countWhile(tails, (tail) => tail.pair[1] < pair[1]);
    tails[length] = { pair, previous: tails[length - 1] };
  }
  const run: Pair[] = [];
  for (let link = tails.at(-1); link; link = link.previous) run.push(link.pair);
  return run.reverse();
}

const REPEATED = -1;

/** Where each text stands among `lines`, if it stands there once. */
function placesIn(texts: readonly string[], start: number, end: number): Map<string, number> {
  const places = new Map<string, number>();
  for (let line = start; line < end; line++) {
    const text = texts[line] ?? "";
    places.set(text, places.has(text) ? REPEATED : line);
  }
  return places;
}

function linesAlsoIn(
  other: ReadonlyMap<string, number>,
  texts: readonly string[],
  start: number,
  end: number,
): number[] {
  const lines: number[] = [];
  for (let line = start; line < end; line++) if (other.has(texts[line] ?? "")) lines.push(line);
  return lines;
}

class Matcher {
  readonly changes: LineChange[] = [];
  private oldNext = 0;
  private newNext = 0;

  constructor(
    private readonly before: readonly string[],
    private readonly after: readonly string[],
  ) {}

  /** Takes note that two lines are the same. They must come in order. */
  pair(oldLine: number, newLine: number): void {
    if (oldLine > this.oldNext || newLine > this.newNext) {
      this.changes.push({ oldStart: this.oldNext, oldEnd: oldLine, newStart: this.newNext, newEnd: newLine });
    }
    this.oldNext = oldLine + 1;
    this.newNext = newLine + 1;
  }

  /** Pairs what it can from the last pair up to these lines. */
  matchUpTo(oldEnd: number, newEnd: number, depth: number): void {
    const { before, after } = this;
    while (this.oldNext < oldEnd && this.newNext < newEnd && before[this.oldNext] === after[this.newNext]) {
      this.pair(this.oldNext, this.newNext);
    }
    const room = Math.min(oldEnd - this.oldNext, newEnd - this.newNext);
    let suffix = 0;
    while (suffix < room && before[oldEnd - suffix - 1] === after[newEnd - suffix - 1]) suffix++;
    if (suffix < room) this.matchMiddle(oldEnd - suffix, newEnd - suffix, depth);
    for (; suffix > 0; suffix--) this.pair(oldEnd - suffix, newEnd - suffix);
  }

  private matchMiddle(oldEnd: number, newEnd: number, depth: number): void {
    const { before, after, oldNext, newNext } = this;
    const oldPlaces = placesIn(before, oldNext, oldEnd);
    const newPlaces = placesIn(after, newNext, newEnd);
    const unique: Pair[] = [];
    for (const [text, oldLine] of depth < DEPTH_LIMIT ? oldPlaces : []) {
      const newLine = newPlaces.get(text) ?? REPEATED;
      if (oldLine !== REPEATED && newLine !== REPEATED) unique.push([oldLine, newLine]);
    }
    if (unique.length === 0) {
      // A line that the other side lacks cannot be paired, and most rewritten lines are such.
      return this.matchRepeated(
        linesAlsoIn(newPlaces, before, oldNext, oldEnd),
        linesAlsoIn(oldPlaces, after, newNext, newEnd),
      );
    }
    for (const [oldLine, newLine] of longestRising(unique)) {
      this.matchUpTo(oldLine, newLine, depth + 1);
      this.pair(oldLine, newLine);
    }
    this.matchUpTo(oldEnd, newEnd, depth + 1);
  }

  private matchRepeated(oldLines: readonly number[], newLines: readonly number[]): void {
    if (oldLines.length === 0 || newLines.length === 0) return;
    const parts = diffArrays(
      oldLines.map((line) => this.before[line]),
      newLines.map((line) => this.after[line]),
      { maxEditLength: EDIT_LIMIT },
    );
    if (!parts) {
      const [oldHalf, newHalf] = [oldLines.length >> 1, newLines.length >> 1];
      this.matchRepeated(oldLines.slice(0, oldHalf), newLines.slice(0, newHalf));
      return this.matchRepeated(oldLines.slice(oldHalf), newLines.slice(newHalf));
    }
    let [oldAt, newAt] = [0, 0];
    for (const { added, removed, count } of parts) {
      for (let step = 0; step < count && !added && !removed; step++) {
        this.pair(oldLines[oldAt + step] ?? 0, newLines[newAt + step] ?? 0);
      }
      if (!added) oldAt += count;
      if (!removed) newAt += count;
    }
  }
}

export function lineChanges(before: readonly string[], after: readonly string[]): LineChange[] {
  const matcher = new Matcher(before, after);
  matcher.matchUpTo(before.length, after.length, 0);
  matcher.pair(before.length, after.length);
  return matcher.changes;
}
