/** Why a test stays in XCTest, and what its owner can do about it. */
import type { Unit } from "./units/units.js";
import type { Token } from "../syntax/tree.js";

export const KEEP_REASONS = {
  performance: { advice: "Swift Testing has no performance tests. It keeps running under XCTest." },
  "ui-test": { advice: "UI tests run only under XCTest." },
  "keep-comment": { advice: "Remove the comment to let it move." },
  "unknown-api": {
    advice:
      "Swift Testing has nothing like it. Take that use of XCTest out of the test and its helpers, and run again.",
  },
  "xctest-only-helper": {
    advice:
      "It would check nothing under @Test. If it does report to Swift Testing, name it in the safeHelpers setting.",
  },
  "base-class": { advice: "Move the class by hand, or have it inherit from XCTestCase alone." },
  "objective-c": {
    advice: "Swift Testing suites are plain Swift types. Move what needs Objective-C into a type of its own.",
  },
  "outside-paths": {
    advice:
      "Add that file, or its folder, to the paths. A library that others can depend on must be named by its own folder. An excluded or read-only file counts as outside.",
  },
  "other-runner": {
    advice:
      "That target would stop building, or stop running the test. Make it a test target and delete its main.swift, or else remove the target. `swift test` finds the tests without a list.",
  },
  "unreadable-file": { advice: "Mend that file, then run again." },
  "shared-helper": {
    advice: "It cannot serve both libraries. Move the tests that still need it, or give them a copy.",
  },
  "shared-class": {
    advice: "The class cannot be split cleanly. Move the tests that must stay into a class of their own.",
  },
  "whole-class": {
    advice: "Free that test, or give it a class of its own. Without --whole-classes, the class is split.",
  },
  "run-loop": {
    advice:
      "Swift Testing runs no run loop for a test. Schedule on DispatchQueue.main, and wait for an expectation or with RunLoop.current.run(until:).",
  },
  "main-thread": {
    advice: "On Linux, @MainActor is not the main thread. Check with MainActor.assertIsolated() instead.",
  },
  "other-thread": {
    advice: "Store what the callback is given, and check that in the test's own body, after the wait.",
  },
  "test-order": { advice: "Have each test make the state that it needs, or reset that state in set-up." },
  "line-distance": { advice: "Take #line on the very line that it stands for, or on the one before it." },
  "line-number": {
    advice:
      "A rewrite moves lines. Take the number from #line, on the line of that call or the one before it.",
  },
  "shared-state": {
    advice:
      "Put that test into a plain suite of this target, within the paths, so that it can take turns too.",
  },
  signal: {
    advice:
      "On Linux, Swift Testing's threads block signals, and so do the processes that they start. Stop a process by closing its input, or with kill(pid, SIGKILL).",
  },
  relaunch: {
    advice:
      "Under Swift Testing the new process would run every test. From Swift 6.2, write #expect(processExitsWith: .failure) { … } instead.",
  },
  "polling-expectation": {
    advice:
      "Pass the handler when you make the expectation, and a key path as a string. Or fulfil a plain expectation from an observer.",
  },
  "unwaited-expectation": {
    advice:
      "XCTest fails a test that never waits for it, which only code in the test target can do now. Move the helper there, or use XCTestExpectation(description:), which needs no wait.",
  },
  "cannot-await": {
    advice:
      "A confirmation must be awaited. Move the wait into the test's own body, or into a helper that the test calls.",
  },
  "blocking-call": {
    advice: "The test would become async, which changes this call. Move it into a synchronous helper.",
  },
  "late-skip": {
    advice:
      "Before Swift 6.3 only a trait can skip a test. Pass --swift-version 6.3, or skip first, on a static condition.",
  },
  "cannot-stop": {
    advice:
      "Under continueAfterFailure = false, what follows may crash the run. Check in the test's own body, or use try XCTUnwrap there.",
  },
  "newer-swift": {
    advice: "Pass a newer --swift-version once every toolchain that builds these tests has it.",
  },
  lifecycle: { advice: "Simplify the set-up or tear-down, or move the class by hand." },
  availability: {
    advice:
      "A suite cannot be marked @available. Mark its tests instead, and make its stored properties locals.",
  },
  "macro-limit": { advice: "Swift Testing's macros cannot stand there. Put the value in a local first." },
  "typed-error": {
    advice: "The test's body would become a closure. Name the type, as in `do throws(MyError) { … }`.",
  },
  overload: {
    advice: "Only the compiler can tell which function is meant. Give the project's own one another name.",
  },
  "name-taken": {
    advice: "The migration would declare that name. Rename the project's own, or move the test by hand.",
  },
  "mixed-libraries": {
    advice:
      "That check does nothing today, and would start to count. Replace it with an XCTest assertion first.",
  },
  "quick-spec": {
    advice: "Write the example directly in a describe or a context, with what it needs made in beforeEach.",
  },
  "quick-global": {
    advice:
      "Swift Testing has no focus and no hooks for a whole run. Remove it, or do its work in beforeEach.",
  },
  "rewrite-failed": {
    advice: "This is a fault in xctest-migrate. Please report it with the code at that line.",
  },
} as const satisfies Record<string, { readonly advice: string }>;

export type ReasonId = keyof typeof KEEP_REASONS;

/** These follow from what else stays, and may go with it. */
export const KNOCK_ON_RULES: readonly string[] = [
  "shared-class",
  "shared-helper",
  "whole-class",
] satisfies ReasonId[];

/** What stops a unit from moving, and with it every test that reaches it. */
export interface Blocker {
  readonly rule: string;
  /** Completes "testTotal() …", as in "calls measure". */
  readonly reason: string;
  readonly advice: string;
  readonly at: Token;
}

export type Blockers = Map<Unit, Blocker>;

export function blocker(
  rule: ReasonId,
  reason: string,
  at: Token,
  advice: string = KEEP_REASONS[rule].advice,
): Blocker {
  return { rule, reason, at, advice };
}
