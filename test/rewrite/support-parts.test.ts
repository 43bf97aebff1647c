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

it.each([
  ["a property", "var a: XCTestExpectation!\nfunc has(_ b: [XCTestExpectation]) -> Bool { b.contains(a) }"],
  ["a parameter", "func has(_ b: [XCTestExpectation], _ a: XCTestExpectation) -> Bool { b.contains(a) }"],
])("the support file has equality for %s", async (what, members) => {
  const call = what === "a property" ? "has([c])" : "has([c], c)";
  const { files } = await migratedTarget(
    `class A: XCTestCase { ${members}\nfunc testA() {\nlet c = expectation(description: "c")\n_ = ${call}\nc.fulfill()\nwait(for: [c], timeout: 1)\n} }`,
  );
  expect(files["Tests/MarketTests/TestingSupport.swift"]).toContain("PendingConfirmation: Hashable");
});
