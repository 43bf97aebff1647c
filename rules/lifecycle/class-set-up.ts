import { replace } from "../../src/edit/edits.js";
import {
  familyOf,
  isStored,
  lineageOf,
  membersOf,
  rootOf,
  type NamedType,
  type Unit,
} from "../../src/model/units.js";
import { isAtLeast } from "../../src/options.js";
import { isFlat } from "../../src/plan/effects.js";
import { isMarkedMainActor } from "../../src/plan/main-actor.js";
import { blocker } from "../../src/plan/reasons.js";
import { statesWrittenBy } from "../../src/plan/state-uses.js";
import type { Drafted, SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { RUN_ONCE, SERIALIZED_PARENT } from "../../src/rewrite/support/lifecycle.js";
import { testingName } from "../../src/rewrite/vocabulary.js";
import { firstAfterAttributes } from "../../src/syntax/declarations.js";
import { bodyOf, statementsIn } from "../../src/syntax/scopes.js";
import { span, words } from "../../src/syntax/tokens.js";
import type { SuiteRule } from "../rule.js";
import { accessOf, isHook, isIdle, superCallIn } from "./hooks.js";
import { takenMemberName } from "./new-members.js";

const NAMES = ["setUp", "tearDown"] as const;
type Name = (typeof NAMES)[number];
const NEW_NAMES = words("setUpSuite tearDownSuite setUpOnce");

function classHooks(types: readonly NamedType[], name: Name): Unit[] {
  return types.flatMap(({ members }) => members.get(name)).filter((unit) => isHook(unit) && unit.isStatic);
}

function isLive(types: readonly NamedType[], name: Name, context: Drafted): boolean {
  return classHooks(types, name).some((hook) => !isIdle(hook, context));
}

/** The new names of those that some class under `root` does work in. */
export function liveClassHooks(root: NamedType, context: Drafted): string[] {
  return NAMES.filter((name) => isLive(familyOf(root), name, context)).map((name) => `${name}Suite`);
}

/** Before 6.1 the end of a suite cannot be seen. The end of the process will do, for what no other test sees. */
function canWaitForExit(hook: Unit, suite: NamedType, { analysis }: Drafted): boolean {
  const reached = [...analysis.graph.reach([hook])];
  const asserts = reached.some(({ symbols }) =>
    symbols.some(({ previous }) => previous.previous.text !== "super"),
  );
  const isPrivate = reached
    .flatMap(statesWrittenBy)
    .every((state) =>
      state.kind === "declared" ? state.unit.block?.type === suite : state.name === "fixed paths",
    );
  return isFlat(suite) && !asserts && isPrivate && !isMarkedMainActor(hook);
}

/**
 * A pair that only turns something outside the tests on and off, such as URL stubs, can run around each test.
 * XCTest runs it again for every class, so it is made to be repeated.
 */
export function runsAroundEachTest(suite: NamedType, context: Drafted): boolean {
  const { graph, workspace } = context.analysis;
  const [hook] = classHooks([suite], "tearDown");
  if (
    !hook ||
    !isFlat(suite) ||
    isAtLeast(workspace.swiftVersion, 6, 1) ||
    isIdle(hook, context) ||
    canWaitForExit(hook, suite, context)
  )
    return false;
  const reached = [...graph.reach([hook, ...classHooks([suite], "setUp")])];
  return (
    isLive([suite], "setUp", context) &&
    reached.every((unit) => !isStored(unit) || unit.head.keyword.text === "let") &&
    reached.every(({ symbols }) => symbols.every(({ previous }) => previous.previous.text === "super"))
  );
}

function renameHooks(name: Name, draft: SuiteDraft): void {
  const { suite, context } = draft;
  const hooks = classHooks([suite], name);
  if (suite.superclass && hooks.length === 0) return;
  if (!isLive(familyOf(rootOf(suite)), name, context))
    return hooks.forEach((hook) => draft.removed.push(hook));
  const modifiers = isFlat(suite)
    ? "static"
    : `${accessOf(draft, "open")}${suite.superclass ? "override " : ""}class`;
  if (!suite.superclass && hooks.length === 0) draft.newLifecycle.push(`${modifiers} func ${name}Suite() {}`);
  for (const hook of hooks) {
    const body = bodyOf(hook.statement);
    if (hook.function)
      draft.edit(
        hook,
        replace(span(firstAfterAttributes(hook.head), hook.function.name), `${modifiers} func ${name}Suite`),
      );
    for (const statement of body ? statementsIn(body) : []) {
      const called = superCallIn(statement);
      if (called && suite.superclass) draft.edit(hook, replace(called, `${name}Suite`));
      else if (called) context.draftOf(hook).drop(statement);
    }
  }
}

function addScopingTrait(draft: SuiteDraft, live: readonly Name[]): void {
  const { name, suite } = draft;
  const owner = draft.isNested ? `${SERIALIZED_PARENT}.${name}` : name;
  const call = (hook: Name): string => `${owner}.${hook}Suite()`;
  const isMain = classHooks(lineageOf(suite), "setUp")
    .concat(classHooks(lineageOf(suite), "tearDown"))
    .some(isMarkedMainActor);
  const steps = [
    live.includes("setUp") && call("setUp"),
    live.includes("tearDown") && `defer { ${call("tearDown")} }`,
    "try await function()",
  ].filter(Boolean);
  const test = testingName(suite.module, "Test");
  draft.peers.push(
    `/// Runs once around all the tests of \`${name}\`.\nstruct ${name}Scope: SuiteTrait, TestScoping {\n\t${isMain ? "@MainActor\n\t" : ""}func provideScope(\n\t\tfor test: ${test}, testCase: ${test}.Case?, performing function: @Sendable () async throws -> Void\n\t) async throws {\n\t\t${steps.join("\n\t\t")}\n\t}\n}`,
  );
  draft.traits.push(`${name}Scope()`);
}

function runFromInit(draft: SuiteDraft, live: readonly Name[]): void {
  if (!isFlat(draft.suite)) {
    draft.header.need(RUN_ONCE);
    return void draft.preamble.push("runOnce(for: Self.self) { Self.setUpSuite() }");
  }
  const steps = [
    live.includes("setUp") && "setUpSuite()",
    live.includes("tearDown") && `atexit { ${draft.name}.tearDownSuite() }`,
  ].filter(Boolean);
  const value = live.includes("tearDown") ? `{\n\t${steps.join("\n\t")}\n}()` : "setUpSuite()";
  if (live.includes("tearDown")) draft.imports.push("Foundation");
  draft.newProperties.push(`private static let setUpOnce: Void = ${value}`);
  draft.preamble.push("Self.setUpOnce");
}

export const classSetUp: SuiteRule = {
  id: "class-set-up",
  summary:
    "Runs class-level setUp once, from init. From Swift 6.1, a scoping trait runs it and the class-level tearDown around the suite.",
  example: {
    before: `import XCTest

final class ShopTests: XCTestCase {
    override class func setUp() {
        openShop()
    }

    func testIsOpen() { XCTAssertTrue(shopIsOpen) }
}
`,
    after: `import Testing

struct ShopTests {
    private static let setUpOnce: Void = setUpSuite()

    static func setUpSuite() {
        openShop()
    }

    init() {
        Self.setUpOnce
    }

    @Test func isOpen() { #expect(shopIsOpen) }
}
`,
  },
  *check(suite, context) {
    if (NAMES.some((name) => isLive(lineageOf(suite), name, context)))
      yield* takenMemberName(suite, NEW_NAMES);
    if (isAtLeast(context.analysis.workspace.swiftVersion, 6, 1)) return;
    for (const hook of classHooks([suite], "tearDown")) {
      if (
        !isIdle(hook, context) &&
        !canWaitForExit(hook, suite, context) &&
        !runsAroundEachTest(suite, context)
      )
        yield [
          hook,
          blocker("newer-swift", "runs after the whole class, which needs Swift 6.1", hook.head.keyword),
        ];
    }
  },
  rewrite(draft) {
    const { suite, context } = draft;
    for (const name of NAMES) renameHooks(name, draft);
    if (draft.header.hasSwift(6, 1)) {
      const live = NAMES.filter((name) => isLive(lineageOf(suite), name, context));
      if (
        live.length > 0 &&
        lineageOf(suite)
          .flatMap(membersOf)
          .some((unit) => context.plan.moved.has(unit))
      )
        addScopingTrait(draft, live);
    } else if (runsAroundEachTest(suite, context)) {
      draft.preamble.push("Self.setUpSuite()");
      if (!context.serialization.has(suite)) draft.traits.push(".serialized");
    } else if (!suite.superclass) {
      const live = NAMES.filter((name) =>
        isLive(isFlat(suite) || name === "setUp" ? familyOf(suite) : [], name, context),
      );
      if (live.length > 0) runFromInit(draft, live);
    }
  },
};
