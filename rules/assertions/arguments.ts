/** Writes a new argument list in the layout of the old one. */
import type { Piece } from "../../src/edit/edits.js";
import type { Call } from "../../src/syntax/calls.js";
import { commentsIn, indentationAt, textOf } from "../../src/syntax/lines.js";
import { contains } from "../../src/syntax/tokens.js";
import type { Range, SourceFile, Span } from "../../src/syntax/tree.js";

export interface NewArgument {
  readonly pieces: readonly Piece[] | undefined;
  /** The old argument whose line it takes. */
  readonly from?: Span | undefined;
}

function isRange(piece: Piece): piece is Range {
  return typeof piece !== "string" && "start" in piece;
}

/** The space and comments before an old argument, without its comma. */
export function gapBefore({ first }: Span): Range {
  const start = first.previous.text === ":" ? first.previous.previous : first;
  return { start: start.previous.end, end: start.start };
}

/** The comments inside `range` that `pieces` do not quote, each followed by what must come after it. */
export function strayComments(file: SourceFile, range: Range, pieces: readonly Piece[]): Piece[] {
  const comments = commentsIn(file, range);
  if (comments.length === 0) return [];
  const quoted = pieces.filter(isRange);
  return comments
    .filter((comment) => !quoted.some((piece) => contains(piece, comment)))
    .flatMap((comment) => [
      " ",
      comment,
      textOf(file, comment).startsWith("//") ? `\n${indentationAt(file.text, range.start)}` : "",
    ]);
}

/** With its parentheses. A call that was spread over lines stays so, and no comment in it is lost. */
export function argumentList(file: SourceFile, { open }: Call, args: readonly NewArgument[]): Piece[] {
  const pieces: Piece[] = [];
  const present = args.filter((argument) => argument.pieces);
  const usedGaps = new Set<number>();
  for (const [index, { pieces: text = [], from }] of present.entries()) {
    const gap = index === 0 && open ? { start: open.end, end: open.next.start } : from && gapBefore(from);
    const isUsable =
      gap &&
      !usedGaps.has(gap.start) &&
      (index === 0 ? open?.next !== open?.partner : gap.start < gap.end && gap.start !== open?.end);
    if (index > 0) pieces.push(",");
    if (isUsable) usedGaps.add(gap.start);
    pieces.push(isUsable ? gap : index > 0 ? " " : "", ...text);
  }
  if (!open) return ["(", ...pieces, ")"];
  const close = open.partner;
  if (present.length > 0 && close.previous !== open)
    pieces.push({ start: close.previous.end, end: close.start });
  return ["(", ...pieces, ...strayComments(file, { start: open.start, end: close.end }, pieces), ")"];
}
