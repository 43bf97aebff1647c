/** The Swift that expects a failure from one point of a test to its very end, as `XCTExpectFailure` without a block does. */
import type { SupportPart } from "./part.js";

const KNOWN_ISSUES: SupportPart = {
  marker: "class KnownIssues",
  type: "KnownIssues",
  code: `/// The issues that the running test has said it expects.
final class KnownIssues: @unchecked Sendable {
    @TaskLocal fileprivate static var current: KnownIssues?
    private let lock = NSRecursiveLock()
    private var expected: [(matches: (Testing.Issue) -> Bool, missing: (Testing.Comment, Testing.SourceLocation)?)] = []

    fileprivate func add(_ matches: @escaping (Testing.Issue) -> Bool, missing: (Testing.Comment, Testing.SourceLocation)?) {
        lock.withLock { expected.append((matches, missing)) }
    }

    /// The latest expectation that matches takes the issue.
    fileprivate func take(_ issue: Testing.Issue) -> Bool {
        lock.withLock {
            guard let index = expected.lastIndex(where: { $0.matches(issue) }) else { return false }
            expected[index].missing = nil
            return true
        }
    }

    fileprivate func recordMissing() {
        for (comment, location) in lock.withLock({ expected.compactMap { $0.missing } }) {
            Testing.Issue.record("Known issue was not recorded: \\(comment)", sourceLocation: location)
        }
    }
}`,
};

export const EXPECT_KNOWN_ISSUE: SupportPart = {
  marker: "func expectKnownIssue(",
  requires: [KNOWN_ISSUES],
  code: `/// From here to the end of the test, an issue that matches is a known one. It is an issue if none does.
func expectKnownIssue(_ comment: Testing.Comment = "expected failure", isIntermittent: Bool = false, when isEnabled: Bool? = nil,
                      sourceLocation: Testing.SourceLocation = #_sourceLocation, matching matches: @escaping (Testing.Issue) -> Bool = { _ in true }) {
    if KnownIssues.current == nil { Testing.Issue.record("This test does not allow for known issues", sourceLocation: sourceLocation) }
    if isEnabled ?? true { KnownIssues.current?.add(matches, missing: isIntermittent ? nil : (comment, sourceLocation)) }
}`,
};

function allowing(effect: "" | "await "): string {
  return `    let known = KnownIssues()
    defer { known.recordMissing() }
    do {
        try ${effect}KnownIssues.$current.withValue(known) {
            try ${effect}withKnownIssue(isIntermittent: true, sourceLocation: sourceLocation, test, matching: { known.take($0) })
        }
    } catch {
        Testing.Issue.record(error, sourceLocation: sourceLocation)
    }
}`;
}

export const WITH_KNOWN_ISSUES: SupportPart = {
  marker: "func withKnownIssues(sourceLocation",
  requires: [KNOWN_ISSUES],
  code: `/// Runs a test that says along the way which issues it expects.
func withKnownIssues(sourceLocation: Testing.SourceLocation = #_sourceLocation, _ test: () throws -> Void) {
${allowing("")}`,
};

export const ASYNC_WITH_KNOWN_ISSUES: SupportPart = {
  marker: "func withKnownIssues(isolation",
  requires: [KNOWN_ISSUES],
  code: `/// Runs an async test that says along the way which issues it expects.
func withKnownIssues(isolation: isolated (any Actor)? = #isolation, sourceLocation: Testing.SourceLocation = #_sourceLocation,
                     _ test: () async throws -> Void) async {
${allowing("await ")}`,
};

/** `bodyType` is that of the function which a scoping trait is given. */
export function allowsKnownIssues(bodyType: string): SupportPart {
  return {
    marker: "struct AllowsKnownIssues",
    type: "AllowsKnownIssues",
    requires: [KNOWN_ISSUES],
    code: `/// Lets each test say along the way which issues it expects, in its body or its tear-down.
struct AllowsKnownIssues: Testing.SuiteTrait, Testing.TestTrait, Testing.TestScoping {
    let isRecursive = true

    func provideScope(for test: Testing.Test, testCase: Testing.Test.Case?, performing function: ${bodyType}) async throws {
        let known = KnownIssues()
        defer { known.recordMissing() }
        try await KnownIssues.$current.withValue(known) {
            try await withKnownIssue(isIntermittent: true, sourceLocation: test.sourceLocation, { try await function() }, matching: { known.take($0) })
        }
    }
}

extension Testing.Trait where Self == AllowsKnownIssues {
    static var allowsKnownIssues: Self { Self() }
}`,
  };
}

/** XCTest puts `failed - ` before the message of an `XCTFail`, and IssueReporting words an error in this way for it. */
export const COMPACT_DESCRIPTION: SupportPart = {
  marker: "var compactDescription: String",
  code: `extension Testing.Issue {
    /// XCTest's wording of a recorded message or error. Any other issue has Swift Testing's.
    var compactDescription: String {
        let message = comments.map { $0.rawValue }
        switch kind {
        case .unconditional: return (["failed"] + message).joined(separator: " - ")
        case .errorCaught(let error): return (["failed - Caught error: \\(error)"] + message).joined(separator: ": ")
        default: return description
        }
    }
}`,
};
