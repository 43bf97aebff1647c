/**
 * Keeps an argument on a line of its own aligned under the bracket, as Xcode indents it, when the call gets another name.
 * The lines inside an argument stay where they are, so that the diff leaves them out.
 */
import { indentationAt, isOneLine, lineStart, textOf } from "../syntax/lines.js";
import type { SourceFile, Token } from "../syntax/tree.js";
import { isExcerpt, type Excerpt, type Piece } from "./edits.js";

/** Where the columns of one call are counted from. */
interface Margin {
  readonly file: SourceFile;
  readonly indentation: string;
}

function columnOf(offset: number, { file, indentation }: Margin): number {
  return offset - lineStart(file.text, offset) - indentation.length;
}

function movedBy(excerpt: Excerpt, columns: number, { indentation }: Margin): Excerpt {
  const padded = indentation + " ".repeat(Math.abs(columns));
  const shift = columns > 0 ? { remove: indentation, add: padded } : { remove: padded, add: indentation };
  return columns === 0 ? excerpt : { start: excerpt.start, end: excerpt.end, shift };
}

/** `head`, written at the offset `start`, and `list`, which replaces the arguments that `open` starts. */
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
  const move = columnOf(start, margin) + head.length + 1 - bracket;
  const isGap = (piece: Piece): piece is Excerpt =>
    isExcerpt(piece) && /^\s*\n[ \t]*$/.test(textOf(file, piece));
  const pieces = list.map((piece, index) => {
    if (!isGap(piece) || columnOf(piece.end, margin) !== bracket) return piece;
    const rest = list.slice(index + 1);
    const end = rest.findIndex(isGap);
    const line = end < 0 ? rest : rest.slice(0, end);
    if (line.every((one) => !isExcerpt(one) || isOneLine(file, one))) return movedBy(piece, move, margin);
    // An operator goes into the space before such an argument.
    return movedBy(piece, typeof line[0] === "string" ? -Math.min(line[0].length, bracket) : 0, margin);
  });
  return [head, ...pieces];
}
