/** The Swift that runs tests one at a time, and hands a test the failures of its callbacks. */
import type { Extra, SupportPart } from "./part.js";

const HANDED_ISSUES: Extra = { marker: "func recordIssues(", use: /TestTurn\.(?:issues|recordIssues)/ };
const ENDS_OF_SUITE: Extra = { marker: "let isLastOfSuite", use: /\.is(?:First|Last)OfSuite/ };
const OWN_LINE: Extra = { marker: "init(in line:", use: /TestTurn\(in:/ };
const EXTRAS = [HANDED_ISSUES, ENDS_OF_SUITE, OWN_LINE];

const ISSUE_PROPERTIES = `
    fileprivate static let lock = NSLock()
    /// What other threads have handed to the running test. It is nil between turns.
    nonisolated(unsafe) fileprivate static var issues: [Testing.Issue]?`;

const RECORD_ISSUES = `

    static func recordIssues(leaving rest: [Testing.Issue]? = []) {
        var handed = rest
        lock.withLock { swap(&handed, &issues) }
        for issue in handed ?? [] {
            Testing.Issue.record("\\(issue)", sourceLocation: issue.sourceLocation ?? #_sourceLocation)
        }
    }`;

const ARRIVAL = `await withCheckedContinuation { granted in
            Self.arrivals.append((names.dropLast().joined(separator: "."), names.last ?? "", {
                line.async { line.suspend(); granted.resume() }`;

const ARRIVAL_WITH_ENDS = `(isFirstOfSuite, isLastOfSuite) = await withCheckedContinuation { granted in
            Self.arrivals.append((names.dropLast().joined(separator: "."), names.last ?? "", { isFirst, isLast in
                line.async { line.suspend(); granted.resume(returning: (isFirst, isLast)) }`;

const ENTRY_WITH_ENDS = `for (index, one) in all.enumerated() {
            one.enter(index == 0 || all[index - 1].suite != one.suite, index == count - 1 || all[index + 1].suite != one.suite)
        }`;

function testTurn(chosen: readonly Extra[]): string {
  const choice =
    (extra: Extra) =>
    (text: string, otherwise = ""): string =>
      chosen.includes(extra) ? text : otherwise;
  const [issues, ends, ownLine] = [choice(HANDED_ISSUES), choice(ENDS_OF_SUITE), choice(OWN_LINE)];
  return `/// The right to run alone. Tests get it in the order of their names, as under XCTest.
final class TestTurn: @unchecked Sendable {
    @MainActor private static var arrivals: [(suite: String, test: String, enter: (${ends("Bool, Bool")}) -> Void)] = []${issues(ISSUE_PROPERTIES)}${ends("\n    let isFirstOfSuite: Bool\n    let isLastOfSuite: Bool")}
    private var line: DispatchQueue?

    @MainActor init(${ownLine("in line: DispatchQueue? = nil")}) async {
        let line = ${ownLine("line ?? ")}Self.sharedLine
        let names = Testing.Test.current?.id.nameComponents.map { $0.lowercased() } ?? []
        ${ends(ARRIVAL_WITH_ENDS, ARRIVAL)}
            }))
            if Self.arrivals.count == 1 { Task { await Self.admitArrivals() } }
        }
        self.line = line${issues("\n        Self.lock.withLock { Self.issues = [] }")}
    }

    deinit { end() }

    func end() {
        guard let line = line else { return }
        self.line = nil${issues("\n        Self.recordIssues(leaving: nil)")}
        line.resume()
    }${issues(RECORD_ISSUES)}

    /// SwiftPM runs all test targets in one process, so they keep their one line where each can find it.
    @MainActor private static var sharedLine: DispatchQueue {
        #if canImport(Darwin)
        let shared = Thread.main.threadDictionary
        #else
        let shared = Thread.mainThread.threadDictionary
        #endif
        let line = shared["TestTurn"] as? DispatchQueue ?? DispatchQueue(label: "TestTurn")
        shared["TestTurn"] = line
        return line
    }

    /// Swift Testing starts all tests at once, so a pause in their arrival means that all are here.
    @MainActor private static func admitArrivals() async {
        var count = 0
        while count < arrivals.count {
            count = arrivals.count
            for _ in 0..<10 { try? await Task.sleep(nanoseconds: 500_000) }
        }
        let all = arrivals.sorted { ($0.suite, $0.test) < ($1.suite, $1.test) }
        arrivals = []
        ${ends(ENTRY_WITH_ENDS, "for one in all { one.enter() }")}
    }
}`;
}

export const TEST_TURN: SupportPart = {
  marker: "class TestTurn",
  type: "TestTurn",
  code: testTurn(EXTRAS),
  extras: { all: EXTRAS, codeWith: testTurn },
};

/** `bodyType` is that of the function which a scoping trait is given. */
export function oneAtATime(bodyType: string): SupportPart {
  return {
    marker: "struct OneAtATime",
    type: "OneAtATime",
    requires: [TEST_TURN],
    code: `/// Runs a suite while no other with this trait runs, and its tests one after another.
struct OneAtATime: Testing.SuiteTrait, Testing.TestTrait, Testing.TestScoping {
    @TaskLocal private static var line: DispatchQueue?
    let isRecursive = true

    func scopeProvider(for test: Testing.Test, testCase: Testing.Test.Case?) -> Self? {
        testCase == nil || test.isParameterized ? self : nil
    }

    func provideScope(for test: Testing.Test, testCase: Testing.Test.Case?, performing function: ${bodyType}) async throws {
        let turn = await TestTurn(in: Self.line)
        defer { turn.end() }
        try await Self.$line.withValue(DispatchQueue(label: test.name)) { try await function() }
    }
}

extension Testing.Trait where Self == OneAtATime {
    static var oneAtATime: Self { Self() }
}`,
  };
}

function inRunningTest(effect: "" | "await ", head: string): string {
  return `@discardableResult
func inRunningTest${head} rethrows -> Value {
    guard Testing.Test.current == nil else { return try ${effect}body() }
    nonisolated(unsafe) var value: Value?
    nonisolated(unsafe) var threw = false
    try ${effect}withKnownIssue("handed to the running test", isIntermittent: true) {
        do { value = try ${effect}body() } catch { threw = true; throw error }
    } matching: { issue in
        !threw && TestTurn.lock.withLock { TestTurn.issues?.append(issue) != nil }
    }
    return value!
}`;
}

export const IN_RUNNING_TEST: SupportPart = {
  marker: "func inRunningTest<Value>(",
  requires: [TEST_TURN],
  code: `/// Hands the failures in \`body\` to the test whose turn it is. On another thread they would belong to no test.
${inRunningTest("", "<Value>(_ body: () throws -> Value)")}`,
};

export const ASYNC_IN_RUNNING_TEST: SupportPart = {
  marker: "func inRunningTest<Value: Sendable>(",
  requires: [IN_RUNNING_TEST],
  code: inRunningTest(
    "await ",
    "<Value: Sendable>(isolation: isolated (any Actor)? = #isolation, _ body: () async throws -> Value) async",
  ),
};

function concurrentTask(failure: string, effect: string): string {
  return `extension _Concurrency.Task where Failure == ${failure} {
    /// Starts a task that does not stay on its caller's actor. Unlike a detached one, it knows its test.
    @discardableResult
    static func concurrent(priority: TaskPriority? = nil, @_implicitSelfCapture operation: sending @escaping () async${effect} -> Success) -> Self {
        Self(priority: priority, operation: operation)
    }
}`;
}

export const CONCURRENT_TASK: SupportPart = {
  marker: "static func concurrent(priority:",
  code: `${concurrentTask("Never", "")}\n\n${concurrentTask("any Swift.Error", " throws")}`,
};
