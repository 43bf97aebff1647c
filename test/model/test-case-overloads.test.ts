/** A project's overload of a test case's method takes only the calls that are its own. */
import { expect, it } from "vitest";
import { migratedTarget } from "../target.js";

const ONE =
  "func wait(for one: XCTestExpectation, timeout: TimeInterval) { wait(for: [one], timeout: timeout) }";
const SPAN =
  "func wait(for all: [XCTestExpectation], timeout: DispatchTimeInterval) { wait(for: all, timeout: 1.5) }";

async function migratedCall(overload: string, call: string) {
  const { files, tests } = await migratedTarget(`extension XCTestCase { ${overload} }
class A: XCTestCase {
  func testA() { let paid = XCTestExpectation(); Cart().pay(paid); ${call} }
}`);
  return (
    tests[0]?.keptBy ?? /await (\w+)\(/.exec(files["Tests/MarketTests/0.swift"]?.split("@Test")[1] ?? "")?.[1]
  );
}

it.each([
  [ONE, "wait(for: [paid], timeout: 1)", "confirmation"],
  [ONE, "self.wait(for: [paid], timeout: 1)", "confirmation"],
  [ONE, "wait(for: paid, timeout: 1)", "wait"],
  [SPAN, "wait(for: [paid], timeout: .seconds(1))", "wait"],
  [SPAN, "wait(for: [paid], timeout: .infinity)", "confirmation"],
  [SPAN, "wait(for: [paid], timeout: 1)", "confirmation"],
  [ONE, "wait(for: unseen, timeout: 1)", "overload"],
  [
    'func wait(for all: [XCTestExpectation], timeout: TimeInterval = 1, note: String = "") { wait(for: all, timeout: timeout) }',
    "wait(for: [paid], timeout: 1)",
    "wait",
  ],
])("with %s, takes %s for %s", async (overload, call, expected) => {
  expect(await migratedCall(overload, call)).toBe(expected);
});

it("lets an overload wrap the method whose labels it has", async () => {
  const { files } = await migratedTarget(`extension XCTestCase {
  func wait(for all: [XCTestExpectation], timeout: TimeInterval, note: String = "") { wait(for: all, timeout: timeout) }
}
class A: XCTestCase { func testA() { wait(for: [XCTestExpectation()], timeout: 1, note: "a") } }`);
  expect(files["Tests/MarketTests/0.swift"]).toContain("{ await confirmation(of: all, timeout: timeout) }");
});
