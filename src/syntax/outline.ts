/**
 * Finds the statements and closures of masked text. The text is cut wherever a statement surely ends, and each
 * piece goes to the grammar with its braces emptied, so that most pieces have a shape that it has seen before.
 */
import { countWhile } from "./lines.js";
import type { Masked } from "./mask.js";
import { partsOf, type Place } from "./shapes.js";
import { SwiftSyntaxError, type Range, type StatementKind } from "./tree.js";

/** Its offsets are those of the file's own text. */
export interface Outline {
  /** In order of their start, outer ones first. */
  readonly statements: (Range & { readonly kind: StatementKind })[];
  /** The offsets of the braces that open closures. */
  readonly closures: Set<number>;
}

/** A line break after the end of a value, and before a word that cannot go on with the same statement. */
const STATEMENT_END =
  /(?<=\bx[?!]?|[)\]}][?!]?|\b(?:nil|true|false))\n(?=[a-z_([])(?!(?:else|catch|where|while|in|as|is)\b)/y;
/** What makes sense only within its braces: accessors, and the cases of a `switch`. */
const BOUND_TO_BRACES = /\{\s?(?:(?:non)?mutating\s)?(?:get|set|willSet|didSet|case|default)\b/y;

/** The masked size of a file of some 500 KB. The grammar is slow to get past the errors of a larger one. */
const WHOLE_LIMIT = 100_000;

/** The inside of a pair of braces that was left out of a shape. */
interface Hole extends Range {
  /** The offset in the shape of the `}` that follows it. */
  readonly at: number;
}

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/** For the offset of each opening bracket, that of the closing one. The lexer has seen that they pair up. */
function closersIn(text: string): Int32Array {
  const closers = new Int32Array(text.length);
  const open: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "{" || character === "(" || character === "[") open.push(at);
    else if (character === "}" || character === ")" || character === "]") closers[open.pop() ?? 0] = at;
  }
  return closers;
}

class Outliner {
  readonly outline: Outline = { statements: [], closures: new Set() };
  private readonly closers: Int32Array;

  constructor(private readonly masked: Masked) {
    this.closers = closersIn(masked.text);
  }

  inPieces(start: number, end: number, place: Place): void {
    for (let at = start; at < end;) {
      // Only the first piece of a closure may hold its parameters.
      at = this.piece(at, end, place === "closure" && at > start ? "body" : place) + 1;
    }
  }

  whole(): void {
    this.addShape(this.masked.text.trimEnd(), "file", 0, []);
  }

  /** Outlines the piece that starts at `from`, and returns its end. */
  private piece(from: number, limit: number, place: Place): number {
    const { text } = this.masked;
    const start = text[from] === "\n" || text[from] === " " ? from + 1 : from;
    const holes: Hole[] = [];
    let shape = "";
    let copied = start;
    let bracketsEnd = start;
    let at = start;
    for (; at < limit; at++) {
      const closer = this.closers[at] ?? 0;
      if (text[at] === "{" && !matchesAt(BOUND_TO_BRACES, text, at)) {
        shape += text.slice(copied, at + 1);
        holes.push({ start: at + 1, end: closer, at: shape.length });
        at = copied = closer;
      } else if (closer > bracketsEnd) {
        bracketsEnd = closer;
      } else if (text[at] === ";" && at > bracketsEnd && at > start) {
        break;
      } else if (text[at] === "\n" && at > bracketsEnd) {
        if (at + 1 === limit || matchesAt(STATEMENT_END, text, at)) break;
      }
    }
    if (at > start) this.addShape(shape + text.slice(copied, at), place, start, holes);
    return at;
  }

  /** `shape` starts at `origin` in the masked text. */
  private addShape(shape: string, place: Place, origin: number, holes: readonly Hole[]): void {
    const { starts, ends } = this.masked;
    const parts = partsOf(shape, place);
    if (parts instanceof SwiftSyntaxError) {
      const offset = Math.max(0, Math.min(parts.offset, shape.length - 1));
      throw new SwiftSyntaxError(parts.message, starts[maskedOffset(offset, origin, holes)] ?? 0);
    }
    let nextHole = 0;
    for (const { start, end, statement, opens } of parts) {
      const first = starts[maskedOffset(start, origin, holes)] ?? 0;
      if (statement) {
        const last = ends[maskedOffset(end - 1, origin, holes)] ?? 0;
        this.outline.statements.push({ kind: statement, start: first, end: last });
      }
      if (opens === "closure") this.outline.closures.add(first);
      const hole = holes[nextHole];
      if (opens && hole?.at === end) {
        nextHole++;
        this.inPieces(hole.start, hole.end, opens);
      }
    }
  }
}

function maskedOffset(offset: number, origin: number, holes: readonly Hole[]): number {
  const hole = holes.length === 0 ? undefined : holes[countWhile(holes, ({ at }) => at <= offset) - 1];
  return hole ? hole.end + offset - hole.at : origin + offset;
}

/** Throws a `SwiftSyntaxError` for text that the grammar refuses. */
export function outline(masked: Masked): Outline {
  try {
    const outliner = new Outliner(masked);
    outliner.inPieces(0, masked.text.length, "file");
    return outliner.outline;
  } catch (error) {
    if (!(error instanceof SwiftSyntaxError) || masked.text.length > WHOLE_LIMIT) throw error;
    // A piece may only have been cut from what it needs, so the whole text has the last word.
    const outliner = new Outliner(masked);
    outliner.whole();
    return outliner.outline;
  }
}
