import { expect, it } from "vitest";
import { migratedTarget } from "../target.js";

it.each([
  ["an operator", "if a == other { a.fulfill() }", true],
  ["a search", "if all.contains(a) { a.fulfill() }", true],
  ["a dictionary's key", "_ = [a: 1]; a.fulfill()", true],
  ["a set's type", "let _: Set<XCTestExpectation> = []; a.fulfill()", true],
  ["identity", "if a === other { a.fulfill() }", false],
  ["no comparison", "a.fulfill()", false],
])("the support file has equality only where it is used: %s", async (_, use, isThere) => {
  const { files } = await migratedTarget(
    `class A: XCTestCase { func testA() {\nlet a = expectation(description: "a")\nlater { ${use} }\nwait(for: [a], timeout: 1)\n} }`,
  );
  const support = files["Tests/MarketTests/TestingSupport.swift"];
  expect(support?.includes("PendingConfirmation: Hashable")).toBe(isThere);
});
