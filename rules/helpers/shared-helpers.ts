/** Helpers on `XCTestCase` move to a protocol that suites adopt. */
import { replace } from "../../src/edit/edits.js";
import { removeWord } from "../../src/edit/layout.js";
import { cachedPerOwner } from "../../src/model/caches.js";
import { TEST_CASE } from "../../src/model/collect.js";
import { testCaseExtensions } from "../../src/model/roles.js";
import {
  familyOf,
  hostOf,
  isStored,
  membersOf,
  type Module,
  type NamedType,
  type Unit,
} from "../../src/model/units.js";
import { isPlatformShim } from "../../src/model/shims.js";
import { isTestCaseMember } from "../../src/model/xctest.js";
import { blocker, type Blocker } from "../../src/plan/reasons.js";
import type { TestState } from "../../src/rewrite/draft.js";
import type { Planned, SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { CONFIRMATION_LIST } from "../../src/rewrite/support/confirmations.js";
import { TEARDOWN_BLOCKS } from "../../src/rewrite/support/lifecycle.js";
import type { SupportPart } from "../../src/rewrite/support/part.js";
import { callAt } from "../../src/syntax/calls.js";
import { attribute, modifier } from "../../src/syntax/declarations.js";
import type { Token } from "../../src/syntax/tree.js";
import type { SuiteRule } from "../rule.js";
import { usesIdentity } from "../suites/identity.js";

interface StateProperty {
  readonly name: string;
  readonly type: string;
  readonly part: SupportPart;
  readonly kinds: readonly TestState[];
}

const STATE: readonly StateProperty[] = [
  { name: "confirmations", type: "ConfirmationList", part: CONFIRMATION_LIST, kinds: ["confirmations"] },
  {
    name: "teardownBlocks",
    type: "TeardownBlocks",
    part: TEARDOWN_BLOCKS,
    kinds: ["teardownBlocks", "asyncTeardownBlocks"],
  },
];

export function helperProtocolName(module: Module): string {
  return module.isSupport
    ? `${module.name.replace(/(?:Test(?:ing)?)?Helpers?$/, "")}SuiteHelpers`
    : "SuiteHelpers";
}

/** The protocol that an earlier run declared. */
export function existingProtocol(module: Module): NamedType | undefined {
  return module.types.get(helperProtocolName(module));
}

/** The type of a parameter or a property through which a helper is given the test case. */
export function holdsTestCase({ text, previous, next, group }: Token, unit: Unit): boolean {
  return (
    text === TEST_CASE &&
    previous.text === ":" &&
    next.text !== "." &&
    group?.text !== "<" &&
    !unit.heads &&
    previous.previous.text !== "Self"
  );
}

function isGivenTestCase(unit: Unit): boolean {
  return unit.symbols.some(
    (token) =>
      holdsTestCase(token, unit) ||
      (!hostOf(unit) && token.previous.text === "." && isTestCaseMember(token.text, callAt(token))),
  );
}

/** What moves to the protocol, and what that needs of each suite that adopts it. */
interface MovingHelpers {
  /** The extension's own members, and the helpers elsewhere that are given a test case. */
  readonly units: readonly Unit[];
  readonly takeTestCase: boolean;
  readonly needObject: boolean;
  readonly state: readonly StateProperty[];
}

const movingHelpers = cachedPerOwner((extension: NamedType, context: Planned): MovingHelpers => {
  const units = [...membersOf(extension), ...extension.module.units.filter(isGivenTestCase)].filter((unit) =>
    context.plan.moving.has(unit),
  );
  return {
    units,
    takeTestCase: units.some(isGivenTestCase),
    needObject: units.some((unit) => (hostOf(unit) ? usesIdentity(unit) : isGivenTestCase(unit))),
    state: stateUsedBy(units, context),
  };
});

function stateUsedBy(units: readonly Unit[], context: Planned): StateProperty[] {
  return STATE.filter(({ kinds }) =>
    kinds.some((kind) => {
      const users = context.reaching(kind);
      return users.size > 0 && units.some((unit) => users.has(unit));
    }),
  );
}

/** The protocol's declaration, with what its helpers need of a suite. */
export function protocolDeclaration(extension: NamedType, context: Planned): string {
  const { module } = extension;
  const helpers = movingHelpers(extension, context);
  const inherited = testCaseExtensions(module).filter(
    (other) => other !== extension && usesHelpersOf(other, helpers.units),
  );
  const parents = [
    ...(helpers.needObject ? ["AnyObject"] : []),
    ...inherited.map((other) => helperProtocolName(other.module)),
  ];
  const requirements = helpers.state.map(({ name, type }) => `\n\tvar ${name}: ${type} { get }`).join("");
  const header = `${module.isSupport ? "public " : ""}protocol ${helperProtocolName(module)}${parents.length > 0 ? `: ${parents.join(", ")}` : ""}`;
  return `/// A suite adopts this to use the helpers in its extensions.\n${header} {${requirements && `${requirements}\n`}}`;
}

function usesHelpersOf(extension: NamedType, units: readonly Unit[]): boolean {
  return units.some(({ references }) =>
    references.some(({ targets }) => targets.some((target) => hostOf(target) === extension)),
  );
}

/** What a protocol's extension cannot hold. */
export function helperBlocker(unit: Unit): Blocker | undefined {
  const { head } = unit;
  if (isPlatformShim(unit)) return blocker("unknown-api", "stands in for a part of XCTest", head.keyword);
  if (unit.heads || isStored(unit) || head.keyword.text === "init")
    return blocker(
      "shared-helper",
      "cannot stand in a protocol's extension",
      head.keyword,
      "Declare it outside the extension of XCTestCase.",
    );
  if (attribute(head, "@objc") || modifier(head, "override", "dynamic"))
    return blocker("objective-c", "is dispatched through Objective-C", head.keyword);
  return unit.block?.view.inherits.length
    ? blocker("shared-helper", `makes ${TEST_CASE} conform to a protocol`, head.keyword)
    : undefined;
}

/** A protocol has no `class`, `final` or `open` members. */
export function adaptModifiers(unit: Unit, context: Planned): void {
  for (const word of unit.head.modifiers) {
    if (word.text === "final") context.draftOf(unit).edit(removeWord(word));
    else if (word.text === "class" || word.text === "open")
      context.draftOf(unit).edit(replace(word, word.text === "class" ? "static" : "public"));
  }
}

function adopt(draft: SuiteDraft): void {
  const { suite, context } = draft;
  const members = familyOf(suite)
    .flatMap(membersOf)
    .filter((unit) => context.plan.moving.has(unit));
  const state = stateUsedBy(members, context);
  const modules = new Set(familyOf(suite).map(({ module }) => module));
  for (const extension of new Set([...modules].flatMap(testCaseExtensions))) {
    const inherited = suite.parents.filter(({ role }) => role === "other").flatMap(membersOf);
    const helpers = movingHelpers(extension, context);
    const passesSelf = helpers.takeTestCase && members.some(usesIdentity);
    if (!passesSelf && !usesHelpersOf(extension, [...members, ...inherited])) continue;
    draft.conformances.push(helperProtocolName(extension.module));
    draft.needsClass ||= testCaseExtensions(extension.module).some(
      (one) => movingHelpers(one, context).needObject,
    );
    if (extension.module !== suite.module) draft.imports.push(extension.module.name);
    state.push(...helpers.state);
  }
  for (const { name, type, part } of STATE.filter((property) => state.includes(property))) {
    draft.header.need(part);
    draft.newProperties.push(`let ${name} = ${type}()`);
  }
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
  rewrite(draft) {
    if (!draft.suite.superclass) adopt(draft);
  },
};
