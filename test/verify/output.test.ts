import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { crashMessageIn, readDiagnostics } from "../../src/verify/output/diagnostics.js";
import { readEventStream } from "../../src/verify/output/event-stream.js";
import type { Transcript } from "../../src/verify/output/sightings.js";
import { readTestingConsole } from "../../src/verify/output/testing-console.js";
import { readXCTest } from "../../src/verify/output/xctest.js";

function summary({ sightings }: Transcript): string[] {
  return sightings.map(
    ({ target, suitePath = [], name, status }) =>
      `${target ?? ""}:${[...suitePath, name].join("/")} ${status}`,
  );
}

describe("XCTest", () => {
  test("on Linux, with a crash", () => {
    const transcript = readXCTest([
      "Test Suite 'All tests' started at 2025-01-01 10:00:00.000",
      "Test Case 'CartTests.testA' started at 2025-01-01 10:00:00.001",
      "/a b/CartTests.swift:7: error: CartTests.testA : XCTAssertTrue failed - ",
      "no line breakTest Case 'CartTests.testA' failed (0.0 seconds)",
      "Test Case 'CartTests.testB' started at 2025-01-01 10:00:00.002",
    ]);
    expect(summary(transcript)).toEqual([":CartTests/testA failed", ":CartTests/testB unfinished"]);
    expect(transcript).toMatchObject({
      isCutShort: true,
      sightings: [{ places: [{ file: "/a b/CartTests.swift", line: 7 }] }, {}],
    });
  });

  test("under xcodebuild, which goes on after a crash", () => {
    const transcript = readXCTest([
      "Test Suite 'All tests' started at 2025-01-01 10:00:00.000.",
      "Test Case '-[AppTests.CartTests testA]' started.",
      "Restarting after unexpected exit, crash, or test timeout; summary will include totals from previous launches.",
      "Test Suite 'Selected tests' started at 2025-01-01 10:00:03.000.",
      "Test Case '-[AppTests.CartTests testB]' started.",
      "Test Case '-[AppTests.CartTests testB]' skipped (0.002 seconds).",
      "Test Suite 'Selected tests' passed at 2025-01-01 10:00:04.000.",
    ]);
    expect(summary(transcript)).toEqual([
      "AppTests:CartTests/testA unfinished",
      "AppTests:CartTests/testB skipped",
    ]);
    expect(transcript.isCutShort).toBe(false);
  });

  test("xcodebuild's parallel runs, of both libraries", () => {
    const lines = [
      "Test case 'CartTests.testA()' passed on 'Clone 1 of iPhone 16 - App (41)' (0.002 seconds)",
      "Test case 'Outer/CartTests/adds(count:)' failed on 'My Mac - App (42)' (0.001 seconds)",
      "Test case '-[OldTests testB]' skipped on 'My Mac - xctest (43)' (0.000 seconds)",
    ];
    expect(summary(readXCTest(lines))).toEqual([
      ":CartTests/testA passed",
      ":Outer/CartTests/adds failed",
      ":OldTests/testB skipped",
    ]);
  });
});

