import { describe, expect, it } from "vitest";
import { mergeTests } from "../../rules/modernize/merge-tests.js";
import { parameterizedLoop } from "../../rules/modernize/parameterized-loop.js";
import type { TestRecord } from "../../src/base/outcome.js";
import { run } from "./run.js";

const FILE = "/Tests/CartTests.swift";
const LOOP = parameterizedLoop.example;

function record(name: string, movedName: string): TestRecord {
  const movedTo = { suitePath: ["CartTests"], name: movedName };
  return {
    target: "ShopTests",
    suite: "CartTests",
    name,
    file: FILE,
    line: 40,
    movedTo,
    keptBy: undefined,
    usesExpectations: false,
  };
}

function loopOver(type: string): string {
  return `import Shop\nimport Testing\n\n@Test func brews() {\n    for tea in ${type}.allCases { #expect(brew(tea)) }\n}\n`;
}

describe("the outcome", () => {
  it("builds on the migration's change, and keeps its group and its old text", () => {
    const other = { path: "/Tests/Other.swift", before: "", after: "// new\n" };
    const outcome = run(
      { [FILE]: "old" },
      { outcome: { changes: [[{ path: FILE, before: "old", after: LOOP.before }, other]] } },
    );
    expect(outcome.changes).toEqual([[{ path: FILE, before: "old", after: LOOP.after }, other]]);
  });

  it("has a note for each firing, at the line that the test had", () => {
    const note = { kind: "note", rule: "parameterized-loop", file: FILE };
    expect(run({ [FILE]: LOOP.before }).findings).toMatchObject([
      { ...note, line: 4, subject: "CartTests.readsPrices" },
    ]);
    const { findings } = run(
      { [FILE]: LOOP.before },
      { outcome: { tests: [record("testReadsPrices", "readsPrices()")] } },
    );
    expect(findings).toMatchObject([{ ...note, line: 40, subject: "CartTests.testReadsPrices" }]);
  });

  it("follows a test that gains parameters", () => {
    const { tests } = run(
      { [FILE]: LOOP.before },
      { outcome: { tests: [record("testReadsPrices", "readsPrices()")] } },
    );
    expect(tests[0]?.movedTo).toEqual({ suitePath: ["CartTests"], name: "readsPrices(text:price:)" });
  });

  it("follows each merged test to its case", () => {
    const names = ["listPriceOfTea", "listPriceOfMilk", "listPriceOfBread"];
    const { tests } = run(
      { [FILE]: mergeTests.example.before },
      { outcome: { tests: names.map((name) => record(`test_${name}`, `${name}()`)) } },
    );
    expect(tests.map(({ movedTo }) => movedTo)).toEqual(
      names.map((caseName) => ({ suitePath: ["CartTests"], name: "listPrice(_:)", caseName })),
    );
  });
});

