import { expect, it } from "vitest";
import { inPackage, migrated, TEST_FILE } from "../migrated.js";

it("keeps a test that passes on an asserting method of a test case which stays", async () => {
  const code = `import XCTest
class Checker: XCTestCase {
  func check() { XCTAssertTrue(false) }
}
func run(_ body: () -> Void) { body() }
class CheckerTests: XCTestCase {
  func testSpeed() { measure { Checker().check() } }
  func testPassesItOn() {
    let checker = Checker(name: "checker") { _ in }
    run(checker.check)
  }
}`;
  const { tests } = await migrated(inPackage({ [TEST_FILE]: code }));
  expect(tests.map(({ keptBy }) => keptBy)).toEqual(["performance", "shared-helper"]);
});
