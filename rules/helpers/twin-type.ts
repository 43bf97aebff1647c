import {
  declarationOf,
  isInSuite,
  type NamedType,
  type TypeBlock,
  type Unit,
} from "../../src/analysis/units/units.js";
import { insertAfter, render, replace, type Edit } from "../../src/edit/edits.js";
import { appendLine, contentEnd, unfold, withComments } from "../../src/edit/layout.js";
import { removeMembers } from "../../src/edit/member-removal.js";
import {
  counterpartBlock,
  counterpartType,
  hasCounterpart,
  TWIN_SUFFIX,
} from "../../src/plan/counterparts.js";
import type { Twins } from "../../src/plan/twins.js";
import { finishedEdits } from "../../src/rule-api/finish.js";
import type { RuleDescription } from "../../src/rule-api/rule.js";
import type { Planned } from "../../src/rule-api/suite-draft.js";
import { indentationAt } from "../../src/syntax/lines.js";
import { findToken, nameOf, nameRange } from "../../src/syntax/tokens.js";

/** A type nested in a class that is split has a copy in each half, so only any other needs a new name. */
export function renameCopy(type: NamedType, context: Planned): void {
  if (isInSuite(type)) return;
  const name = type.name + TWIN_SUFFIX;
  for (const { from, token } of type.mentions) context.draftOf(from).edit(replace(nameRange(token), name));
  for (const { header, view } of type.blocks) {
    // An extension may name it through an alias, which has a twin of its own.
    const token = findToken(view.name, (one) => nameOf(one) === type.name);
    if (token) context.draftOf(header).edit(replace(token, name));
  }
}

function withoutMembers(
  block: TypeBlock,
  isUnneeded: (unit: Unit) => boolean,
  others: (unit: Unit) => Edit[],
): Edit[] {
  const unneeded = block.members.filter(isUnneeded).map(({ statement }) => statement);
  return [
    ...removeMembers(block.header.file.source, unneeded),
    ...block.members.filter((unit) => !isUnneeded(unit)).flatMap(others),
  ];
}

/** An extension that would have nothing left to say. */
function isEmptied({ isExtension, view, members }: TypeBlock, isUnneeded: (unit: Unit) => boolean): boolean {
  return isExtension && view.inherits.length === 0 && members.length > 0 && members.every(isUnneeded);
}

function converted(unit: Unit, context: Planned): Edit[] {
  return unit.heads ? copyEdits(unit.heads, context) : finishedEdits(unit, context);
}

function onlyStays({ plan, analysis }: Planned): (unit: Unit) => boolean {
  return (unit) => analysis.bound.has(unit) && !plan.moving.has(unit);
}

function onlyMoves(context: Planned): (unit: Unit) => boolean {
  const { plan, analysis } = context;
  return (unit) => analysis.bound.has(unit) && (!plan.staying.has(unit) || context.isObsolete(unit));
}

function notLacking(copy: NamedType, { plan }: Planned): (unit: Unit) => boolean {
  return (unit) => !plan.moving.has(unit) || hasCounterpart(unit, copy);
}

/** The edits that make the Swift Testing copy of a block. */
export function copyEdits(block: TypeBlock, context: Planned, isUnneeded = onlyStays(context)): Edit[] {
  return [
    ...finishedEdits(block.header, context),
    ...withoutMembers(block, isUnneeded, (unit) => converted(unit, context)),
  ];
}

/** The original loses what only moved tests need, since the helpers behind that are converted. */
export function originalEdits(block: TypeBlock, context: Planned): Edit[] {
  return withoutMembers(block, onlyMoves(context), ({ heads }) =>
    heads ? originalEdits(heads, context) : [],
  );
}

/** Adds to `target`, a block of an earlier run's copy, what moving tests now need of `block`. */
function completion(block: TypeBlock, target: TypeBlock, context: Planned): Edit[] {
  const { source } = block.header.file;
  const isUnneeded = notLacking(target.type, context);
  const nested = block.members.flatMap(({ name, heads }) => {
    const inner = heads && target.members.find((other) => other.name === name)?.heads;
    return heads && inner ? completion(heads, inner, context) : [];
  });
  if (block.members.every(isUnneeded)) return nested;
  const edits = withoutMembers(block, isUnneeded, (unit) => converted(unit, context));
  const rendered = render(source.text, edits, {
    start: block.body.first.end,
    end: block.body.last.start,
  }).trim();
  const gap = target.members.length > 0 ? [insertAfter({ end: contentEnd(source, target.body) }, "\n")] : [];
  return [...nested, ...gap, appendLine(source, target.body, { rendered }), ...unfold(source, target.body)];
}

/** The edits to its file for one top-level block of a copied type. */
export function twinTypeEdits(block: TypeBlock, context: Planned, twins: Twins): Edit[] {
  const { source } = block.header.file;
  const { staying } = context.plan;
  const type = twins.copyableTypeAround(block.header) ?? block.type;
  const copy = twins.existingCopyOf(type);
  const isGone =
    (!!copy && !staying.has(declarationOf(type)?.header as Unit)) || isEmptied(block, onlyMoves(context));
  const original = isGone ? removeMembers(source, [block.header.statement]) : originalEdits(block, context);
  const part = copy && counterpartType(block.type, type, copy);
  const target = part && counterpartBlock(block, part);
  if (target) return [...original, ...completion(block, target, context)];

  const isUnneeded = part ? notLacking(part, context) : onlyStays(context);
  if (part ? block.members.every(isUnneeded) : isEmptied(block, isUnneeded)) return original;
  const range = withComments(source, block.header.statement);
  const rendered = render(source.text, copyEdits(block, context, isUnneeded), range);
  return isGone
    ? [replace(range, { rendered })]
    : [...original, insertAfter(range, `\n\n${indentationAt(source.text, range.start)}`, { rendered })];
}

export const twinType: RuleDescription = {
  id: "twin-type",
  summary:
    "Copies a mock that both libraries need, where it asserts in a method that other code calls through a protocol.",
  example: {
    before: `import XCTest

final class StrictTill: Till {
    func ring() { XCTFail("rang") }
}

final class CartTests: XCTestCase {
    func testBrowse() { browse(StrictTill()) }
}

final class SpeedTests: XCTestCase {
    func testSpeed() { measure { browse(StrictTill()) } }
}
`,
    after: `import Testing
import XCTest

final class StrictTill: Till {
    func ring() { XCTFail("rang") }
}

final class StrictTillForTesting: Till {
    func ring() { Issue.record("rang") }
}

struct CartTests {
    @Test func testBrowse() { browse(StrictTillForTesting()) }
}

final class SpeedTests: XCTestCase {
    func testSpeed() { measure { browse(StrictTill()) } }
}
`,
  },
};
