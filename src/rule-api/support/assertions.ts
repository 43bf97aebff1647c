/** The Swift behind assertions that `#expect` cannot spell by itself. */
import type { SupportPart } from "./part.js";

export const IS_CLOSE: SupportPart = {
  marker: "func isClose<",
  code: `/// Whether two numbers differ by at most \`accuracy\`. Unlike \`abs(a - b)\`, it holds for equal infinities
/// and does not trap on unsigned integers.
func isClose<Number: Numeric & Comparable>(_ a: Number, _ b: Number, accuracy: Number) -> Bool {
    a == b || (a > b ? a - b : b - a).magnitude <= accuracy.magnitude
}`,
};

export const FILE_AND_LINE: SupportPart = {
  marker: "init(file: StaticString, line:",
  code: `extension Testing.SourceLocation {
    /// For a place that was stored as \`#filePath\` and \`#line\`.
    init(file: StaticString, line: some BinaryInteger) {
        let path = "\\(file)"
        self.init(fileID: path.contains("/") ? path : "/" + path, filePath: path, line: max(Int(line), 1), column: 1)
    }
}`,
};

export const FAIL_TEST: SupportPart = {
  marker: "func failTest(_ message: String",
  requires: [FILE_AND_LINE],
  code: `/// Fails the running test, whichever library runs it. The other one takes no notice.
func failTest(_ message: String = "", file: StaticString = #filePath, line: UInt = #line) {
    XCTFail(message, file: file, line: line)
    Testing.Issue.record("\\(message)", sourceLocation: .init(file: file, line: line))
}`,
};

export const EXPECT_ERROR: SupportPart = {
  marker: "func expectError<",
  code: `/// Like \`#expect(throws:)\`, for closures that the macro cannot take: it crashes the compiler of Swift 6.0 on a
/// \`case\` pattern, and cannot be nested.
func expectError<Value>(
    _ comment: Testing.Comment? = nil,
    sourceLocation: Testing.SourceLocation = #_sourceLocation,
    _ body: () throws -> Value,
    handler: (any Swift.Error) -> Void = { _ in }
) {
    do {
        _ = try body()
        Testing.Issue.record(comment ?? "An error was expected, but none was thrown", sourceLocation: sourceLocation)
    } catch {
        handler(error)
    }
}`,
};

export const EXPECT_NO_ERROR: SupportPart = {
  marker: "func expectNoError<",
  code: `/// Like \`#expect(throws: Never.self)\`, for closures that the macro cannot take.
func expectNoError<Value>(
    _ comment: Testing.Comment? = nil,
    sourceLocation: Testing.SourceLocation = #_sourceLocation,
    _ body: () throws -> Value
) {
    do {
        _ = try body()
    } catch {
        Testing.Issue.record(error, comment, sourceLocation: sourceLocation)
    }
}`,
};

/** Has the signature of XCTest's comparison, so that the compiler chooses types and overloads as it did before. */
function comparisonHead(
  macro: "#expect" | "#require",
  name: string,
  operator: string,
  hasAccuracy: boolean,
): { marker: string; head: string } {
  const constraint = hasAccuracy
    ? "Numeric & Comparable"
    : operator.endsWith("==") || operator === "!="
      ? "Equatable"
      : "Comparable";
  const marker = `func ${name}<Value: ${constraint}>`;
  return {
    marker,
    head: `/// Like \`${macro}(left ${operator} right)\`, with the types of both sides worked out before the macro sees them.
${marker}(
    _ left: @autoclosure () throws -> Value,
    _ right: @autoclosure () throws -> Value,${hasAccuracy ? "\n    accuracy: Value," : ""}
    _ message: @autoclosure () -> String = "",
    sourceLocation: Testing.SourceLocation = #_sourceLocation
)`,
  };
}

/** A comparison that records a failure or an error, and goes on. */
export function comparisonOverload(name: string, operator: string, hasAccuracy: boolean): SupportPart {
  const { marker, head } = comparisonHead("#expect", name, operator, hasAccuracy);
  const check = hasAccuracy
    ? `${operator === "!=" ? "!" : ""}isClose(left, right, accuracy: accuracy)`
    : `left ${operator} right`;
  return {
    marker,
    requires: hasAccuracy ? [IS_CLOSE] : [],
    code: `${head} {
    do {
        let (left, right) = try (left(), right())
        #expect(${check}, "\\(message())", sourceLocation: sourceLocation)
    } catch {
        Testing.Issue.record(error, sourceLocation: sourceLocation)
    }
}`,
  };
}

/** A comparison for a test that stops at its first failure. */
export function requiredComparison(name: string, operator: string): SupportPart {
  const { marker, head } = comparisonHead("#require", name, operator, false);
  return {
    marker,
    code: `${head} throws {
    let (left, right) = try (left(), right())
    try #require(left ${operator} right, "\\(message())", sourceLocation: sourceLocation)
}`,
  };
}
