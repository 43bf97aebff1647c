import { replace } from "../../src/edit/edits.js";
import { familyOf, lineageOf, type NamedType } from "../../src/analysis/units/units.js";
import { isFlat } from "../../src/analysis/effects/effects.js";
import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { blocker } from "../../src/analysis/reasons.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { RUN_ONCE } from "../../src/rule-api/support/lifecycle.js";
import { testingName } from "../../src/rule-api/vocabulary.js";
import { firstAfterAttributes } from "../../src/syntax/declarations.js";
import { bodyOf, statementsIn } from "../../src/syntax/scopes.js";
import { span, words } from "../../src/syntax/tokens.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { hasScopingTraits, scopeBodyType, turnNameUnder } from "../suites/turn-taking.js";
import { accessOf, classHooks, hasClassHook, hasClassHookAround, isIdle, superCallIn } from "./hooks.js";
import { takenMemberName } from "./new-members.js";

const NAMES = ["setUp", "tearDown"] as const;
type Name = (typeof NAMES)[number];
const NEW_NAMES = words("setUpSuite tearDownSuite setUpOnce");

/** The new names of those that some class under `root` does work in. */
export function liveClassHooks(root: NamedType, context: Drafted): string[] {
  return NAMES.filter((name) => hasClassHook(familyOf(root), name, context)).map((name) => `${name}Suite`);
}

function renameHooks(name: Name, draft: SuiteDraft): void {
  const { suite, context } = draft;
  const hooks = classHooks([suite], name);
  if (suite.superclass && hooks.length === 0) return;
  if (!hasClassHookAround(suite, name, context)) return hooks.forEach((hook) => draft.removed.push(hook));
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
  const { name, suite, context } = draft;
  const call = (hook: Name): string => `${name}.${hook}Suite()`;
  const isMain =
    lineageOf(suite).some((type) => context.suiteDraftOf(type)?.attributes.includes("@MainActor")) ||
    NAMES.flatMap((one) => classHooks(lineageOf(suite), one)).some(
      (hook) => isMarkedMainActor(hook) || context.analysis.mainActor.isNeededBy(hook),
    );
  const steps = [
    live.includes("setUp") && call("setUp"),
    live.includes("tearDown") && `defer { ${call("tearDown")} }`,
    "try await function()",
  ].filter(Boolean);
  const test = testingName(suite.module, "Test");
  draft.peers.push(
    `/// Runs once around all the tests of \`${name}\`.\nstruct ${name}Scope: SuiteTrait, TestScoping {\n\t${isMain ? "@MainActor\n\t" : ""}func provideScope(\n\t\tfor test: ${test}, testCase: ${test}.Case?, performing function: ${scopeBodyType(suite.module)}\n\t) async throws {\n\t\t${steps.join("\n\t\t")}\n\t}\n}`,
  );
  draft.traits.push(`${name}Scope()`);
}

/** Before 6.1 only a turn can tell that a test is its suite's first or last. The tear-down is a step of the last. */
function runFromInit(draft: SuiteDraft): void {
  const { suite, context } = draft;
  if (hasClassHookAround(suite, "tearDown", context)) {
    draft.preamble.push(`if ${turnNameUnder(suite, context)}.isFirstOfSuite { Self.setUpSuite() }`);
  } else if (isFlat(suite)) {
    draft.newProperties.push("private static let setUpOnce: Void = setUpSuite()");
    draft.preamble.push("Self.setUpOnce");
  } else {
    draft.header.need(RUN_ONCE);
    draft.preamble.push("runOnce(for: Self.self) { Self.setUpSuite() }");
  }
}

export const classSetUp: SuiteRule = {
  id: "class-set-up",
  summary:
    "Runs class-level setUp before a suite's first test, and tearDown after its last. From Swift 6.1 a scoping trait does that.",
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

    init() {
        Self.setUpOnce
    }

    static func setUpSuite() {
        openShop()
    }

    @Test func isOpen() { #expect(shopIsOpen) }
}
`,
  },
  *check(suite, context) {
    if (NAMES.some((name) => hasClassHook(lineageOf(suite), name, context)))
      yield* takenMemberName(suite, NEW_NAMES);
    const { analysis } = context;
    // A test plan may start the tests one by one, and then each would be its suite's last.
    if (hasScopingTraits(suite.module, analysis) || analysis.workspace.kind !== "xcode") return;
    const reason = "runs after the whole class, which needs Swift 6.1";
    for (const hook of classHooks([suite], "tearDown"))
      if (!isIdle(hook, context)) yield [hook, blocker("newer-swift", reason, hook.head.keyword)];
  },
  rewrite(draft) {
    const { suite, context } = draft;
    for (const name of NAMES) renameHooks(name, draft);
    if (hasScopingTraits(suite.module, context.analysis)) {
      const live = NAMES.filter((name) => hasClassHook(lineageOf(suite), name, context));
      if (live.length > 0 && draft.runsMovedTests) addScopingTrait(draft, live);
    } else if (!suite.superclass && hasClassHookAround(suite, "setUp", context)) {
      runFromInit(draft);
    }
  },
};
