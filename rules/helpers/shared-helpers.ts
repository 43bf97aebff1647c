import { TEST_CASE } from "../../src/analysis/units/collect.js";
import { conformancesOf, testCaseExtensions } from "../../src/analysis/units/roles.js";
import {
  familyAtHome,
  lineageOf,
  membersOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { TWIN_SUFFIX } from "../../src/plan/counterparts.js";
import { blocker } from "../../src/analysis/reasons.js";
import type { SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { findToken } from "../../src/syntax/tokens.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { usesIdentity } from "../suites/identity.js";
import { helperProtocolName, movingHelpers, STATE, stateUsedBy, usesHelpersOf } from "./helper-protocol.js";

/** Whether a suite's member may need a protocol that the suite has only as an `XCTestCase`. */
function mayLeanOn(protocol: string, unit: Unit): boolean {
  const { symbols } = unit.file.module;
  if (unit.block && lineageOf(unit.block.type).flatMap(conformancesOf).includes(protocol)) return false;
  const owners = [...symbols.ancestry(protocol)];
  return (
    usesIdentity(unit) ||
    unit.foreign.some(({ text }) => owners.some((one) => symbols.ownersOf(text).has(one)))
  );
}

/** Gives the suite this property, unless it has it. */
export function declareState(draft: SuiteDraft, wanted: string): void {
  for (const { name, type, part } of STATE) {
    const code = `let ${name} = ${type}()`;
    if (name !== wanted || draft.inherits(name) || draft.newProperties.includes(code)) continue;
    draft.header.need(part);
    draft.newProperties.push(code);
  }
}

/** A base class in a support module sees neither the test target's protocol nor the types of its state. */
function isFirstInItsModule({ suite, inheritedHalf }: SuiteDraft): boolean {
  return suite.superclass?.module !== suite.module || !!inheritedHalf;
}

function inheritsConformance({ suite, context }: SuiteDraft, protocol: string): boolean {
  return lineageOf(suite)
    .slice(1)
    .some((type) => {
      const half = context.reusedHalfOf(type);
      return half
        ? suite.module.symbols.ancestry(half.name).has(protocol)
        : context.suiteDraftOf(type)?.conformances.includes(protocol);
    });
}

/** Those of the tests' own that these classes adopt, with what they refine and an earlier run's copies. */
function protocolsOf(classes: readonly NamedType[]): NamedType[] {
  const found = new Set(classes);
  for (const { parents, module, name } of found) {
    const copy = module.types.get(name + TWIN_SUFFIX);
    for (const type of copy ? [...parents, copy] : parents) if (type.role === "other") found.add(type);
  }
  return [...found].slice(classes.length);
}

function isAskedFor(protocol: string, { blocks }: NamedType): boolean {
  return blocks.some(({ header }) => findToken(header.span, ({ text }) => text === protocol));
}

function adopt(draft: SuiteDraft): void {
  const { suite, context } = draft;
  const classes = familyAtHome(suite);
  const members = classes.flatMap(membersOf).filter((unit) => context.plan.moving.has(unit));
  const state = stateUsedBy(members, context);
  for (const extension of testCaseExtensions(suite.module)) {
    const helpers = movingHelpers(extension, context);
    const protocol = helperProtocolName(extension.module);
    const adopted = protocolsOf(classes);
    const isNeeded =
      (helpers.takeTestCase && members.some(usesIdentity)) ||
      usesHelpersOf(extension, [...members, ...adopted.flatMap(membersOf)], context.analysis) ||
      adopted.some((type) => isAskedFor(protocol, type));
    if (!isNeeded) continue;
    if (!inheritsConformance(draft, protocol)) draft.conformances.push(protocol);
    draft.needsClass ||= testCaseExtensions(extension.module).some(
      (one) => movingHelpers(one, context).needObject,
    );
    if (extension.module !== suite.module) draft.imports.push(extension.module.name);
    state.push(...helpers.state);
  }
  for (const { name } of STATE.filter((property) => state.includes(property))) declareState(draft, name);
}

export const sharedHelpers: SuiteRule = {
  id: "test-case-extension",
  summary:
    "Moves the helpers in an extension of XCTestCase to a protocol, which the suites that use them adopt.",
  example: {
    before: `import XCTest

extension XCTestCase {
    func sampleCart() -> Cart { Cart(["tea"]) }
}

final class CartTests: XCTestCase {
    func testTotal() { XCTAssertEqual(sampleCart().total, 3) }
}
`,
    after: `import Testing

/// A suite adopts this to use the helpers in its extensions.
protocol SuiteHelpers {}

extension SuiteHelpers {
    func sampleCart() -> Cart { Cart(["tea"]) }
}

struct CartTests: SuiteHelpers {
    @Test func total() { #expect(sampleCart().total == 3) }
}
`,
  },
  *check(suite) {
    const protocols = testCaseExtensions(suite.module).flatMap(conformancesOf);
    for (const unit of protocols.length > 0 ? membersOf(suite) : []) {
      const used = protocols.find((name) => mayLeanOn(name, unit));
      if (used)
        yield [
          unit,
          blocker(
            "base-class",
            `may need ${TEST_CASE}'s conformance to ${used}`,
            unit.head.keyword,
            "Have the class itself conform.",
          ),
        ];
    }
  },
  rewrite(draft) {
    if (isFirstInItsModule(draft)) adopt(draft);
  },
};
