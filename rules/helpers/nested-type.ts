/** A type that is nested in `extension XCTestCase` moves to the top level, where suites find it by its bare name. */
import { TEST_CASE } from "../../src/analysis/units/collect.js";
import { isAnchored } from "../../src/analysis/units/test-case-names.js";
import {
  hostOf,
  membersOf,
  unitsIn,
  type Module,
  type ModuleFile,
  type NamedType,
  type TypeBlock,
  type Unit,
} from "../../src/analysis/units/units.js";
import { cachedPerOwner } from "../../src/base/caches.js";
import type { Range } from "../../src/base/ranges.js";
import { insertBefore, remove, render, type Edit, type Piece } from "../../src/edit/edits.js";
import { withComments } from "../../src/edit/layout.js";
import type { Plan } from "../../src/plan/plan.js";
import type { RuleDescription } from "../../src/rule-api/rule.js";
import type { Planned } from "../../src/rule-api/suite-draft.js";
import { SYSTEM_TYPES, TESTING_NAMES } from "../../src/rule-api/vocabulary.js";
import { receiverOf } from "../../src/syntax/calls.js";
import { attribute } from "../../src/syntax/declarations.js";
import { branchesAt } from "../../src/syntax/directives.js";
import { indentationAt, isFirstOnLine, textOf } from "../../src/syntax/lines.js";
import { isMemberName } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";

/** Each place that spells the type's name, with the unit that it is in. */
function spellingsOf({ mentions, blocks }: NamedType): { from: Unit; token: Token }[] {
  return [...mentions, ...blocks.map(({ header, view }) => ({ from: header, token: view.name.last }))];
}

/** At the top level it would hide any namesake from all the module's files. */
function hasNameToItself(type: NamedType): boolean {
  const { name, module } = type;
  const names = new Set([name]);
  const count = module.files.reduce((sum, { source }) => sum + source.words.named(names).length, 0);
  return (
    count === spellingsOf(type).length &&
    module.symbols.named(name).length === 1 &&
    !module.symbols.systemType(name) &&
    !(name in SYSTEM_TYPES) &&
    !TESTING_NAMES.has(name)
  );
}

/** Whether the extension gives it nothing but a place: no access level, no condition, and no attribute that it cannot take along. */
function takesNothingFrom({ view, header }: TypeBlock, { statement, head }: Unit): boolean {
  const { source } = header.file;
  return (
    view.modifiers.length === 0 &&
    view.attributes.every(({ first }) => first.text === "@available" && !attribute(head, "@available")) &&
    isFirstOnLine(source.text, statement.start) &&
    branchesAt(source, statement.start).length === branchesAt(source, header.statement.start).length
  );
}

function mayLeave(header: Unit, { moving, copied }: Plan): boolean {
  const type = header.heads?.type;
  if (!type || !header.block || !isAnchored(header) || !moving.has(header) || copied.has(type)) return false;
  return (
    takesNothingFrom(header.block, header) &&
    spellingsOf(type).every(
      ({ from, token }) => from.file.isWritable && (!isMemberName(token) || receiverOf(token)),
    ) &&
    hasNameToItself(type)
  );
}

/** The headers of the types that leave. Other modules may name those of a support module. */
const liftedIn = cachedPerOwner((module: Module, plan: Plan): ReadonlySet<Unit> => {
  const extension = module.isSupport ? undefined : module.types.get(TEST_CASE);
  const lifted = new Set(extension && membersOf(extension).filter((unit) => mayLeave(unit, plan)));
  const leansOnExtension = (header: Unit): boolean =>
    unitsIn(header).some(({ references }) =>
      references.some(
        ({ token, targets }) =>
          !isMemberName(token) &&
          targets.some((one) => hostOf(one)?.role === "test-case" && !lifted.has(one)),
      ),
    );
  for (let header; (header = [...lifted].find(leansOnExtension));) lifted.delete(header);
  return lifted;
});

export function isLifted(unit: Unit, { plan }: Planned): boolean {
  return liftedIn(unit.file.module, plan).has(unit);
}

/** What stands before the name of a type that leaves, as the `XCTestCase.` of `XCTestCase.Shelf`. */
export function liftedQualifiersIn(file: ModuleFile, { plan }: Planned): { from: Unit; range: Range }[] {
  return [...liftedIn(file.module, plan)]
    .flatMap(({ heads }) => (heads ? spellingsOf(heads.type) : []))
    .flatMap(({ from, token }) => {
      const receiver = from.file === file ? receiverOf(token) : undefined;
      return receiver ? { from, range: { start: receiver.start, end: token.start } } : [];
    });
}

/** Code that stays loses them too, so the edits are both its file's and those of any Swift Testing form. */
export function dropLiftedQualifiers(file: ModuleFile, context: Planned): Edit[] {
  return liftedQualifiersIn(file, context).map(({ from, range }) => {
    context.draftOf(from).edit(remove(range));
    return remove(range);
  });
}

/** The types that leave `block`, to be written before it. `inside` gives the edits to their own members. */
export function liftedText(block: TypeBlock, context: Planned, inside: (range: Range) => Edit[]): Piece[] {
  const { source } = block.header.file;
  const outer = indentationAt(source.text, block.header.statement.start);
  return block.members
    .filter((unit) => isLifted(unit, context))
    .flatMap(({ statement }) => {
      const range = withComments(source, statement);
      const inner = indentationAt(source.text, statement.start);
      const marks = block.view.attributes.map((mark) =>
        insertBefore(statement, `${textOf(source, mark)}\n${inner}`),
      );
      const rendered = render(source.text, [...marks, ...inside(range)], range);
      return [{ rendered, shift: { add: outer, remove: inner } }, `\n\n${outer}`];
    });
}

export const nestedType: RuleDescription = {
  id: "nested-type",
  summary:
    "Moves a type out of an XCTestCase extension to the top level, unless its name is taken or it needs something of the extension.",
  example: {
    before: `import XCTest

extension XCTestCase {
    enum Shelf { case top, bottom }
}

final class ShelfTests: XCTestCase {
    func testPlace() { XCTAssertNotEqual(Shelf.top, .bottom) }
}
`,
    after: `import Testing

enum Shelf { case top, bottom }

struct ShelfTests {
    @Test func place() { #expect(Shelf.top != .bottom) }
}
`,
  },
};
