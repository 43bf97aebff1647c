/** Puts the members of one block into another. What both have shows where the rest stood before the class was split. */
import type { TypeBlock, Unit } from "../../../src/analysis/units/units.js";
import { within } from "../../../src/base/ranges.js";
import { insertAfter, insertBefore, type Edit } from "../../../src/edit/edits.js";
import { innerIndentation, unfold, withComments } from "../../../src/edit/layout.js";
import { textOf } from "../../../src/syntax/lines.js";
import { contains } from "../../../src/syntax/tokens.js";
import type { Range } from "../../../src/syntax/tree.js";

/** A member with its comments, a whole `#if`, or a comment that stands alone. */
interface Item extends Range {
  readonly units: readonly Unit[];
}

function conditionsIn({ body, header }: TypeBlock): Range[] {
  const found: Range[] = [];
  let [depth, start] = [0, 0];
  for (const directive of within(header.file.source.directives, body)) {
    if (directive.group !== body.first) continue;
    if (directive.text.startsWith("#if") && depth++ === 0) start = directive.start;
    if (directive.text.startsWith("#endif") && --depth === 0) found.push({ start, end: directive.end });
  }
  return found;
}

function itemsOf(block: TypeBlock): Item[] {
  const { source } = block.header.file;
  const ranges = [
    ...conditionsIn(block),
    ...block.members.map(({ statement }) => withComments(source, statement)),
    ...within(source.comments, block.body),
  ].sort((a, b) => a.start - b.start || b.end - a.end);
  const items: Item[] = [];
  for (const { start, end } of ranges) {
    if (start < (items.at(-1)?.end ?? 0)) continue;
    const units = block.members.filter(({ statement }) => contains({ start, end }, statement));
    items.push({ start, end, units });
  }
  return items;
}

function holdsTest({ units }: Item): boolean {
  return units.some(({ role }) => role === "swift-test");
}

/** `dropped` holds the members of `half` that are not needed, each with the one that stands for it, if any. */
export function interleavingEdits(
  own: TypeBlock,
  half: TypeBlock,
  dropped: ReadonlyMap<Unit, Unit | undefined>,
  removed: ReadonlySet<Unit>,
): Edit[] {
  const { source } = own.header.file;
  const anchors = itemsOf(own).filter(
    ({ units }) => units.length === 0 || !units.every((unit) => removed.has(unit)),
  );
  const items = itemsOf(half);
  const twinOf = (item: Item): Item | undefined =>
    anchors.find((anchor) =>
      item.units.length === 0
        ? textOf(source, anchor) === textOf(source, item)
        : anchor.units.some((unit) => item.units.some((one) => dropped.get(one) === unit)),
    );
  const isNew = (item: Item): boolean =>
    item.units.length === 0 ? !twinOf(item) : item.units.some((unit) => !dropped.has(unit));
  // Properties and set-up stay above all tests.
  const firstTest = anchors.findIndex(holdsTest);
  const top = anchors[anchors.slice(0, firstTest).findLastIndex(({ units }) => units.length > 0) + 1];
  const indentation = innerIndentation(source, own.body);
  const gapAt = (index: number): string => {
    const [above, below] = [items[index - 1], items[index]];
    const isTight = above && below && !/\n\s*\n/.test(source.text.slice(above.end, below.start));
    return `${isTight ? "\n" : "\n\n"}${indentation}`;
  };
  const edits = items.flatMap((item, index) => {
    if (!isNew(item)) return [];
    const next = items.slice(index).flatMap((one) => (isNew(one) ? [] : (twinOf(one) ?? [])))[0];
    const isLeading =
      item.units.length > 0 &&
      items.slice(index + 1).some(holdsTest) &&
      !items.slice(0, index + 1).some(holdsTest);
    const anchor = isLeading && top && (!next || top.start < next.start) ? top : next;
    const text = { start: item.start, end: item.end };
    if (anchor) return [insertBefore(anchor, text, gapAt(index + 1))];
    const gap =
      anchors.length === 0 && !items.slice(0, index).some(isNew) ? `\n${indentation}` : gapAt(index);
    return [insertAfter(anchors.at(-1) ?? own.body.first, gap, text)];
  });
  return edits.length > 0 ? [...edits, ...unfold(source, own.body)] : [];
}
