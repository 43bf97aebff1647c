/** What to write in place of the parts of XCTest that no rule translates. */
import { operandCount } from "./xctest.js";

/** What a test case has only because it is an `NSObject`. */
export const FROM_NSOBJECT =
  /^(?:observe|value|setValue|addObserver|removeObserver|responds|perform|classForCoder|className|(?:debugD|d)escription)$/;

/** The first row that matches a name counts. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [FROM_NSOBJECT, "A suite is no NSObject. Make an NSObject for the test, and call this on that."],
  [
    /^XCTest(?:Observation|ObservationCenter)$/,
    "No observer hears of a @Test. Do its work in tearDown(), or in an addTeardownBlock of the test.",
  ],
  [
    /^(?:XCTIssue|XCTSourceCode\w*|XCTExpectedFailure|record|recordFailure)$/,
    "Report a failure with XCTFail(_:file:line:). To check that code fails, put it in the block of XCTExpectFailure.",
  ],
  [
    /^(?:testRun|testRunClass|XCTest\w*Run)$/,
    "A @Test cannot ask how it is going. Have the checks that matter return whether they passed.",
  ],
  [
    /^(?:XCTestSuite|defaultTestSuite|testInvocations|testCaseCount|invocation|run)$/,
    "Swift Testing finds its tests when they are compiled. Loop over the cases in one test, which --modernize makes a parameterized one.",
  ],
  [
    /^XCTWaiter/,
    "Wait with wait(for:timeout:), or call XCTWaiter.wait(for:timeout:) and use its result. A waiter that is stored or has a delegate cannot move.",
  ],
  [
    /Expectation$|^expectation$/,
    "Make it with expectation(description:), and hold it as an XCTestExpectation. Turn a subclass or an initializer of your own into a function.",
  ],
  [
    /^(?:XCTContext|XCTActivity)$/,
    "Swift Testing has no activities. Put the code of the activity in a `do` block, with its name as a comment.",
  ],
  [/^(?:XCTAttachment|add)$/, "Make the attachment from a string or data, and add it right away."],
  [
    /^XCTSkip/,
    "Skip with a statement of its own at the start of the test, as in `try XCTSkipIf(condition)`.",
  ],
  [
    /^continueAfterFailure$/,
    "Set it to false once, at the top of setUp() or of the test, or use try XCTUnwrap where the test must stop.",
  ],
  [/^executionTimeAllowance$/, "Assign it a number, at the top of setUp() or of the test."],
  [
    /^(?:XCTestCase|XCTest)$/,
    "Pass the helper what it needs, such as an expectation, in place of the test case. Or declare it in an extension of XCTestCase.",
  ],
  [/^name$/, "Pass #function from the test instead."],
  [
    /^(?:setUp|tearDown)/,
    "Use setUp() async throws and tearDown() async throws, and let only XCTest call them.",
  ],
];

/** Nothing for a name that has no advice of its own. */
export function adviceFor(name: string): string | undefined {
  if (operandCount(name) !== undefined)
    return `A macro is no value. Pass a closure that calls it, as in \`{ ${name}(…) }\`.`;
  return ADVICE.find(([pattern]) => pattern.test(name))?.[1];
}
