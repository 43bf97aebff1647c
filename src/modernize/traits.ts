/** Edits to the arguments of `@Test`. */
import { insertAfter, type Edit, type Piece } from "../edit/edits.js";
import { isStringLiteral } from "../syntax/expressions.js";
import { indentationAt } from "../syntax/lines.js";
import { itemsIn } from "../syntax/tokens.js";
import type { SourceFile, Span } from "../syntax/tree.js";

export function argumentsOf({ last }: Span): Span[] {
  return last.text === ")" ? itemsIn(last.partner) : [];
}

export function displayNameOf(marker: Span): Span | undefined {
  const [first] = argumentsOf(marker);
  return first && isStringLiteral(first) ? first : undefined;
}

/** Adds a trait after the others, and before any `arguments:`. */
export function addTrait(file: SourceFile, marker: Span, ...trait: Piece[]): Edit {
  const items = argumentsOf(marker);
  const collections = items.find(({ first }) => first.text === "arguments");
  const separator = items[0]?.first.startsLine ? `,\n${indentationAt(file.text, items[0].start)}` : ", ";
  if (collections) return insertAfter({ end: collections.start }, ...trait, separator);
  const last = items.at(-1);
  if (last) return insertAfter(last, separator, ...trait);
  return marker.last.text === ")"
    ? insertAfter(marker.last.partner, ...trait)
    : insertAfter(marker, "(", ...trait, ")");
}
