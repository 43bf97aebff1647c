import type { Analysis } from "../../src/analysis/analysis.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { TEST_CASE } from "../../src/analysis/units/collect.js";
import { isAnchored, isInNamespace } from "../../src/analysis/units/test-case-names.js";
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

/** Whether this member of an `XCTestCase` extension is of use only where it is. */
export function staysOnTestCase(unit: Unit, { graph }: Analysis): boolean {
  if (isAnchored(unit)) return true;
  const uses = graph.referencesTo(unit);
  return (
    hostOf(unit)?.role === "test-case" && uses.length > 0 && uses.every(({ token }) => isInNamespace(token))
  );
}

/** The members of `XCTestCase` extensions that must remain there as they are, whichever tests move. */
export function anchoredIn({ graph, bound }: Analysis): Unit[] {
  return graph.units.filter(
    (unit) =>
      hostOf(unit)?.role === "test-case" &&
      !(unit.heads && bound.has(unit)) &&
      (isAnchored(unit) || graph.referencesTo(unit).some(({ token }) => isInNamespace(token))),
  );
}

/** A function or a constant that stays on `XCTestCase` goes on reporting to XCTest. */
export function namespaceBlocker(unit: Unit, { bound }: Analysis): Blocker | undefined {
  if (!bound.has(unit)) return undefined;
  const use = unit.references.find(
    ({ token, targets }) =>
      isInNamespace(token) && targets.some((target) => !target.heads && bound.has(target)),
  );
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
    targets.some((target) => isAnchored(target) && !isLifted(target, context)) &&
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
    "Leaves the constants of an XCTestCase extension in place, and the types that cannot leave it, as a protocol holds neither. Moved code names them there.",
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
