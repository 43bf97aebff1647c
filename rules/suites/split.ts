/** Writes a suite's blocks: in place where all of it moves, or as two halves. */
import { overrideModifiers } from "../../src/analysis/units/access.js";
import { holdsOnlyLists, inheritedTests, ownTests } from "../../src/analysis/units/suites.js";
import { isStored, type TypeBlock, type Unit } from "../../src/analysis/units/units.js";
import { concatMap } from "../../src/base/lists.js";
import { insertAfter, insertBefore, remove, render, replace, type Edit } from "../../src/edit/edits.js";
import { withComments } from "../../src/edit/layout.js";
import { removeMembers } from "../../src/edit/member-removal.js";
import { isHeldFromOutside } from "../../src/plan/conflicts.js";
import { finishedEdits } from "../../src/rule-api/finish.js";
import { addMembers, indented, removeLeavingComments } from "../../src/rule-api/members.js";
import type { RuleDescription } from "../../src/rule-api/rule.js";
import type { SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { modifier, type Head } from "../../src/syntax/declarations.js";
import { commentsAbove, indentationAt, textOf } from "../../src/syntax/lines.js";
import type { Range } from "../../src/syntax/tree.js";
import { copyEdits, originalEdits } from "../helpers/twin-type.js";
import { callText, effectsText, isHook } from "../lifecycle/hooks.js";

const ANCHOR_COMMENT = "// On Linux, inherited tests run only in a class that declares one.";

/** The comment of an earlier run's anchor does not hold for a `@Test`. */
function withoutAnchorComment({ file: { source }, statement }: Unit): Edit[] {
  const comment = commentsAbove(source, statement.start).at(-1);
  return comment && textOf(source, comment) === ANCHOR_COMMENT
    ? [remove({ start: comment.start, end: statement.start })]
    : [];
}

/** Whether the XCTest half must go on holding a member of a class that is split. */
function staysBehind(unit: Unit, { suite, context }: SuiteDraft): boolean {
  const { moving, staying, stayingSuites, exposed } = context.plan;
  if (!stayingSuites.has(suite) || context.plan.moved.has(unit)) return false;
  return (
    staying.has(unit) ||
    !moving.has(unit) ||
    exposed.has(unit) ||
    isHeldFromOutside(unit, suite, context.analysis)
  );
}

/** Two copies of a nested type would be two types, so the Swift Testing half refers to the other's. */
function isAliased(unit: Unit, draft: SuiteDraft): boolean {
  return (
    !!unit.heads &&
    !unit.isPrivate &&
    staysBehind(unit, draft) &&
    !draft.context.plan.copied.has(unit.heads.type)
  );
}

/** What an alias needs to be seen as far as the declaration is, beyond its module. */
function widerAccessOf(head: Head): string {
  const access = modifier(head, "open", "public", "package")?.text.replace("open", "public");
  return access ? `${access} ` : "";
}

function aliasOf({ name, head }: Unit, { suite }: SuiteDraft): string {
  return `${widerAccessOf(head)}typealias ${name} = ${suite.name}.${name}`;
}

function testingEdits(block: TypeBlock, draft: SuiteDraft): Edit[] {
  const { context, suite } = draft;
  const { source } = block.header.file;
  const gone = (unit: Unit): boolean => !draft.holds(unit) || draft.merged.includes(unit);
  // A suite inside it has edits of its own.
  const members = block.members.filter(
    (unit) => !gone(unit) && !draft.removed.includes(unit) && unit.heads?.type.role !== "suite",
  );
  const removed = removeLeavingComments(
    source,
    block.members.filter((unit) => !gone(unit) && draft.removed.includes(unit)),
  );
  const edits = [
    ...finishedEdits(block.header, context),
    ...concatMap(members, (unit) =>
      isAliased(unit, draft)
        ? [replace(withComments(source, unit.statement), aliasOf(unit, draft))]
        : unit.heads && context.plan.copied.has(unit.heads.type)
          ? copyEdits(unit.heads, context)
          : finishedEdits(unit, context),
    ),
    ...(suite.superclass
      ? concatMap(
          draft.tests.filter((test) => test.block === block),
          withoutAnchorComment,
        )
      : []),
    ...removed.edits,
    ...removeMembers(
      source,
      [...block.members.filter(gone).map(({ statement }) => statement), ...removed.bare],
      context.plan.stayingSuites.has(suite),
    ),
  ];
  if (block.isExtension) {
    const { name } = draft;
    const renaming = name === suite.name ? [] : [replace(block.view.name, name)];
    return [...edits, ...renaming, ...addMembers(block, draft.newInExtensions.get(block), [])];
  }
  const firstTest = members.find(({ role }) => role === "test")?.statement.start ?? Infinity;
  const leading = members.filter(({ statement }) => statement.start < firstTest);
  const properties = leading.filter(isStored);
  const lifecycle = leading.filter((unit) => isStored(unit) || isHook(unit));
  const { newProperties, newTests } = draft;
  const inits = draft.newLifecycle.filter((code) => /^(?:@MainActor\n)?(?:\w+ )?init\(/.test(code));
  const newLifecycle = draft.newLifecycle.filter((code) => !inits.includes(code));
  const before = (...later: (readonly string[])[]): { isFollowed: boolean } => ({
    isFollowed: members.length + later.flat().length > 0,
  });
  const additions = [
    addMembers(block, newProperties, properties, { gap: "\n", ...before(inits, newLifecycle, newTests) }),
    addMembers(block, inits, properties, before(newLifecycle, newTests)),
    addMembers(block, newLifecycle, lifecycle, before(newTests)),
    addMembers(block, newTests, members, before()),
  ];
  return [...edits, ...concatMap(additions, (own) => own)];
}

/** SwiftPM on Linux runs a subclass's inherited tests only while it declares a test itself. */
function discoveryAnchor({ suite, declaration, context: { plan, analysis } }: SuiteDraft): string[] {
  const own = ownTests(suite);
  if (analysis.workspace.kind === "xcode" || own.length === 0 || own.some((test) => !plan.moved.has(test)))
    return [];
  const test = inheritedTests(suite).find(
    (one) =>
      !plan.moved.has(one) &&
      !one.block?.isExtension &&
      !modifier(one.head, "final") &&
      one.head.attributes.length === 0,
  );
  if (!test) return [];
  const effects = { isAsync: !!test.function?.async, throws: !!test.function?.throws };
  return [
    `${ANCHOR_COMMENT}\n${overrideModifiers(test, declaration.header)} func ${test.name}()${effectsText(effects)} { ${callText(`super.${test.name}`, effects)} }`,
  ];
}

/** `inner` holds the file's other edits, such as those inside nested types. */
export function suiteBlockEdits(
  block: TypeBlock,
  draft: SuiteDraft,
  inner: (range: Range) => Edit[],
): Edit[] {
  const { suite, context } = draft;
  const { source } = block.header.file;
  const range = withComments(source, block.header.statement);
  const indentation = indentationAt(source.text, range.start);
  const isSplit = context.plan.stayingSuites.has(suite);
  const hasContent =
    !block.isExtension ||
    draft.newInExtensions.has(block) ||
    (block.view.inherits.length > 0 && !holdsOnlyLists(block)) ||
    block.members.some((unit) => draft.holds(unit) && !draft.removed.includes(unit));
  const leaving = block.members.filter((unit) => unit.role !== "manifest" && !staysBehind(unit, draft));
  const peers = block.isExtension
    ? ""
    : draft.peers.map((peer) => indented(`${peer}\n\n`, source, indentation)).join("");
  const isReused = !!context.reusedHalfOf(suite);
  if (isReused && !isSplit) return removeMembers(source, [block.header.statement]);
  if (!isSplit) return [...(peers ? [insertBefore(range, peers)] : []), ...testingEdits(block, draft)];

  const originals = block.members.flatMap(({ heads }) =>
    heads && context.plan.copied.has(heads.type) ? originalEdits(heads, context) : [],
  );
  const staying = block.members.filter((unit) => staysBehind(unit, draft) && unit.role !== "manifest");
  const remainder = [
    ...removeMembers(
      source,
      leaving.map(({ statement }) => statement),
      true,
    ),
    ...originals,
    ...(block.isExtension
      ? []
      : addMembers(block, discoveryAnchor(draft), staying, { isFollowed: staying.length > 0 })),
  ];
  if (!hasContent || isReused) return remainder;
  const text = render(source.text, [...testingEdits(block, draft), ...inner(range)], range);
  const half = [peers, { rendered: text }];
  const isEmptied =
    block.isExtension && block.view.inherits.length === 0 && leaving.length === block.members.length;
  return isEmptied
    ? [replace(range, ...half)]
    : [...remainder, insertAfter(range, `\n\n${indentation}`, ...half)];
}

export const split: RuleDescription = {
  id: "split",
  summary:
    "Splits a class where only some of its tests must stay. The XCTest half keeps the name, and each half gets the members that it needs.",
  example: {
    before: `import XCTest

final class CartTests: XCTestCase {
    func testIsEmpty() { XCTAssertTrue(Cart().isEmpty) }

    func testSpeed() { measure { _ = Cart() } }
}
`,
    after: `import Testing
import XCTest

final class CartTests: XCTestCase {
    func testSpeed() { measure { _ = Cart() } }
}

struct CartTestsSuite {
    @Test func isEmpty() { #expect(Cart().isEmpty) }
}
`,
  },
};
