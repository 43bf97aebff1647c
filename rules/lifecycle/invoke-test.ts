import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { insertAfter, insertBefore, render, replace } from "../../src/edit/edits.js";
import { indentUnit, innerIndentation, withComments } from "../../src/edit/layout.js";
import { inheritedTests, ownTests } from "../../src/analysis/units/suites.js";
import {
  declarationOf,
  familyOf,
  hostOf,
  lineageOf,
  ownerOf,
  rootOf,
  type Module,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { asyncHazardIn } from "../../src/analysis/effects/async-hazards.js";
import { isFlat } from "../../src/analysis/effects/effects.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { typedCatchIn } from "../../src/analysis/effects/typed-catch.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { testingName } from "../../src/rule-api/vocabulary.js";
import { commentsIn, indentationAt, textOf } from "../../src/syntax/lines.js";
import { calledName } from "../../src/syntax/node-queries.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { contains } from "../../src/syntax/tokens.js";
import type { CallNode } from "../../src/syntax/nodes.js";
import type { Block, Range } from "../../src/syntax/tree.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { usesIdentity } from "../suites/identity.js";
import { hasScopingTraits, scopeBodyType } from "../suites/turn-taking.js";
import { isConditional } from "./conditional-hooks.js";
import { addEnclosingTrait, encloseBody } from "./enclosing.js";
import { hooksOf, isIdle, SET_UP } from "./hooks.js";
import { addGuards, guardsOf } from "./invocation-guards.js";
import { canAwait, invocationIn, invocationsOf, type Invocation } from "./invocations.js";
import { stepsOf } from "./tear-down-steps.js";
import { closureOf, signatureOf } from "../../src/syntax/calls.js";
import { earlierHalfOf } from "../../src/plan/counterparts.js";

const SHAPE =
  "Have it only call super.invokeTest() inside a function such as withValue, and move the rest to set-up.";

function wrappingIn(suite: NamedType): Unit[] {
  return invocationsOf(suite).filter((hook) => invocationIn(hook)?.wrappers.length);
}

/** Before Swift 6.1 each test calls a method. */
export function wrapsTests(suite: NamedType, { analysis }: Drafted): boolean {
  return !hasScopingTraits(suite.module, analysis) && wrappingIn(suite).length > 0;
}

/** Whether that method runs the set-up and the tear-down too. Otherwise the test's closure has the tear-down. */
export function holdsHooks(suite: NamedType, context: Drafted): boolean {
  return (
    wrapsTests(suite, context) && isFlat(suite) && !stepsOf(suite, context).some(({ isAsync }) => isAsync)
  );
}

/** Whether a method that leaves the hooks where they are still runs around all that it did. */
function canLeaveHooks(suite: NamedType, context: Drafted): boolean {
  const root = rootOf(suite);
  return (
    root.module === suite.module &&
    !familyOf(root).some(earlierHalfOf) &&
    lineageOf(suite).every((type) =>
      SET_UP.every((one) => hooksOf(type, one).every((hook) => isIdle(hook, context))),
    ) &&
    inheritedTests(suite).every((test) => wrapsTests(ownerOf(test) as NamedType, context))
  );
}

function problemWith(hook: Unit, { wrappers, conditions }: Invocation): string | undefined {
  const [outer] = wrappers;
  const unknown = wrappers.find((wrapper) => !canAwait(wrapper, hook));
  if (!outer) return undefined;
  if (unknown) return `runs each test in ${calledName(unknown)}, which has no async form that throws`;
  if (conditions.length > 0 || isConditional(hook) || hook.block?.isExtension)
    return "wraps the tests only under a condition, or from an extension";
  const needsSuite = hook.references.some(
    ({ token, targets }) => contains(outer, token) && token.text !== "invokeTest" && targets.some(hostOf),
  );
  return needsSuite || usesIdentity(hook) ? "uses the test case, which a trait does not have" : undefined;
}

function* wrappingBlockers(suite: NamedType, hook: Unit, context: Drafted): Generator<[Unit, Blocker]> {
  const needsTrait = (unit: Unit): [Unit, Blocker] => [
    unit,
    blocker("newer-swift", "needs invokeTest() as a trait, which takes Swift 6.1", unit.head.keyword),
  ];
  // The hook may serve other classes, which can do without a trait.
  if (!holdsHooks(suite, context) && !canLeaveHooks(suite, context))
    return yield needsTrait(declarationOf(suite)?.header ?? hook);
  for (const test of ownTests(suite)) {
    const isChanged = (!test.function?.async && asyncHazardIn(test)) || typedCatchIn(test.statement, test);
    if (isChanged || context.analysis.graph.referencesTo(test).length > 0) yield needsTrait(test);
  }
}

/** The hook's body, one level in, with `lines` where it ran the test, and `marks` on each closure. */
function bodyAround(hook: Unit, lines: readonly string[], marks = ""): string {
  const { source } = hook.file;
  const { wrappers, superCall } = invocationIn(hook) as Invocation;
  const body = bodyOf(hook.statement) as Block;
  const own = indentationAt(source.text, superCall.start);
  const gap = { start: superCall.first.previous.end, end: superCall.last.next.start };
  const isInline = lines.length > 1 && !superCall.first.startsLine && commentsIn(source, gap).length === 0;
  const inner = isInline ? own + indentUnit(source) : own;
  const text = lines.join(`\n${inner}`);
  const closures = marks ? wrappers.flatMap(({ args }) => closureOf(args.at(-1)?.value) ?? []) : [];
  const edits = [
    ...closures.map((one) => insertAfter(one.first, ` ${marks}${signatureOf(one).in ? "" : " in"}`)),
    ...wrappers.map((wrapper) => insertBefore(wrapper, "try await ")),
    isInline ? replace(gap, `\n${inner}${text}\n${own}`) : replace(superCall, text),
  ];
  return render(source.text, edits, wrappers[0])
    .replaceAll("\r", "")
    .replaceAll(`\n${innerIndentation(source, body)}`, "\n\t");
}

/** The hook's comments that `bodyAround` leaves out, as lines to go above what takes its place. */
function commentsOf(hook: Unit): string {
  const { source } = hook.file;
  const { wrappers, superCall } = invocationIn(hook) as Invocation;
  const isCopied = (comment: Range): boolean =>
    contains(wrappers[0] as CallNode, comment) && !contains(superCall, comment);
  return commentsIn(source, withComments(source, hook.statement))
    .filter((comment) => !isCopied(comment))
    .map((comment) => `${textOf(source, comment).replaceAll("\r", "")}\n`)
    .join("");
}

/** What lets a wrapper take its closure to another actor. */
function marksOf({ isStrictlyConcurrent }: Module, isOnMain: boolean): string {
  return isStrictlyConcurrent ? `${isOnMain ? "@MainActor " : ""}@Sendable` : "";
}

function traitNameOf(hook: Unit, { context }: SuiteDraft): string {
  return `${context.nameOf(ownerOf(hook) as NamedType)}Invocation`;
}

function addTrait(hook: Unit, draft: SuiteDraft): void {
  const { module } = draft.suite;
  const test = testingName(module, "Test");
  const isOnMain = isMarkedMainActor(hook);
  const changesActor = isOnMain || (invocationIn(hook) as Invocation).wrappers.length > 1;
  const marks = changesActor ? marksOf(module, isOnMain) : "";
  const body = bodyAround(hook, ["try await function()"], marks).replaceAll("\n\t", "\n\t\t");
  draft.peers
    .push(`${commentsOf(hook)}/// Runs around each test of \`${draft.name}\`, with its set-up and tear-down.
struct ${traitNameOf(hook, draft)}: SuiteTrait, TestTrait, TestScoping {
\tlet isRecursive = true

\t${isOnMain ? "@MainActor\n\t" : ""}func provideScope(
\t\tfor test: ${test}, testCase: ${test}.Case?, performing function: ${scopeBodyType(module)}
\t) async throws {
\t\t${body}
\t}
}`);
}

/** Under strict concurrency, the wrappers may take the test to any actor, and it must find its own again. */
function methodFor(hook: Unit, lines: readonly string[], needsMain: boolean, draft: SuiteDraft): string {
  const { suite, context } = draft;
  const { isStrictlyConcurrent } = suite.module;
  const isOnMain =
    needsMain ||
    isMarkedMainActor(draft.declaration.header) ||
    lineageOf(suite).some((type) => context.suiteDraftOf(type)?.attributes.includes("@MainActor"));
  const parameter = isStrictlyConcurrent ? "@_inheritActorContext _ test: @Sendable " : "_ test: ";
  const head = `${needsMain ? "@MainActor\n" : ""}${wrappingIn(suite).length > 1 ? "override " : ""}func invokeTest`;
  const body = bodyAround(hook, lines, marksOf(suite.module, isOnMain));
  return `${commentsOf(hook)}${head}(${parameter}() async throws -> Void) async throws {\n\t${body}\n}`;
}

function addMethod(hook: Unit, draft: SuiteDraft): void {
  const { suite, context } = draft;
  if (!holdsHooks(suite, context)) {
    const call = wrappingIn(suite).length > 1 ? "super.invokeTest(test)" : "test()";
    draft.newLifecycle.push(methodFor(hook, [`try await ${call}`], false, draft));
    return;
  }
  const ending = typeof draft.ending === "object" ? draft.ending : undefined;
  draft.invocation = (setUp): string => {
    const lines = [...(ending ? [`defer { ${ending.call} }`] : []), ...setUp, "try await test()"];
    return methodFor(hook, lines, draft.initNeedsMainActor || !!ending?.isMain, draft);
  };
}

export const invokeTest: SuiteRule = {
  id: "invoke-test",
  summary:
    "Turns an invokeTest that wraps each test into a scoping trait. Before Swift 6.1 each test calls it. One that only guards on a property becomes a condition of the suite.",
  example: {
    before: `import XCTest

final class ThemeTests: XCTestCase {
    override func invokeTest() {
        Theme.$name.withValue("dark") { super.invokeTest() }
    }

    func testIsDark() { Screen.draw() }
}
`,
    after: `import Testing

/// Runs around each test of \`ThemeTests\`, with its set-up and tear-down.
struct ThemeTestsInvocation: SuiteTrait, TestTrait, TestScoping {
    let isRecursive = true

    func provideScope(
        for test: Test, testCase: Test.Case?, performing function: @Sendable () async throws -> Void
    ) async throws {
        try await Theme.$name.withValue("dark") { try await function() }
    }
}

@Suite(ThemeTestsInvocation())
struct ThemeTests {
    @Test func isDark() { Screen.draw() }
}
`,
  },
  swiftVersion: { major: 6, minor: 1 },
  *check(suite, context) {
    const header = declarationOf(suite)?.header;
    const hasTests = ownTests(suite).length + inheritedTests(suite).length > 0;
    for (const hook of header ? invocationsOf(suite) : []) {
      const invocation = invocationIn(hook);
      const { keyword } = hook.head;
      const problem = invocation ? problemWith(hook, invocation) : "does more than wrap each test";
      if (problem) yield [hook, blocker("lifecycle", problem, keyword, SHAPE)];
      const open = hasTests && guardsOf(hook, suite, context).find(({ condition }) => !condition)?.property;
      for (const test of open ? [...ownTests(suite), ...inheritedTests(suite)] : []) {
        const advice = "Check that at the start of each test instead, and remove the override.";
        yield [
          test,
          blocker(
            "lifecycle",
            `runs only if ${open} is true, which invokeTest() asks`,
            test.head.keyword,
            advice,
          ),
        ];
      }
      if (!invocation?.wrappers.length) continue;
      if (hook.file.module !== suite.module)
        yield [header as Unit, blocker("lifecycle", "inherits invokeTest() from another module", keyword)];
      if (wrapsTests(suite, context)) yield* wrappingBlockers(suite, hook, context);
    }
  },
  rewrite(draft) {
    const { suite, context } = draft;
    const wrapping = wrappingIn(suite);
    const [own] = wrapping.filter((hook) => ownerOf(hook) === suite);
    for (const hook of invocationsOf(suite).filter((one) => ownerOf(one) === suite))
      (hook === own ? draft.merged : draft.removed).push(hook);
    addGuards(invocationsOf(suite), draft);
    if (!wrapsTests(suite, context)) {
      if (own) addTrait(own, draft);
      if (![...draft.tests, ...inheritedTests(suite)].some((test) => context.plan.moved.has(test))) return;
      for (const hook of wrapping) addEnclosingTrait(draft, `${traitNameOf(hook, draft)}()`);
      return;
    }
    if (own) addMethod(own, draft);
    for (const test of draft.tests.map((one) => context.draftOf(one))) {
      encloseBody(test, "try await invokeTest");
      test.addsAsync = !test.unit.function?.async;
      test.addsThrows = true;
    }
  },
};
