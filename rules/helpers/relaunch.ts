import type { Analysis } from "../../src/analysis/analysis.js";
import { relaunchersIn, relaunchingIn } from "../../src/analysis/effects/relaunches.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { describe, type Unit } from "../../src/analysis/units/units.js";
import { prependLine, unfold } from "../../src/edit/layout.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { testingName } from "../../src/rule-api/vocabulary.js";
import { bodyOf } from "../../src/syntax/scopes.js";

/** Only the tests stay. A helper on the way may move too, for the callers that never get so far. */
export function relaunchBlockers({ graph }: Analysis): [Unit, Blocker][] {
  return [...relaunchingIn(graph)]
    .filter(([{ role }]) => role === "test")
    .map(([test, origin]) => {
      const subject = origin === test ? "" : `reaches ${describe(origin)}, which `;
      const reason = `${subject}starts the test program again and selects a test as XCTest does`;
      return [test, blocker("relaunch", reason, test.head.keyword)];
    });
}

export const relaunch: BodyRule = {
  id: "relaunch",
  summary:
    "Has the Swift Testing form of a helper that starts the test program again record an issue. No moved test gets there, and a new one must not pass by mistake.",
  example: {
    before: `import XCTest

func assertCrashes(test: String) throws {
    let child = try Process.run(URL(fileURLWithPath: CommandLine.arguments[0]), arguments: [test])
    child.waitUntilExit()
    XCTAssertEqual(child.terminationReason, .uncaughtSignal)
}

func checkRefund(crashes: Bool) throws {
    if crashes { try assertCrashes(test: "RefundTests/testRefund") }
}

final class CartTests: XCTestCase {
    func testRefund() throws { try checkRefund(crashes: false) }
}
`,
    after: `import Foundation
import Testing

func assertCrashes(test: String) throws {
    Issue.record("Only XCTest can run this test again in a new process. Write an exit test.")
    let child = try Process.run(URL(fileURLWithPath: CommandLine.arguments[0]), arguments: [test])
    child.waitUntilExit()
    #expect(child.terminationReason == .uncaughtSignal)
}

func checkRefund(crashes: Bool) throws {
    if crashes { try assertCrashes(test: "RefundTests/testRefund") }
}

struct CartTests {
    @Test func refund() throws { try checkRefund(crashes: false) }
}
`,
  },
  rewrite(draft) {
    const { unit, file, module, analysis } = draft;
    const body = unit.function && relaunchersIn(analysis.graph).has(unit) && bodyOf(unit.statement);
    // A second statement would take away an implicit `return`.
    if (!body || (unit.function.returns && body.statements.length === 1)) return;
    const text = "Only XCTest can run this test again in a new process. Write an exit test.";
    draft.edit(
      prependLine(file, body, `${testingName(module, "Issue")}.record("${text}")`),
      ...unfold(file, body),
    );
  },
};