describe("what is left alone", () => {
  it("a rule that the settings turn off", () => {
    expect(
      run({ [FILE]: LOOP.before }, { options: { rules: { "parameterized-loop": false } } }).changes,
    ).toEqual([]);
  });

  it("the rules of the other flag", () => {
    expect(run({ [FILE]: LOOP.before }, { options: { modernize: false } }).changes).toEqual([]);
    expect(run({ [FILE]: mergeTests.example.before }, { options: { mergeTests: false } }).changes).toEqual(
      [],
    );
  });

  it("a file that may not be written, that is marked, or that does not parse", () => {
    expect(run({ [FILE]: LOOP.before }, { readOnly: [FILE] }).changes).toEqual([]);
    expect(run({ [FILE]: `// xctest-migrate:keep\n${LOOP.before}` }).changes).toEqual([]);
    expect(run({ [FILE]: LOOP.before.slice(0, -3) }).changes).toEqual([]);
  });

  it("a file that expects the number of one of its lines", () => {
    const changesFor = (line: number) =>
      run({
        [FILE]: `func check() { let line = here(); precondition(line == ${line}) }
func here(line: Int = #line) -> Int { line }
${LOOP.before}`,
      }).changes;
    expect(changesFor(1)).toEqual([]);
    expect(changesFor(999)).toHaveLength(1);
  });

  it.each([
    "extension CartTests { func again() { readsPrices() } }",
    "func again(suite: CartTests) { suite.readsPrices() }",
    "class Heir: CartTests { override func readsPrices() {} }",
    "protocol Reading { func readsPrices() }\nextension CartTests: Reading {}",
  ])("a test that another file depends on: %s", (other) => {
    expect(
      run({ [FILE]: LOOP.before.replace("struct", "class"), "/Tests/Other.swift": other }).changes,
    ).toEqual([]);
  });

  it("tests whose name reaches a snapshot through a helper", () => {
    const helper =
      "func price(of item: String) -> Int { check(item) }\nfunc check(_ item: String) -> Int { assertSnapshot(of: item, as: .lines); return 3 }";
    const tests = mergeTests.example.before.replace(/^func price.*$/m, "");
    expect(run({ [FILE]: tests, "/Tests/Other.swift": helper }).changes).toEqual([]);
    expect(
      run({ [FILE]: tests, "/Tests/Other.swift": helper.replace("assertSnapshot", "print") }).changes,
    ).toHaveLength(1);
  });

  it("a loop in a suite whose set-up would race, unless the suite is serialized", () => {
    const racing = LOOP.before.replace(
      "struct CartTests {",
      'struct CartTests {\n    init() { setenv("A", "1", 1) }',
    );
    expect(run({ [FILE]: racing }).changes).toEqual([]);
    expect(run({ [FILE]: racing.replace("struct", "@Suite(.serialized) struct") }).changes).toHaveLength(1);
  });
});

describe("a library's source", () => {
  const TEAS =
    "public enum Tea: CaseIterable, Sendable { case green, black }\npublic enum Cup: CaseIterable { case small, large }\n";

  it("says whether a type is Sendable", () => {
    const library = `${TEAS}public func brew(_ tea: Any) -> Bool { true }\n`;
    expect(run({ "/Sources/Tea.swift": library, [FILE]: loopOver("Tea") }).changes).toHaveLength(1);
    expect(run({ "/Sources/Tea.swift": library, [FILE]: loopOver("Cup") }).changes).toEqual([]);
    expect(run({ [FILE]: loopOver("Tea") }).changes).toEqual([]);
  });

  it("must be there for all that a loop calls", () => {
    expect(run({ "/Sources/Tea.swift": TEAS, [FILE]: loopOver("Tea") }).changes).toEqual([]);
  });

  it("says whether a call writes to a global", () => {
    const brew = "var cups = 0\npublic func brew(_ tea: Tea) -> Bool { cups += 1; return cups < 3 }\n";
    expect(run({ "/Sources/Tea.swift": TEAS + brew, [FILE]: loopOver("Tea") }).changes).toEqual([]);
  });
});

describe("a throws-assertion in a file of its own", () => {
  const HELPER = "/Tests/Assertions.swift";
  const helper = `import Testing

func mustThrow(_ body: () async throws -> Void) async {
    do {
        try await body()
        Issue.record()
    } catch {}
}

func pay() async throws {}
`;
  const caller = (name: string): string =>
    `import Testing\n\n@Test func ${name}() async {\n    await mustThrow { try await pay() }\n}\n`;

  it("goes, in one group with its callers", () => {
    const { changes } = run({ [HELPER]: helper, [FILE]: caller("pays") });
    expect(changes.map((group) => group.map(({ after }) => after))).toEqual([
      [
        caller("pays").replace("mustThrow", "#expect(throws: (any Error).self)"),
        "import Testing\n\nfunc pay() async throws {}\n",
      ],
    ]);
  });

  it("stays while a file that may not be written calls it", () => {
    const other = "/Tests/Other.swift";
    const { changes } = run(
      { [HELPER]: helper, [FILE]: caller("pays"), [other]: caller("repays") },
      { readOnly: [other] },
    );
    expect(changes.flat().map(({ path }) => path)).toEqual([FILE]);
  });
});
