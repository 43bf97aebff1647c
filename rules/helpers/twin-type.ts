import { insertAfter, render, replace, type Edit } from "../../src/edit/edits.js";
import { withComments } from "../../src/edit/layout.js";
import { declarationOf, type NamedType, type TypeBlock, type Unit } from "../../src/model/units.js";
import { TWIN_SUFFIX, type Twins } from "../../src/plan/twins.js";
import { finishedEdits } from "../../src/rewrite/finish.js";
import { removeMembers } from "../../src/rewrite/members.js";
import type { Planned } from "../../src/rewrite/suite-draft.js";
import { indentationAt } from "../../src/syntax/lines.js";
import type { RuleDescription } from "../rule.js";

/** A type nested in a class that is split has a copy in each half, so only one at the top level needs a new name. */
export function renameCopy(type: NamedType, context: Planned): void {
  if (type.outer) return;
  const name = type.name + TWIN_SUFFIX;
  for (const { from, token } of type.mentions) context.draftOf(from).edit(replace(token, name));
  for (const { header, view } of type.blocks) context.draftOf(header).edit(replace(view.name.first, name));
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

/** The edits that make the Swift Testing copy of a block. */
export function copyEdits(block: TypeBlock, context: Planned): Edit[] {
  const { plan, analysis } = context;
  const convert = (unit: Unit): Edit[] =>
    unit.heads ? copyEdits(unit.heads, context) : finishedEdits(context.draftOf(unit));
  return [
    ...finishedEdits(context.draftOf(block.header)),
    ...withoutMembers(block, (unit) => analysis.bound.has(unit) && !plan.moving.has(unit), convert),
  ];
}

/** The original loses what only moved tests need, since the helpers behind that are converted. */
export function originalEdits(block: TypeBlock, context: Planned): Edit[] {
  const { plan, analysis } = context;
  return withoutMembers(
    block,
    (unit) => analysis.bound.has(unit) && !plan.staying.has(unit),
    ({ heads }) => (heads ? originalEdits(heads, context) : []),
  );
}

/** The edits to its file for one top-level block of a copied type. */
export function twinTypeEdits(block: TypeBlock, context: Planned, twins: Twins): Edit[] {
  const { source } = block.header.file;
  const type = twins.copyableTypeAround(block.header) ?? block.type;
  if (twins.existingCopyOf(type)) {
    const isNeeded = context.plan.staying.has(declarationOf(type)?.header as Unit);
    return isNeeded ? originalEdits(block, context) : removeMembers(source, [block.header.statement]);
  }
  const range = withComments(source, block.header.statement);
  const copy = { rendered: render(source.text, copyEdits(block, context), range) };
  return [
    ...originalEdits(block, context),
    insertAfter(range, `\n\n${indentationAt(source.text, range.start)}`, copy),
  ];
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
