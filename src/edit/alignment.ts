/** Keeps the lines of a call aligned under its brackets, as Xcode indents them, when the call's text changes. */
import { indentationAt, isOneLine, lineStart, textOf } from "../syntax/lines.js";
import type { SourceFile, Token } from "../syntax/tree.js";
import type { Excerpt, Piece } from "./edits.js";

/** Where the columns of one call are counted from. */
interface Margin {
  readonly file: SourceFile;
  readonly indentation: string;
}

function columnOf(offset: number, { file, indentation }: Margin): number {
  return offset - lineStart(file.text, offset) - indentation.length;
}

/** The fewest spaces beyond the margin that start a line of `text` after its first. Nothing for a single line. */
function leastDepth(text: string, { indentation }: Margin): number | undefined {
  let least: number | undefined;
  for (const line of text.split(/\r?\n/).slice(1)) {
    if (line === "") continue;
    const depth = line.startsWith(indentation) ? line.slice(indentation.length).search(/[^ ]|$/) : 0;
    least = Math.min(least ?? depth, depth);
  }
  return least;
}

function movedBy(excerpt: Excerpt, columns: number, { indentation }: Margin): Excerpt {
  const padded = indentation + " ".repeat(Math.abs(columns));
  const shift = columns > 0 ? { remove: indentation, add: padded } : { remove: padded, add: indentation };
  return columns === 0 ? excerpt : { start: excerpt.start, end: excerpt.end, shift };
}

/**
 * `head`, written at the offset `start`, and `list`, which replaces the arguments that `open` starts. Lines that hang
 * under that bracket move with it, and those that hang under one of an argument move with the argument.
 */
export function aligned(
  file: SourceFile,
  start: number,
  head: string,
  open: Token | undefined,
  list: readonly Piece[],
): Piece[] {
  const isHanging = open && !open.next.startsLine && !isOneLine(file, { start, end: open.partner.end });
  if (!isHanging) return [head, ...list];
  const margin = { file, indentation: indentationAt(file.text, start) };
  const bracket = columnOf(open.end, margin);
  let column = columnOf(start, margin) + head.length;
  const bracketMove = column + 1 - bracket;

  const pieces = list.map((piece) => {
    if (typeof piece === "string" || "rendered" in piece) {
      column += typeof piece === "string" ? piece.length : 0;
      return piece;
    }
    const depth = leastDepth(textOf(file, piece), margin);
    if (depth === undefined) {
      column += piece.end - piece.start;
      return piece;
    }
    const own = columnOf(piece.start, margin);
    const move = depth < bracket ? 0 : depth > own && own >= bracket ? column - own : bracketMove;
    column = columnOf(piece.end, margin) + move;
    return movedBy(piece, move, margin);
  });
  return [head, ...pieces];
}
