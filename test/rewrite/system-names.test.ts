/** The support file must build in a project that has its own types with the system's names. */
import { expect, it } from "vitest";
import * as assertions from "../../src/rule-api/support/assertions.js";
import * as confirmations from "../../src/rule-api/support/confirmations.js";
import * as turns from "../../src/rule-api/support/turns.js";
import * as lifecycle from "../../src/rule-api/support/lifecycle.js";
import * as observers from "../../src/rule-api/support/observers.js";
import * as waiting from "../../src/rule-api/support/waiting.js";
import { SYSTEM_TYPES } from "../../src/rule-api/vocabulary.js";
import { tokenize } from "../../src/syntax/lexer.js";
import { isCapitalized, isMemberName, span, tokensIn } from "../../src/syntax/tokens.js";
import { migrated } from "../migrated.js";
import { migratedTarget } from "../target.js";

const SUPPORT = "Tests/MarketTests/TestingSupport.swift";

it("knows the module of every system type that the support file names", () => {
  const parts = [
    ...Object.values({ ...assertions, ...confirmations, ...lifecycle, ...observers, ...waiting }).filter(
      (one) => typeof one === "object",
    ),
    assertions.comparisonOverload("expectEqual", "==", true),
    assertions.requiredComparison("requireLessThan", "<"),
    lifecycle.tearsDown("() -> Void"),
    turns.TEST_TURN,
    turns.oneAtATime("() -> Void"),
    turns.ASYNC_IN_RUNNING_TEST,
    lifecycle.platformTrait("disabledOnLinux", "os(Linux)"),
  ];
  const { first, last } = tokenize(parts.map(({ code }) => code).join("\n"));
  const names = tokensIn(span(first, last), (token) => token.kind === "word" && isCapitalized(token.text));
  const declared = names.filter(
    ({ previous, group }) =>
      ["class", "struct", "enum"].includes(previous.text) ||
      (group?.previous.previous.text === "func" && group.text === "<" && [",", "<"].includes(previous.text)),
  );
  const known = [
    ...Object.keys(SYSTEM_TYPES),
    ...declared.map(({ text }) => text),
    "Any",
    "AnyObject",
    "Element",
    "Self",
    "Swift",
    "Testing",
    "XCTFail",
  ];
  const unknown = names.filter((token) => !isMemberName(token) && !known.includes(token.text));
  expect(declared.map(({ text }) => text)).toContain("PendingConfirmation");
  expect(unknown.map(({ text }) => text)).toEqual([]);
});

it("finds the parts with qualified names again in a later run", async () => {
  const suite = (name: string) =>
    `class ${name}: XCTestCase { func testA() { XCTAssertEqual(.init(repeating: 1, count: 2), [1, 1]) } }`;
  const { files } = await migratedTarget(`protocol Equatable {}\n${suite("A")}`);
  expect(files[SUPPORT]).toContain("func expectEqual<Value: Swift.Equatable>");
  const later = await migrated({ ...files, "Tests/MarketTests/1.swift": `import XCTest\n${suite("B")}\n` });
  expect(later.files["Tests/MarketTests/1.swift"]).toContain("{ expectEqual(.init(");
  expect(later.files[SUPPORT]).toBe(files[SUPPORT]);
});