describe("Swift Testing", () => {
  test("on the console, with the symbols and wording of several versions", () => {
    const transcript = readTestingConsole([
      "\u{1007C8}  Test run started.",
      "◇ Suite CartTests started.",
      '➜ Test off() skipped: "not yet"',
      '◇ Test "Adds an item" started.',
      "◇ Test parses(text:) started.",
      '◇ Test case passing 1 argument text → "b" to parses(text:) started.',
      '✘ Test parses(text:) recorded an issue with 1 argument text → "b" at A.swift:13:5: Expectation failed',
      "✘ Test parses(text:) with 2 test cases failed after 0.001 seconds with 1 issue.",
      "✘ Test «unknown» recorded an issue at A.swift:20:9: Issue recorded",
      '✘ Test "Adds an item" recorded a known issue at A.swift:4:9: Issue recorded',
      '✘ Test "Adds an item" passed after 0.001 seconds with 1 known issue.',
      "◇ Test `stops early`() started.",
      "➜ Test `stops early`() was cancelled after 0.001 seconds.",
      "✘ Test run with 4 tests in 1 suite failed after 0.002 seconds with 3 issues.",
    ]);
    expect(summary(transcript)).toEqual([
      ":off skipped",
      ":Adds an item passed",
      ":parses failed",
      ":stops early skipped",
    ]);
    expect(transcript.sightings[2]).toMatchObject({
      failedCases: ['"b"'],
      places: [{ file: "A.swift", line: 13 }],
    });
    expect(transcript).toMatchObject({
      isCutShort: false,
      strays: [{ place: { line: 20 }, running: [{ name: "Adds an item" }] }],
    });
  });

  test("in an event stream that a crash cut short", () => {
    const [parses, raw] = ["AppTests.Outer/Cart/parses(text:)/A.swift:3:4", "AppTests.`a/b`()/A.swift:9:2"];
    const events = [
      { kind: "runStarted" },
      { kind: "testStarted", testID: "AppTests.Outer" },
      { kind: "testStarted", testID: parses },
      { kind: "testCaseStarted", testID: parses, _testCase: { displayName: "one" } },
      { kind: "issueRecorded", testID: parses, _testCase: { displayName: "one" }, issue: { isKnown: false } },
      { kind: "issueRecorded", testID: parses, _testCase: { displayName: "two" }, issue: { isKnown: true } },
      { kind: "testEnded", testID: parses },
      { kind: "testStarted", testID: raw },
    ];
    const transcript = readEventStream(
      `${events.map((payload) => JSON.stringify({ kind: "event", payload })).join("\n")}\n{"ki`,
    );
    expect(summary(transcript)).toEqual(["AppTests:Outer/Cart/parses failed", "AppTests:a/b unfinished"]);
    expect(transcript).toMatchObject({
      isCutShort: true,
      sightings: [{ cases: ["one"], failedCases: ["one"] }, {}],
    });
  });
});

test("diagnostics are placed in the user's files", () => {
  expect(
    readDiagnostics([
      "macro expansion #expect:1:32: warning: 'old()' is deprecated",
      "`- /p/A.swift:17:43: note: expanded code originates here",
      "   |  |          `- warning: 'old()' is deprecated",
      "/p/A.swift:17:32: warning: 'old()' is deprecated",
      "/var/folders/swift-generated-sources/@__swiftmacro_8AppTests.swift:1:9: error: ambiguous use of 'x'",
      "/p/B b.swift:4:9: note: in expansion of macro 'expect' here",
      "/p/A.swift:30: error: CartTests.testA : failed",
      '3.\tWhile evaluating request TypeCheckSourceFileRequest(source_file "/p/C.swift")',
      "4.\tWhile type-checking expression at [/p/C.swift:8:9 - line:8:30]",
    ]),
  ).toEqual([
    { file: "/p/A.swift", line: 17, severity: "warning", message: "'old()' is deprecated" },
    { file: "/p/B b.swift", line: 4, severity: "error", message: "ambiguous use of 'x'" },
    { file: "/p/C.swift", line: 8, severity: "error", message: "the compiler crashes" },
  ]);
});

test("no output makes a reader throw", () => {
  const pieces = [
    "Test ",
    "Case '",
    "' started",
    "run started.",
    "a()",
    " failed after",
    '"',
    "`",
    "/",
    ":1:2: error: ",
    "null",
    "\n",
  ];
  const text = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string())).map((parts) => parts.join(""));
  const property = fc.property(text, (output) => {
    for (const read of [readXCTest, readTestingConsole, readDiagnostics, crashMessageIn])
      expect(() => read(output.split("\n"))).not.toThrow();
    expect(readEventStream(output).sightings).toEqual([]);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
