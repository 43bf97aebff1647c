import type { Analysis } from "../../src/analysis/analysis.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { TEST_CASE } from "../../src/analysis/units/collect.js";
import { isAnchored, isInNamespace, isNamespaced } from "../../src/analysis/units/test-case-names.js";
import {
  hostOf,
  memberAround,
  ownerOf,
  wordsOf,
  type NamedType,
  type Reference,
  type Unit,
} from "../../src/analysis/units/units.js";
import { insertBefore, replace, type Edit } from "../../src/edit/edits.js";
import type { RuleDescription } from "../../src/rule-api/rule.js";
import type { Planned } from "../../src/rule-api/suite-draft.js";
import { memberAfter, receiverOf } from "../../src/syntax/calls.js";
import { modifier } from "../../src/syntax/declarations.js";
import { contains, isMemberName, nameRange, words } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";
import { isLifted, liftedQualifiersIn } from "./nested-type.js";

const NAMESPACE = words(TEST_CASE);

/** Whether this use will look for its member on `XCTestCase` even once its own code has moved. */
function looksOnTestCase({ token, from }: Reference, analysis: Analysis): boolean {
  const isWithin = isNamespaced(from, analysis) || (!isMemberName(token) && isOnTestCase(ownerOf(from)));
  return isInNamespace(token) || isWithin;
}

/** Whether this member of an `XCTestCase` extension is of use only where it is. */
export function staysOnTestCase(unit: Unit, analysis: Analysis): boolean {
  const { graph, bound } = analysis;
  if (isAnchored(unit) || isNamespaced(unit, analysis)) return true;
  const uses = hostOf(unit)?.role === "test-case" && !bound.has(unit) ? graph.referencesTo(unit) : [];
  return uses.length > 0 && uses.every((use) => looksOnTestCase(use, analysis));
}

function isHelper(unit: Unit, analysis: Analysis): boolean {
  return hostOf(unit)?.role === "test-case" && !staysOnTestCase(unit, analysis);
}

/** Whether it gets its Swift Testing form on `XCTestCase`. The helpers that assert leave for the protocol, out of its sight. */
function convertsInPlace(unit: Unit, analysis: Analysis): boolean {
  const { bound } = analysis;
  if (!bound.has(unit) || unit.heads) return bound.has(unit);
  return (
    unit.file.isWritable &&
    isNamespaced(unit, analysis) &&
    !unit.references.some(({ targets }) => targets.some((one) => bound.has(one) && isHelper(one, analysis)))
  );
}

/** The members of `XCTestCase` extensions that must remain there as they are, whichever tests move. */
export function anchoredIn(analysis: Analysis): Unit[] {
  const { graph } = analysis;
  const isNeededThere = (unit: Unit): boolean =>
    isAnchored(unit) || graph.referencesTo(unit).some((use) => looksOnTestCase(use, analysis));
  return graph.units.filter(
    (unit) => hostOf(unit)?.role === "test-case" && !convertsInPlace(unit, analysis) && isNeededThere(unit),
  );
}

/** What remains as it is goes on reporting to XCTest. */
export function namespaceBlocker(unit: Unit, analysis: Analysis): Blocker | undefined {
  const { bound } = analysis;
  if (!bound.has(unit)) return undefined;
  const isInNestedType = isOnTestCase(ownerOf(unit));
  const needsXCTest = (target: Unit): boolean =>
    hostOf(target)?.role === "test-case" && bound.has(target) && !convertsInPlace(target, analysis);
  const use = unit.references.find(({ token, targets }) => {
    const looksThere = isInNamespace(token) || (isInNestedType && !isMemberName(token));
    return targets.some((target) => needsXCTest(target) && (looksThere || isNamespaced(target, analysis)));
  });
  return (
    use &&
    blocker("shared-helper", `names ${use.token.text} on ${TEST_CASE}, where it needs XCTest`, use.token)
  );
}

function isOnTestCase(type: NamedType | undefined): boolean {
  return !!type?.outer && (type.outer.role === "test-case" || isOnTestCase(type.outer));
}

function needsNamespace({ token, targets, isLoose, from }: Reference, context: Planned): boolean {
  const type = from.heads?.type ?? ownerOf(from);
  return (
    !isLoose &&
    !isInNamespace(token) &&
    targets.some((target) =>
      isAnchored(target) ? !isLifted(target, context) : isNamespaced(target, context.analysis),
    ) &&
    !isOnTestCase(type)
  );
}

/** Whether the unit's file needs XCTest for the name alone. */
export function usesNamespace(unit: Unit, context: Planned): boolean {
  const remains = (token: Token): boolean =>
    !!memberAfter(token) &&
    !liftedQualifiersIn(unit.file, context).some(({ range }) => contains(range, token));
  return (
    wordsOf(unit, NAMESPACE).some(remains) || unit.references.some((one) => needsNamespace(one, context))
  );
}

/** The protocol's extension, which now holds the helpers, cannot see what is private to that of `XCTestCase`. */
export function widenAnchored(unit: Unit, context: Planned): Edit[] {
  const word = modifier(unit.head, "private");
  const isUsed = context.analysis.graph
    .referencesTo(unit)
    .some((use) => context.plan.moving.has(use.from) && !isAnchored(memberAround(use.from)));
  return word && isUsed && isAnchored(unit) && !isLifted(unit, context) ? [replace(word, "fileprivate")] : [];
}

/** A suite no longer inherits what stays on `XCTestCase`. */
export function qualifyAnchored(unit: Unit, context: Planned): void {
  for (const { token } of unit.references.filter((one) => needsNamespace(one, context))) {
    const receiver = receiverOf(token);
    // `.sample` and `\.sample` are found on the type that is wanted.
    if (isMemberName(token) && !receiver) continue;
    context
      .draftOf(unit)
      .edit(receiver ? replace(receiver, TEST_CASE) : insertBefore(nameRange(token), `${TEST_CASE}.`));
  }
}

export const testCaseNamespace: RuleDescription = {
  id: "test-case-namespace",
  summary:
    "Leaves the constants of an XCTestCase extension in place, with the types that cannot leave it and the functions that are called on XCTestCase itself. Moved code names them there.",
  example: {
    before: `import XCTest

extension XCTestCase {
    static let tea = Cart(["tea"])
}

final class CartTests: XCTestCase {
    func testTotal() { XCTAssertEqual(Self.tea.total, 3) }
}
`,
    after: `import Testing
import XCTest

extension XCTestCase {
    static let tea = Cart(["tea"])
}

struct CartTests {
    @Test func total() { #expect(XCTestCase.tea.total == 3) }
}
`,
  },
};
