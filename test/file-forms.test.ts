/** However a file is saved, it gets the same migration, saved the same way. Bad files are in `cli/command.test.ts`. */
import { describe, expect, it } from "vitest";
import { NESTING_LIMIT } from "../src/syntax/lexer.js";
import { CASES, idiomOptions, isBuilt, LIBRARY } from "./fixtures/cases.js";
import { inPackage, migrated, SUPPORT_FILE, TEST_FILE, type Texts } from "./migrated.js";
import { suite } from "./sandbox.js";

function bundle(isIdiom: boolean): Texts {
  const cases = CASES.filter((fixture) => fixture.isIdiom === isIdiom && isBuilt(fixture));
  return Object.fromEntries(
    cases.map(({ folder, name, input = "" }) => [`Tests/MarketTests/${folder}-${name}.swift`, input]),
  );
}

function mapped(files: Texts, change: (text: string) => string): Texts {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text)]));
}

/** A line of the aligned case that hangs under a bracket keeps the spaces that follow its statement's indentation. */
const indentedWith = (unit: string) => (text: string) => {
  const isAligned = text.includes("AlignedTests");
  let depth = 0;
  return text.replace(/^(?: {4})+/gm, (spaces) => {
    const levels = spaces.length / 4;
    if (!isAligned || levels <= depth + 1) depth = levels;
    return unit.repeat(depth) + spaces.slice(4 * depth);
  });
};

const withCRLF = (text: string): string => text.replaceAll("\n", "\r\n");

const FORMS = {
  CRLF: withCRLF,
  "lone carriage returns": (text: string) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text: string) => `\uFEFF${text}`,
  tabs: indentedWith("\t"),
  "two-space indents": indentedWith("  "),
  "no last newline": (text: string) => text.trimEnd(),
  // As long in UTF-16 units as what they replace, so that no line wraps anew.
  "accents and emoji": (text: string) =>
    text
      .replaceAll('"tea"', '"é🍵"')
      .replaceAll("// The ", "// Thè ")
      .replace(/\bdelivered\b/g, "dëlivered"),
};

describe.each([
  { name: "the rules' cases", tests: bundle(false), options: {} },
  { name: "the rules' cases for a new Swift", tests: bundle(false), options: { swiftVersion: "6.3" } },
  { name: "the idioms' cases", tests: bundle(true), options: idiomOptions() },
])("$name", ({ tests, options }) => {
  async function migratedTests(files: Texts): Promise<Texts> {
    const after = (await migrated(inPackage({ ...LIBRARY, ...files }), options)).files;
    return Object.fromEntries(Object.keys(files).map((path) => [path, after[path] ?? ""]));
  }
  let usual: Promise<Texts> | undefined;
  const expected = (): Promise<Texts> => (usual ??= migratedTests(tests));

  it.each(Object.entries(FORMS))("with %s", async (_, inForm) => {
    expect(await expected()).not.toEqual(tests);
    expect(await migratedTests(mapped(tests, inForm))).toEqual(mapped(await expected(), inForm));
  });

  it.each([[["\n", "\r\n"]], [["\r", "\n", "\r\n"]]])("with the mixed line ends %j", async (ends) => {
    const mixed = mapped(tests, (text) =>
      text.replace(/(.*)\n/g, (_, line) => line + ends[line.length % ends.length]),
    );
    const after = await migratedTests(mixed);
    expect(mapped(after, (text) => text.replace(/\r\n?/g, "\n"))).toEqual(await expected());
  });
});

it("keeps each line's own end where they are mixed", async () => {
  const before =
    "import XCTest\r\n\nclass A: XCTestCase {\n    func testB() {\r\n        XCTAssert(c)\n    }\r\n}\n";
  expect((await migrated(inPackage({ [TEST_FILE]: before }))).files[TEST_FILE]).toBe(
    "import Testing\r\n\nstruct A {\n    @Test func b() {\r\n        #expect(c)\n    }\r\n}\n",
  );
});

it("keeps a lone carriage return among other line ends, and gives it to the lines added after it", async () => {
  const before =
    "import XCTest\r\rclass A: XCTestCase {\n    // Why\r    func testB() {\r\n        XCTAssert(c, Date())\r    }\n}\n";
  const { files } = await migrated(inPackage({ [TEST_FILE]: before }));
  expect(files[TEST_FILE]).toBe(
    'import Foundation\rimport Testing\r\rstruct A {\n    // Why\r    @Test func b() {\r\n        #expect(c, "\\(Date())")\r    }\n}\n',
  );
});

it.each([
  ["a kept test", suite("A", "measure {}"), 5],
  ["a syntax error", suite("A", "XCTAssert(c]"), 5],
])("counts a lone carriage return as a line, as the compiler does, for %s", async (_, text, line) => {
  const { findings } = await migrated(inPackage({ [TEST_FILE]: text.replaceAll("\n", "\r") }));
  expect(findings).toMatchObject([{ line }]);
});

it.each(["CRLF", "tabs", "two-space indents"] as const)(
  "writes the support file with %s too",
  async (form) => {
    const waiting = suite(
      "A",
      'let done = expectation(description: "")\n        later { done.fulfill() }\n        wait(for: [done], timeout: 1)',
    );
    const supportFor = async (text: string): Promise<string> => {
      const { files } = await migrated(inPackage({ [TEST_FILE]: text }));
      return Object.entries(files).find(([path]) => SUPPORT_FILE.test(path))?.[1] ?? "";
    };
    const usual = await supportFor(waiting);
    expect(usual).toContain("func confirmation");
    expect(await supportFor(FORMS[form](waiting))).toBe(FORMS[form](usual));
  },
);

it("takes accents, emoji and spaces in paths and in the names of tests", async () => {
  const path = "Tests/MarketTests/Café 🛒/Crème Tests.swift";
  const { files } = await migrated(
    inPackage({ [path]: suite("CrèmeTests").replace("testAdds", "testÉclair🥐") }),
  );
  expect(files[path]).toContain("struct CrèmeTests {\n    @Test func éclair🥐() {");
});

it.each([
  ["parentheses", (depth: number) => `XCTAssertTrue(${"(".repeat(depth)}a${")".repeat(depth)})`],
  ["closures", (depth: number) => `${"each { ".repeat(depth)}XCTAssertTrue(a)${" }".repeat(depth)}`],
  ["interpolations", (depth: number) => `XCTFail(${'"\\('.repeat(depth)}a${')"'.repeat(depth)})`],
])("moves %s that nest just short of the limit, and names those past it", async (_, body) => {
  const at = (depth: number) => migrated(inPackage({ [TEST_FILE]: suite("A", body(depth)) }));
  expect((await at(NESTING_LIMIT - 5)).summary).toMatchObject({ moved: 1 });
  const tooDeep = await at(NESTING_LIMIT + 1);
  expect(tooDeep.report).toMatch(new RegExp(`error: .*${NESTING_LIMIT}`));
  expect(tooDeep.summary.filesChanged).toBe(0);
});
