/** Range edits, and their composition into new text. */
import { countWhile } from "../syntax/ranges.js";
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

/**
 * Replaces a range. Edits may nest but not cross. An inner edit takes effect only where the outer one's
 * pieces quote the text that it is in. Insertions at one offset apply in the order that they were made.
 */
export interface Edit extends Range {
  readonly pieces: readonly Piece[];
  /** For an insertion at the edge of an excerpt: whether it goes with the text before it or after it. */
  readonly sticksTo?: "previous" | "next";
}

export function replace({ start, end }: Range, ...pieces: Piece[]): Edit {
  return { start, end, pieces };
}

export function remove(range: Range): Edit {
  return replace(range);
}

export function insertBefore({ start }: Pick<Range, "start">, ...pieces: Piece[]): Edit {
  return { start, end: start, pieces, sticksTo: "next" };
}

export function insertAfter({ end }: Pick<Range, "end">, ...pieces: Piece[]): Edit {
  return { start: end, end, pieces, sticksTo: "previous" };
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
  const lines = text.split("\n");
  return lines
    .map((line, index) => {
      const isBlank = (line === "" && index < lines.length - 1) || line === "\r";
      return index === 0 || isBlank
        ? line
        : add + (line.startsWith(removed) ? line.slice(removed.length) : line);
    })
    .join("\n");
}

/** The text of `range`, the whole text by default, with `edits` applied inside out. */
export function render(text: string, edits: readonly Edit[], range?: Range): string {
  const sorted = edits.toSorted((a, b) => a.start - b.start || rank(a) - rank(b) || b.end - a.end);
  const active = new Set<Edit>();

  function excerpt({ start, end }: Range, takesEdges: boolean): string {
    let output = "";
    let position = start;
    for (
      let index = countWhile(sorted, (edit) => edit.start < start), edit;
      (edit = sorted[index]);
      index++
    ) {
      if (edit.start > end) break;
      const isAtEdge = edit.sticksTo === "previous" ? edit.start === start : edit.start === end;
      if (active.has(edit) || (isAtEdge && !takesEdges) || (edit.end > end && edit.start === start)) continue;
      if (edit.start < position && edit.end <= position) continue;
      if (edit.start < position || edit.end > end) throw new EditConflict(edit.start);
      output += text.slice(position, edit.start) + apply(edit);
      position = edit.end;
    }
    return output + text.slice(position, end);
  }

  function apply(edit: Edit): string {
    active.add(edit);
    const output = edit.pieces.map((piece) => {
      if (typeof piece === "string")
        return piece.includes("\n") ? piece.replace(/\r?\n/g, lineEndNear(text, edit.start)) : piece;
      const inner = "rendered" in piece ? piece.rendered : within(edit, piece);
      return piece.shift ? shifted(inner, piece.shift) : inner;
    });
    active.delete(edit);
    return output.join("");
  }

  /** Insertions at the edges of `edit` are written around it, so its excerpts must not repeat them. */
  function within(edit: Edit, piece: Range): string {
    const around: Edit[] = [];
    for (const offset of [edit.start, edit.end]) {
      for (
        let index = countWhile(sorted, (other) => other.start < offset), other;
        (other = sorted[index])?.start === offset;
        index++
      ) {
        if (other && other.end === offset && !active.has(other)) around.push(other);
      }
    }
    for (const other of around) active.add(other);
    const output = excerpt(piece, false);
    for (const other of around) active.delete(other);
    return output;
  }

  return excerpt(range ?? { start: 0, end: text.length }, true);
}
