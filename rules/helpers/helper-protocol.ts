/** The protocol that takes over the helpers of `XCTestCase`: its name, what it asks for, and what it cannot hold. */
import type { Analysis } from "../../src/analysis/analysis.js";
import { isPlatformShim } from "../../src/analysis/graph/shims.js";
import { isTestCaseMember } from "../../src/analysis/libraries/xctest.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { TEST_CASE } from "../../src/analysis/units/collect.js";
import { testCaseExtensions } from "../../src/analysis/units/roles.js";
import { isAnchored, isInNamespace } from "../../src/analysis/units/test-case-names.js";
import {
  declarationOf,
  hostOf,
  isStored,
  membersOf,
  type Module,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { cachedPerOwner } from "../../src/base/caches.js";
import { replace } from "../../src/edit/edits.js";
import { removeWord } from "../../src/edit/layout.js";
import { hasCounterpart } from "../../src/plan/counterparts.js";
import type { TestState } from "../../src/rule-api/draft.js";
import type { Planned } from "../../src/rule-api/suite-draft.js";
import { CONFIRMATION_LIST } from "../../src/rule-api/support/confirmations.js";
import { TEARDOWN_BLOCKS } from "../../src/rule-api/support/lifecycle.js";
import type { SupportPart } from "../../src/rule-api/support/part.js";
import { callAt } from "../../src/syntax/calls.js";
import { attribute, modifier } from "../../src/syntax/declarations.js";
import { isMemberName } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";
import { usesIdentity } from "../suites/identity.js";
import { staysOnTestCase } from "./test-case-namespace.js";

interface StateProperty {
  readonly name: string;
  readonly type: string;
  readonly part: SupportPart;
  readonly kinds: readonly TestState[];
}

export const STATE: readonly StateProperty[] = [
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
      (!hostOf(unit) && isMemberName(token) && isTestCaseMember(token.text, callAt(token))),
  );
}

function needsObject(unit: Unit): boolean {
  return hostOf(unit) ? usesIdentity(unit) : isGivenTestCase(unit);
}

function isForObjects(protocol: NamedType): boolean {
  return protocol.module.symbols.ancestry(protocol.name).has("AnyObject");
}

/** A protocol that an earlier run declared keeps its requirements, since suites already adopt it. */
export function protocolBlocker(unit: Unit, state: ReadonlySet<TestState> | undefined): Blocker | undefined {
  const protocol = existingProtocol(unit.file.module);
  const isHelper = hostOf(unit)?.role === "test-case" && !isAnchored(unit);
  if (!protocol || !(isHelper ? !isInProtocol(unit) : isGivenTestCase(unit))) return undefined;
  if (declarationOf(protocol)?.view.keyword.text !== "protocol")
    return blocker(
      "name-taken",
      `needs a protocol ${protocol.name}, and that name is taken`,
      unit.head.keyword,
    );
  const lacksState = STATE.some(
    ({ name, kinds }) => kinds.some((kind) => state?.has(kind)) && !protocol.members.has(name),
  );
  const lacked = lacksState
    ? "state"
    : !isForObjects(protocol) && needsObject(unit)
      ? "an object"
      : undefined;
  return (
    lacked &&
    blocker(
      "shared-helper",
      `needs ${lacked}, which the helpers' protocol does not ask for`,
      unit.head.keyword,
    )
  );
}

/** Whether an earlier run has already put this helper in the protocol's extension. */
export function isInProtocol(helper: Unit): boolean {
  const protocol = existingProtocol(helper.file.module);
  return !!protocol && hasCounterpart(helper, protocol);
}

/** What moves to the protocol, and what that needs of each suite that adopts it. */
interface MovingHelpers {
  /** The extension's own members, and the helpers elsewhere that are given a test case. */
  readonly units: readonly Unit[];
  readonly takeTestCase: boolean;
  readonly needObject: boolean;
  readonly state: readonly StateProperty[];
}

export const movingHelpers = cachedPerOwner((extension: NamedType, context: Planned): MovingHelpers => {
  const units = [...membersOf(extension), ...extension.module.units.filter(isGivenTestCase)].filter(
    (unit) => context.plan.moving.has(unit) && !staysOnTestCase(unit, context.analysis),
  );
  const existing = existingProtocol(extension.module);
  const used = stateUsedBy(units, context);
  return {
    units,
    takeTestCase: units.some(isGivenTestCase),
    needObject: (!!existing && isForObjects(existing)) || units.some(needsObject),
    state: STATE.filter((property) => used.includes(property) || existing?.members.has(property.name)),
  };
});

export function stateUsedBy(units: readonly Unit[], context: Planned): StateProperty[] {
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
    (other) => other !== extension && usesHelpersOf(other, helpers.units, context.analysis),
  );
  const parents = [
    ...(helpers.needObject ? ["AnyObject"] : []),
    ...inherited.map((other) => helperProtocolName(other.module)),
  ];
  const requirements = helpers.state.map(({ name, type }) => `\n\tvar ${name}: ${type} { get }`).join("");
  const header = `${module.isSupport ? "public " : ""}protocol ${helperProtocolName(module)}${parents.length > 0 ? `: ${parents.join(", ")}` : ""}`;
  return `/// A suite adopts this to use the helpers in its extensions.\n${header} {${requirements && `${requirements}\n`}}`;
}

export function usesHelpersOf(extension: NamedType, units: readonly Unit[], analysis: Analysis): boolean {
  return units.some(({ references }) =>
    references.some(
      ({ token, targets }) =>
        !isInNamespace(token) &&
        targets.some((target) => hostOf(target) === extension && !staysOnTestCase(target, analysis)),
    ),
  );
}

/** What a protocol's extension cannot hold. */
export function helperBlocker(unit: Unit, { bound }: Analysis): Blocker | undefined {
  const { head } = unit;
  if (isAnchored(unit) && (unit.heads || !bound.has(unit))) return undefined;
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
