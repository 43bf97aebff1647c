/** The lines of a file's two texts. They stay bytes, since a string for each would take most of a diff's time. */
import { mixed } from "../syntax/spellings.js";

const LINE_FEED = 10;

export interface DiffLines {
  /** The old text and then the new one, in UTF-8. */
  readonly bytes: Buffer;
  /** Where each line starts, and then where the last one ends. A line includes its line break. */
  readonly starts: readonly number[];
  /** How many of the lines are the old text's. */
  readonly oldCount: number;
  /** For each line, the index of the first that is the same. */
  readonly firsts: readonly number[];
}

function addLines(bytes: Buffer, end: number, starts: number[], hashes: number[]): void {
  for (let at = starts[starts.length - 1] as number; at < end; starts.push(at)) {
    let hash = 0;
    for (let byte = 0; byte !== LINE_FEED && at < end;) hash = mixed(hash, (byte = bytes[at++] as number));
    hashes.push(Math.imul(hash, 0x2c1b3c6d) >>> 2);
  }
}

function areSame(bytes: Buffer, starts: readonly number[], line: number, other: number): boolean {
  let at = starts[line] as number;
  const end = starts[line + 1] as number;
  const shift = (starts[other] as number) - at;
  if (starts[other + 1] !== end + shift) return false;
  while (at < end && bytes[at] === bytes[at + shift]) at++;
  return at === end;
}

function firstsOf(bytes: Buffer, starts: readonly number[], hashes: readonly number[]): number[] {
  // A line whose hash is taken by another gets the next free one.
  const firstByHash = new Map<number, number>();
  return hashes.map((hash, line) => {
    for (let key = hash; ; key++) {
      const first = firstByHash.get(key);
      if (first === undefined) firstByHash.set(key, line);
      if (first === undefined || areSame(bytes, starts, line, first)) return first ?? line;
    }
  });
}

export function diffLines(before: string, after: string): DiffLines {
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(before) + Buffer.byteLength(after));
  const middle = bytes.write(before);
  bytes.write(after, middle);
  const starts = [0];
  const hashes: number[] = [];
  addLines(bytes, middle, starts, hashes);
  const oldCount = hashes.length;
  addLines(bytes, bytes.length, starts, hashes);
  return { bytes, starts, oldCount, firsts: firstsOf(bytes, starts, hashes) };
}
