/** The header of a joined suite, which has every precaution that either half had. */
import { isStored, membersOf, type TypeBlock } from "../../../src/analysis/units/units.js";
import { insertAfter, insertBefore, replace, type Edit } from "../../../src/edit/edits.js";
import { separatorAt } from "../../../src/edit/layout.js";
import {
  attribute,
  attributeItems,
  baseName,
  firstAfterAttributes,
} from "../../../src/syntax/declarations.js";
import { span, spelling, words } from "../../../src/syntax/tokens.js";
import type { Span } from "../../../src/syntax/tree.js";
import { codeOf, type NewNames } from "./sameness.js";

/** A test keeps its verdict when it gains one of these. */
const HARMLESS_TRAITS = words(".serialized .oneAtATime .tearsDown");

export function traitsOf({ view }: TypeBlock): string[] {
  const suite = attribute(view, "@Suite");
  return suite ? attributeItems(suite).map(spelling) : [];
}

/** All in a header that the other half must have too. */
export function termsOf(block: TypeBlock, names: NewNames): string {
  const { view, type } = block;
  const inherits = (name: string): boolean => view.inherits.some((entry) => baseName(entry) === name);
  // Each subclass restates an unchecked conformance.
  const fixed = block.isExtension
    ? view.inherits.map((entry) => codeOf(entry, names))
    : [type.superclass?.path, inherits("NSObject"), type.subclasses.length > 0 && inherits("Sendable")];
  return [
    ...view.attributes.map(spelling).filter((text) => !text.startsWith("@Suite")),
    ...traitsOf(block).filter((trait) => !HARMLESS_TRAITS.has(trait)),
    ...view.modifiers.map(({ text }) => text).filter((text) => text !== "final"),
    ...fixed,
  ].join("|");
}

function traitEdits(own: TypeBlock, half: TypeBlock): Edit[] {
  const all = new Set([...traitsOf(own), ...traitsOf(half)]);
  if (all.has(".oneAtATime")) all.delete(".serialized");
  if ([...all].join() === traitsOf(own).join()) return [];
  const text = `@Suite(${[...all].join(", ")})`;
  const { statement, file } = own.header;
  const old = attribute(own.view, "@Suite");
  return [
    old
      ? replace(old, text)
      : insertBefore(statement, text + separatorAt(file.source, statement).replace(";", "")),
  ];
}

/** `@Test` makes a suite in one isolation and may call it from another, which strict concurrency must allow. */
function needsSendable(own: TypeBlock, half: TypeBlock): boolean {
  const members = [own, half].flatMap(({ type }) => membersOf(type));
  const crosses = members.some(
    (unit) => unit.name === "init" && (unit.function?.async ?? attribute(unit.head, "@MainActor")),
  );
  const holdsNothing =
    [own, half].every(({ view }) => view.keyword.text === "struct") && !members.some(isStored);
  return (
    own.type.module.isStrictlyConcurrent && crosses && !holdsNothing && !attribute(own.view, "@MainActor")
  );
}

function conformanceEdits(own: TypeBlock, half: TypeBlock): Edit[] {
  const known = new Set(own.type.blocks.flatMap(({ view }) => view.inherits.map(baseName)));
  const added = half.view.inherits.filter((entry) => !known.has(baseName(entry))).map(spelling);
  const isSendable = known.has("Sendable") || added.some((entry) => entry.endsWith("Sendable"));
  if (!isSendable && own.type.subclasses.length === 0 && needsSendable(own, half))
    added.push("@unchecked Sendable");
  const last = own.view.inherits.at(-1);
  return added.length > 0
    ? [insertAfter(last ?? own.view.name, `${last ? "," : ":"} ${added.join(", ")}`)]
    : [];
}

export function headerEdits(own: TypeBlock, half: TypeBlock): Edit[] {
  const kindOf = ({ view }: TypeBlock): Span => span(firstAfterAttributes(view), view.keyword);
  const becomesClass = own.view.keyword.text === "struct" && half.view.keyword.text === "class";
  return [
    ...traitEdits(own, half),
    ...(becomesClass ? [replace(kindOf(own), spelling(kindOf(half)))] : []),
    ...conformanceEdits(own, half),
  ];
}
