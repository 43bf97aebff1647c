import { expect, test } from "vitest";
import { Multimap } from "../../src/base/multimap.js";
import { OLDEST_SWIFT } from "../../src/base/options.js";
import type { TestingName, TestRecord } from "../../src/base/outcome.js";
import { started, type TestResult } from "../../src/verify/output/test-results.js";
import type { Run } from "../../src/verify/run/driver.js";
import { TestMatcher } from "../../src/verify/test-matcher.js";
import { Tracer } from "../../src/verify/trace.js";
import { keyOf, type Verdict } from "../../src/verify/verdicts.js";

const FILE = "/Tests/Tests.swift";
const TEXT = "struct A {\n  @Test func adds() {}\n}\nstruct B {\n  @Test func adds() {}\n}\n";

function record(suite: string, name: string, movedTo: Partial<TestingName> = {}): TestRecord {
  const place = { target: "T", file: FILE, line: 1, keptBy: undefined, usesExpectations: false };
  return { ...place, suite, name, movedTo: { suitePath: [suite], name: "adds()", ...movedTo } };
}

function tracerOf(tests: TestRecord[]): Tracer {
  const target = {
    name: "T",
    kind: "tests",
    folder: "/Tests",
    files: [FILE],
    dependencies: [],
    isProduct: false,
    isStrictlyConcurrent: false,
  } as const;
  const workspace = {
    kind: "package",
    root: "/",
    targets: [target],
    entryPoints: [],
    swiftVersion: OLDEST_SWIFT,
    packageVersions: {},
  } as const;
  const draft = {
    outcome: { changes: [], findings: [], tests },
    changes: new Map(),
    textOf: () => TEXT,
    testsReaching: () => new Set<string>(),
  };
  return new Tracer(workspace, draft);
}

function runOf(seen: Partial<TestResult>[]): Run {
  const results = seen.map((it) => ({ ...started({ library: "testing", name: "adds" }), ...it }));
  return {
    results,
    strays: [],
    isCutShort: false,
    hasSucceeded: false,
    hasTimedOut: false,
    crashMessage: undefined,
    seconds: 0,
  };
}

/** Each test passed before. A verdict in doubt ends in a question mark. */
function verdicts(tests: TestRecord[], ...seen: Partial<TestResult>[]): Record<string, string> {
  const expected = new Map(tests.map((it) => [keyOf(it), new Set<Verdict>(["passed"])]));
  const found = new TestMatcher(tests, tracerOf(tests), expected, new Map(), new Multimap()).verdictsOf(
    runOf(seen),
  );
  return Object.fromEntries(
    [...found].map(([key, { verdict, isInDoubt }]) => [key, verdict + (isInDoubt ? "?" : "")]),
  );
}

test("a test of a half that has been joined to its class keeps its key", () => {
  const before = { library: "testing" as const, target: "T", suitePath: ["ASuite"], name: "adds()" };
  const after = { ...before, suitePath: ["A"] };
  const key = "T.ASuite/adds()";
  const joined = [{ target: "T", from: ["ASuite"], to: ["A"] }];
  const matcher = new TestMatcher(
    [],
    tracerOf([]),
    new Map(),
    new Map([[key, before]]),
    new Multimap(),
    joined,
  );
  expect([...matcher.verdictsOf(runOf([{ ...after, status: "passed" }])).keys()]).toEqual([key]);
  expect(matcher.nameOf(key)).toMatchObject(after);
});

const NAMESAKES = [record("A", "testAdds"), record("B", "testAdds")];

test("tests of one name are told apart by where they fail", () => {
  const failure = { status: "failed" as const, places: [{ file: "Tests.swift", line: 5 }] };
  expect(verdicts(NAMESAKES, failure, { status: "passed" })).toEqual({
    "T.A/testAdds": "passed",
    "T.B/testAdds": "failed",
  });
});

test("where nothing tells them apart, all are in doubt", () => {
  expect(verdicts(NAMESAKES, { status: "failed" }, { status: "passed" })).toEqual({
    "T.A/testAdds": "failed?",
    "T.B/testAdds": "failed?",
  });
});

test("a display name leads to its test", () => {
  const tests = [record("A", "testAdds", { displayName: "Adds an item" })];
  expect(verdicts(tests, { name: "Adds an item", status: "passed" })).toEqual({ "T.A/testAdds": "passed" });
});

test("each merged test has the verdict of its own case, and none if that did not run", () => {
  const tests = ["one", "two", "three"].map((caseName) =>
    record("A", `test_${caseName}`, { name: "adds(_:)", caseName }),
  );
  expect(verdicts(tests, { status: "failed", cases: ["one", "two"], failedCases: ["two"] })).toEqual({
    "T.A/test_one": "passed",
    "T.A/test_two": "failed",
  });
});
