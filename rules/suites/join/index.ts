/** Makes one suite of a class that has just moved and a half that an earlier run wrote for it. */
import {
  declarationOf,
  familyOf,
  membersOf,
  type NamedType,
  type TypeBlock,
  type Unit,
} from "../../../src/analysis/units/units.js";
import { insertBefore, replace, type Edit } from "../../../src/edit/edits.js";
import { removeMembers } from "../../../src/edit/member-removal.js";
import type { RuleDescription } from "../../../src/rule-api/rule.js";
import { attribute, modifier } from "../../../src/syntax/declarations.js";
import { findToken, isMemberName, span, spelling } from "../../../src/syntax/tokens.js";
import type { SourceFile } from "../../../src/syntax/tree.js";
import { needsOptional } from "../../lifecycle/optional-uses.js";
import { headerEdits, termsOf, traitsOf } from "./header.js";
import { interleavingEdits } from "./interleaving.js";
import { canLead, canLeadFamily, endingEdits, lifecycleOf, type Lifecycle } from "./lifecycle.js";
import { conditionAt, identityOf, unmarkedCodeOf, type NewNames } from "./sameness.js";
import { membersNeedingSelf } from "./self-captures.js";

export type Joining =
  | { readonly kind: "joined"; readonly edits: readonly (readonly [SourceFile, readonly Edit[]])[] }
  /** `reason` completes "… stays apart from CartTests, because …". */
  | { readonly kind: "apart"; readonly reason: string };

/** What is done to the members of the two halves. */
interface Choices {
  /** The half's members that go, each with its counterpart in the class, if it has one. */
  readonly dropped: Map<Unit, Unit | undefined>;
  /** The class's members that take the text of one of the half's. */
  readonly replaced: Map<Unit, Unit>;
  /** The class's members that go. */
  readonly removed: Set<Unit>;
}

function apart(reason: string): Joining {
  return { kind: "apart", reason };
}

/** `let cart: Cart` beside `var cart: Cart!`. */
function isConstantOf(constant: Unit, variable: Unit): boolean {
  const [one, other] = [constant, variable].map(({ head, statement }) =>
    spelling(span(head.keyword, statement.last)),
  );
  const uses = membersOf(constant.block?.type as NamedType).flatMap(({ references }) =>
    references.filter(({ targets }) => targets.includes(constant)),
  );
  return `${one?.replace(/^let /, "var ")}!` === other && !uses.some(needsOptional);
}

/** The one of two namesakes that serves both halves. */
function survivorOf(own: Unit, other: Unit, names: NewNames): Unit | undefined {
  if (own.role === "swift-test" || other.role === "swift-test") return undefined;
  const alias = `typealias ${own.name} = ${own.block?.type.name} . ${own.name}`;
  if (own.heads && unmarkedCodeOf(other, names).endsWith(alias)) return own;
  if (unmarkedCodeOf(own, names) !== unmarkedCodeOf(other, names))
    return isConstantOf(own, other) ? other : isConstantOf(other, own) ? own : undefined;
  const marked = [own, other].filter(({ head }) => attribute(head, "@MainActor"));
  return marked.length !== 1 ? own : own.function?.async && marked[0];
}

/** A name that `member` would take from what the code of `family` means by it today. */
function isCapturedIn(family: readonly NamedType[], { name }: Unit): boolean {
  return family
    .flatMap(membersOf)
    .some(
      (unit) =>
        (unit.name === name && unit.block?.type !== family[0]) ||
        unit.foreign.some(({ text }) => text === name) ||
        unit.references.some(
          ({ token, targets }) =>
            token.text === name && !isMemberName(token) && targets.every(({ block }) => !block),
        ),
    );
}

/** Gives the name of a member that stands in the way, if one does. */
function choose(
  [own, half]: readonly [NamedType, NamedType],
  [leader, follower]: readonly [readonly Unit[], readonly Unit[]],
  names: NewNames,
): Choices | string {
  const choices: Choices = { dropped: new Map(), replaced: new Map(), removed: new Set() };
  const unmatched = new Map(membersOf(own).map((unit) => [identityOf(unit, names), unit]));
  for (const unit of membersOf(half)) {
    const twin = unmatched.get(identityOf(unit, names));
    unmatched.delete(identityOf(unit, names));
    if (!twin) {
      if (follower.includes(unit)) choices.dropped.set(unit, undefined);
      else if (isCapturedIn(familyOf(own), unit)) return unit.name;
      continue;
    }
    const survivor = [twin, unit].find((one) => leader.includes(one)) ?? survivorOf(twin, unit, names);
    if (!survivor || (survivor === unit && twin.file !== unit.file)) return unit.name;
    choices.dropped.set(unit, twin);
    if (survivor === unit) choices.replaced.set(twin, unit);
  }
  for (const unit of unmatched.values()) {
    if (follower.includes(unit)) choices.removed.add(unit);
    else if (isCapturedIn(familyOf(half), unit)) return unit.name;
  }
  return choices;
}

