/** What earlier runs wrote under a second name takes the first, once the XCTest original is gone. */
import { describe, expect, it } from "vitest";
import type { MigrateOptions } from "../../src/index.js";
import { migrated, type Migrated, type Texts } from "../migrated.js";
import { migratedTarget } from "../target.js";

const KEEP = "// xctest-migrate:keep for now\n";
const [FIRST, SECOND] = ["Tests/MarketTests/0.swift", "Tests/MarketTests/1.swift"];

interface Steps {
  readonly change?: (text: string) => string;
  readonly added?: Texts;
  readonly options?: MigrateOptions;
}

/** Migrates `code`, and then again without its keep comments. `change` is what its owner did to the first file between. */
async function inTwoRuns(code: string | readonly string[], steps: Steps = {}): Promise<Migrated> {
  const { change = (text) => text, added, options } = steps;
  const { files } = await migratedTarget(code);
  const freed = Object.entries(files).map(
    ([path, text]) => [path, (path === FIRST ? change(text) : text).replaceAll(KEEP, "")] as const,
  );
  return migrated({ ...Object.fromEntries(freed), ...added }, options);
}

function split(members: string, first = "", second = "", rest = ""): string {
  return `final class A: XCTestCase {\n${members}\nfunc testFirst() { ${first} }\n${KEEP}func testSecond() { ${second} }\n${rest}}`;
}

function notesOf({ findings }: Migrated): string[] {
  return findings.filter(({ rule }) => rule === "join-halves").map(({ message }) => message);
}

const CHECK = "func check() { XCTAssertTrue(Till().isOpen) }";
const TEAR_DOWN = "let till = Till()\noverride func tearDown() { XCTAssertTrue(till.isOpen) }";

describe("the halves of a class", () => {
  it("become one suite, with each shared member once", async () => {
    const { files, tests } = await inTwoRuns(split(CHECK, "check()", "check()"));
    expect(files[FIRST]).not.toContain("ASuite");
    expect(files[FIRST]?.match(/func \w+/g)).toEqual(["func check", "func second", "func first"]);
    expect(tests.map(({ movedTo }) => movedTo?.suitePath)).toEqual([["A"]]);
  });

  it("stay two, and not three, while a test is kept", async () => {
    const { files, tests } = await inTwoRuns(split("", "", "", "func testSpeed() { measure {} }\n"));
    expect(files[FIRST]?.match(/ASuite\w*/g)).toEqual(["ASuite"]);
    expect(tests.map(({ movedTo }) => movedTo?.suitePath)).toEqual([["ASuite"], undefined]);
  });

  it("lose their deferred tear-down where the last run writes the trait", async () => {
    const { files } = await inTwoRuns(split(TEAR_DOWN, "till.ring()", "till.ring()"), {
      options: { swiftVersion: "6.1" },
    });
    expect(files[FIRST]).toMatch(/\.tearsDown\)\nfinal class A /);
    expect(files[FIRST]).not.toMatch(/defer|ASuite/);
  });

  it("keep the name of a test that would hide what the other half calls", async () => {
    const code = `func second() {}\n${split("", "second()")}`;
    expect((await inTwoRuns(code)).files[FIRST]).toMatch(/struct A \{[^]*func testSecond[^]*func first/);
  });

  const inHalf = (before: string, after: string) => (text: string) =>
    text.replace(/ASuite[^]*/, (half) => half.replace(before, after));

  it.each<[string, string, Steps]>([
    ["check is not the same in both", CHECK, { change: inHalf("#expect(", "#expect(!") }],
    ["their set-up or tear-down differs", `${CHECK}\n${TEAR_DOWN}`, { change: inHalf("(till.", "(!till.") }],
    [
      "their attributes or base classes differ",
      CHECK,
      { change: (text) => text.replace("struct", "@Suite(.disabled()) struct") },
    ],
    [
      "only one of them has the comment // Why",
      CHECK,
      { change: inHalf("func check", "// Why\nfunc check") },
    ],
    ["its name cannot change in 0.swift", CHECK, { change: (text) => `${text}let name = "ASuite"\n` }],
    [
      "it would change what test.sh selects or skips",
      CHECK,
      { added: { "test.sh": "swift test --skip ASuite\n" } },
    ],
  ])("stay apart where %s", async (reason, members, steps) => {
    const result = await inTwoRuns(split(members, "check()", "check()"), steps);
    expect(notesOf(result)).toEqual([`ASuite does not become A, because ${reason}`]);
    expect(result.files[FIRST]).toContain("ASuite {");
    expect(result.summary.kept).toBe(0);
  });
});

describe("a second name", () => {
  const tests = (call: string, base = "XCTestCase"): string[] => [
    `class A: ${base} { func testA() { ${call} } }`,
    `${KEEP}class B: ${base} { func testB() { ${call} } }`,
  ];
  const MOCK = "class Mock: Clerk { func greet(_ name: String) { XCTFail(name) } }";

  it.each([
    ["a base class", tests("check()", "Base"), `class Base: XCTestCase { ${CHECK} }`, "class A: Base {"],
    ["a copy", tests('visit(Mock(), as: "Ann")'), MOCK, "visit(Mock(),"],
    ["a twin", tests("check()"), CHECK, "{ check() }"],
  ])("goes from %s with the original", async (_, users, shared, expected) => {
    const { files } = await inTwoRuns([...users, shared]);
    expect(files[FIRST]).toContain(expected);
    expect(Object.values(files).join()).not.toMatch(/BaseSuite|ForTesting/);
  });

  it("stays where a file that uses it is outside the paths", async () => {
    const result = await inTwoRuns([...tests("check()"), CHECK], {
      options: { paths: [SECOND, "Tests/MarketTests/2.swift"] },
    });
    expect(result.files[SECOND]).toContain("checkForTesting()");
    expect(notesOf(result)).toEqual([
      "checkForTesting does not become check, because its name cannot change in 0.swift",
    ]);
  });
});
