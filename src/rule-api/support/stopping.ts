/** The Swift that ends a test after a helper has failed, where that helper cannot throw for it. */
import type { SupportPart } from "./part.js";
import { TEST_TURN } from "./turns.js";

function stopping(name: string, comment: string, first: string): SupportPart {
  return {
    marker: `func ${name}<Value>(`,
    code: `/// ${comment}
@discardableResult
func ${name}<Value>(sourceLocation: Testing.SourceLocation = #_sourceLocation, _ body: () throws -> Value) throws -> Value {
    let lock = NSLock()
    nonisolated(unsafe) var hasFailed = false
    var result: Swift.Result<Value, any Swift.Error>?
    withKnownIssue(isIntermittent: true) {${first}
        result = Swift.Result { try body() }
    } matching: { _ in
        lock.withLock { hasFailed = true }
        return false
    }
    let value = try result!.get()
    let canGoOn = lock.withLock { !hasFailed }
    try #require(canGoOn, "The test ends at its first issue", sourceLocation: sourceLocation)
    return value
}`,
  };
}

export const REQUIRE_NO_ISSUE = stopping("requireNoIssue", "Ends the test if `body` records an issue.", "");

export const REQUIRE_NO_ISSUE_ANYWHERE: SupportPart = {
  ...stopping(
    "requireNoIssueOnAnyThread",
    "Ends the test if `body` records an issue, or a callback has handed one over.",
    "\n        defer { TestTurn.recordIssues() }",
  ),
  requires: [TEST_TURN],
};
