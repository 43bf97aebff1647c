/** Range edits, and their composition into new text. */
import { startingBefore } from "../base/ranges.js";
import type { Range } from "../syntax/tree.js";

/** A part of the original text, with the edits inside it applied. */
export interface Excerpt extends Range {
  /** Changes the start of each line after the first: `remove` goes where it is there, and `add` comes. */
  readonly shift?: { readonly add?: string; readonly remove?: string };
}

/** Text that `render` has already given its line ends. */
export interface Rendered extends Pick<Excerpt, "shift"> {
  readonly rendered: string;
}

/** New text, or an excerpt of the original. In new text, `\n` becomes the file's own line end. */
export type Piece = string | Excerpt | Rendered;

export function isExcerpt(piece: Piece): piece is Excerpt {
  return typeof piece !== "string" && "start" in piece;
}

/**
 * Replaces a range. Edits may nest but not cross. An inner edit takes effect only where the outer one's
 * pieces quote the text that it is in. Insertions at one offset apply in the order that they were made.
 */
export interface Edit extends Range {
  readonly pieces: readonly Piece[];
  /** For an insertion at the edge of an excerpt: whether it goes with the text before it or after it. */
  readonly sticksTo?: "previous" | "next" | undefined;
}

/** A node may serve as an excerpt, but would keep its whole statement's nodes for as long as the edit lasts. */
function withoutNodes(pieces: Piece[]): Piece[] {
  pieces.forEach((piece, index) => {
    if (isExcerpt(piece) && !piece.shift) pieces[index] = { start: piece.start, end: piece.end };
  });
  return pieces;
}

export function replace({ start, end }: Range, ...pieces: Piece[]): Edit {
  return { start, end, pieces: withoutNodes(pieces), sticksTo: undefined };
}

export function remove(range: Range): Edit {
  return replace(range);
}

export function insertBefore({ start }: Pick<Range, "start">, ...pieces: Piece[]): Edit {
  return { start, end: start, pieces: withoutNodes(pieces), sticksTo: "next" };
}

export function insertAfter({ end }: Pick<Range, "end">, ...pieces: Piece[]): Edit {
  return { start: end, end, pieces: withoutNodes(pieces), sticksTo: "previous" };
}

/** Two edits that cross. It is a fault of ours, and cancels the file. */
export class EditConflict extends Error {
  constructor(readonly offset: number) {
    super("two rewrites overlap");
  }
}

function rank({ sticksTo }: Edit): number {
  return sticksTo === "previous" ? 0 : sticksTo === "next" ? 1 : 2;
}

function lineEndNear(text: string, offset: number): string {
  const next = text.indexOf("\n", offset);
  return text[(next < 0 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}

function shifted(text: string, { add = "", remove: removed = "" }: NonNullable<Excerpt["shift"]>): string {
  let output = "";
  let copied = 0;
  for (let start; (start = text.indexOf("\n", copied) + 1) > 0;) {
    output += text.slice(copied, start);
    const isBlank = text[start] === "\n" || (text[start] === "\r" && (text[start + 1] ?? "\n") === "\n");
    if (!isBlank) output += add;
    copied = !isBlank && text.startsWith(removed, start) ? start + removed.length : start;
  }
  return output + text.slice(copied);
}

/** The parts of a vast file are joined as they come, so that they are not all held at once. */
const MOST_PARTS = 1000;

class Renderer {
  private readonly edits: readonly Edit[];
  /** The edits that are being written, innermost last. */
  private readonly open: Edit[] = [];

  constructor(
    private readonly text: string,
    edits: readonly Edit[],
  ) {
    this.edits = edits.slice().sort((a, b) => a.start - b.start || rank(a) - rank(b) || b.end - a.end);
  }

  excerpt({ start, end }: Range): string {
    const { text, edits } = this;
    const parts: string[] = [];
    let joined = "";
    let position = start;
    for (let index = startingBefore(edits, start); index < edits.length; index++) {
      const edit = edits[index] as Edit;
      if (edit.start > end) break;
      const isAtEdge = edit.sticksTo === "previous" ? edit.start === start : edit.start === end;
      if (this.open.length > 0 && (isAtEdge || this.isUnderWay(edit))) continue;
      if ((edit.end > end && edit.start === start) || (edit.start < position && edit.end <= position))
        continue;
      if (edit.start < position || edit.end > end) throw new EditConflict(edit.start);
      parts.push(text.slice(position, edit.start), this.apply(edit));
      position = edit.end;
      if (parts.length >= MOST_PARTS) joined += parts.splice(0).join("");
    }
    if (parts.length === 0) return joined + text.slice(position, end);
    parts.push(text.slice(position, end));
    // With `+`, the result would keep all its parts, which take more memory than their text.
    return joined + parts.join("");
  }

  /** Insertions at the edges of an edit are written around it, so its excerpts must not repeat them. */
  private isUnderWay(edit: Edit): boolean {
    const { start, end } = edit;
    for (const outer of this.open)
      if (outer === edit || (start === end && (start === outer.start || start === outer.end))) return true;
    return false;
  }

  private apply(edit: Edit): string {
    this.open.push(edit);
    let output = "";
    for (const piece of edit.pieces) {
      if (typeof piece === "string") {
        output += piece.includes("\n") ? withLineEnds(piece, lineEndNear(this.text, edit.start)) : piece;
      } else {
        const inner = "rendered" in piece ? piece.rendered : this.excerpt(piece);
        output += piece.shift ? shifted(inner, piece.shift) : inner;
      }
    }
    this.open.pop();
    return output;
  }
}

function withLineEnds(text: string, lineEnd: string): string {
  return lineEnd === "\n" && !text.includes("\r") ? text : text.replace(/\r?\n/g, lineEnd);
}

/** The text of `range`, the whole text by default, with `edits` applied inside out. */
export function render(text: string, edits: readonly Edit[], range?: Range): string {
  return new Renderer(text, edits).excerpt(range ?? { start: 0, end: text.length });
}