/** The block of the class that an extension of the half was split from: one like it that stands next to it, or has its conformances. */
function partnerOf(block: TypeBlock, own: NamedType, names: NewNames): TypeBlock | undefined {
  const { header, isExtension } = block;
  return own.blocks.findLast(
    (other) =>
      other.header.file === header.file &&
      other.isExtension === isExtension &&
      conditionAt(other.header) === conditionAt(header) &&
      termsOf(other, names) === termsOf(block, names) &&
      (!isExtension ||
        other.header.statement.last.next === header.statement.first ||
        header.statement.last.next === other.header.statement.first ||
        other.view.inherits.length > 0),
  );
}

function blockEdits(block: TypeBlock, own: NamedType, choices: Choices, names: NewNames): Edit[] {
  const { source } = block.header.file;
  const partner = partnerOf(block, own, names);
  const dropped = block.members.filter((unit) => choices.dropped.has(unit));
  const isEmptied = dropped.length === block.members.length && block.view.inherits.length === 0;
  return [
    ...(partner || isEmptied ? removeMembers(source, [block.header.statement]) : []),
    ...removeMembers(
      source,
      dropped
        .filter((unit) => !partner || conditionAt(unit) !== conditionAt(block.header))
        .map(({ statement }) => statement),
    ),
    ...(partner ? interleavingEdits(partner, block, choices.dropped, choices.removed) : []),
  ];
}

function isFlat({ type }: TypeBlock): boolean {
  return !type.superclass && type.subclasses.length === 0;
}

/** The lifecycle that leads, and then the other. */
function ranked(blocks: readonly TypeBlock[], names: NewNames): Lifecycle[] {
  const cycles = blocks.map(({ type }) => lifecycleOf(type, names));
  const hasTurnTrait = blocks
    .flatMap(({ type }) => familyOf(type).flatMap((one) => one.blocks.flatMap(traitsOf)))
    .includes(".oneAtATime");
  const leads = blocks.every(isFlat) ? canLead : canLeadFamily;
  const isInOrder = ([leader, other]: Lifecycle[]): boolean =>
    !!leader && !!other && leads(leader, other, hasTurnTrait);
  return [cycles, cycles.toReversed()].find(isInOrder) ?? [];
}

/** A class needs a `self.` that a struct does without. */
function explicitSelfEdits(unit: Unit): Edit[] {
  return membersNeedingSelf(unit).map((token) => insertBefore(token, "self."));
}

function removalEdits({ header, members }: TypeBlock, { removed }: Choices): Edit[] {
  const gone = members.filter((unit) => removed.has(unit)).map(({ statement }) => statement);
  return removeMembers(header.file.source, gone);
}

/** The half's name is left for the caller to change, wherever it stands. */
export function joinHalf(own: NamedType, half: NamedType, names: NewNames): Joining {
  const [mine, theirs] = [declarationOf(own), declarationOf(half)];
  if (!mine || !theirs || partnerOf(theirs, own, names) !== mine)
    return apart("their attributes or base classes differ");
  const [leader, follower] = ranked([mine, theirs], names);
  if (!leader || !follower) return apart("their set-up or tear-down differs");
  const standAlone = isFlat(mine) && isFlat(theirs);
  const running = leader.members.filter(({ name }) => standAlone || name === "init" || name === "finishTest");
  const choices = choose([own, half], [running, standAlone ? follower.members : []], names);
  if (typeof choices === "string") return apart(`${choices} is not the same in both`);

  const struct =
    mine.view.keyword.text === theirs.view.keyword.text
      ? undefined
      : [mine, theirs].find(({ view }) => view.keyword.text === "struct");
  const inStruct = struct ? membersOf(struct.type) : [];
  const obstacle =
    inStruct.find(({ head }) => modifier(head, "mutating")) ??
    membersOf(half).find(({ span }) => findToken(span, ({ text }) => text === "currentTestName"));
  if (obstacle) return apart(`${obstacle.name} would not work in the joined suite`);

  const at = ({ file }: Unit, edits: readonly Edit[]): [SourceFile, readonly Edit[]] => [file.source, edits];
  return {
    kind: "joined",
    edits: [
      at(mine.header, headerEdits(mine, theirs)),
      ...[...choices.replaced].map(([unit, { statement }]) =>
        at(unit, [replace(unit.statement, { start: statement.start, end: statement.end })]),
      ),
      ...own.blocks.map((block) => at(block.header, removalEdits(block, choices))),
      ...half.blocks.map((block) => at(block.header, blockEdits(block, own, choices, names))),
      ...follower.tests.map((test) => at(test, standAlone ? endingEdits(test, leader, follower) : [])),
      ...inStruct.map((unit) => at(unit, explicitSelfEdits(unit))),
    ],
  };
}

export const joinHalves: RuleDescription = {
  id: "join-halves",
  summary:
    "Joins the halves of a split class under its name, once its last test moves. A copy or a twin whose name ends in ForTesting takes its original's name in the same way.",
  example: {
    before: `import Testing
import XCTest

final class CartTests: XCTestCase {
    let cart = Cart()

    func testTotal() { XCTAssertEqual(cart.total, 0) }
}

struct CartTestsSuite {
    let cart = Cart()

    @Test func isEmpty() { #expect(cart.isEmpty) }
}
`,
    after: `import Testing

struct CartTests {
    let cart = Cart()

    @Test func total() { #expect(cart.total == 0) }

    @Test func isEmpty() { #expect(cart.isEmpty) }
}
`,
  },
};
