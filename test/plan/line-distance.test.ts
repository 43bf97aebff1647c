/** Tests that count lines from `#line` move only where the count stays right. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

/** It becomes more lines than it was. */
const GROWS = "XCTAssertThrowsError(try pay()) { XCTAssertNotNil($0) }";

async function decisionFor(...lines: string[]) {
  const code = `class A: XCTestCase {\n  func testA() throws {\n    ${lines.join("\n    ")}\n  }\n}`;
  return (await decisions(code))["A.testA"];
}

it.each([
  [["let entry = log()", GROWS, "XCTAssertEqual(entry.line, #line - 2)"]],
  [["let line = #line + 2", GROWS, "XCTAssertEqual(log().line, line)"]],
  [["let line = #line", GROWS, 'XCTAssertEqual(log().place, "A.swift:\\(line + 2)")']],
  [["var line = 0", "line = Int(#line) + 1", GROWS, "XCTAssertEqual(log().line, 1 + line)"]],
  [["let entry = log()", "XCTAssertEqual(entry.line, #line - offset)"]],
])("keeps %j", async (lines) => expect(await decisionFor(...lines)).toBe("line-distance"));

it.each([
  [[GROWS, "let entry = log()", "XCTAssertTrue(isOpen)", "XCTAssertEqual(entry.line, #line - 2)"]],
  [["let line = #line + 1", "XCTAssertEqual(log().line, line)", GROWS]],
  [["let (entry, line) = (log(), #line)", GROWS, "XCTAssertEqual(entry.line, line)"]],
  [["let line = #line", GROWS, "XCTAssertEqual(entry.line, line)"]],
])("moves %j", async (lines) => expect(await decisionFor(...lines)).toBe("moved"));
