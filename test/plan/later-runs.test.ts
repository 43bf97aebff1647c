/** A later run builds on what an earlier one wrote. */
import { describe, expect, it } from "vitest";
import type { MigrateOptions } from "../../src/index.js";
import { inPackage, migrated, type Migrated, type Texts } from "../migrated.js";
import { migratedTarget } from "../target.js";

const KEEP = "// xctest-migrate:keep";

/** Moves `A`, and then `B`, which stands in the file `1.swift`. */
function inTwoRuns(helpers: string, first: string, second: string): Promise<Migrated> {
  return afterChange([
    `class A: XCTestCase { func testA() { ${first} } }`,
    `${KEEP}\nclass B: XCTestCase { func testB() { ${second} } }`,
    helpers,
  ]);
}

const HELPERS = `extension XCTestCase {
  func plain() { XCTAssertTrue(Till().isOpen) }
  func track() { addTeardownBlock { Till().close() } }
  func watch() { deliver("tea") { [weak self] _ in self?.plain() } }
}`;

it.each([
  ["state", "track()", "let teardownBlocks = TeardownBlocks()"],
  ["an object", "watch()", "class B: SuiteHelpers"],
])("a suite has %s if the helpers' protocol already asks for it", async (_, call, code) => {
  const { files } = await inTwoRuns(HELPERS, call, "plain()");
  expect(files["Tests/MarketTests/1.swift"]).toContain(code);
});

it.each(["track()", "watch()"])(
  "%s stays where the helpers' protocol does not ask for enough",
  async (call) => {
    const { tests } = await inTwoRuns(HELPERS, "plain()", call);
    expect(tests.map(({ keptBy }) => keptBy)).toEqual(["shared-helper"]);
  },
);

/** Migrates `code`, changes the result as its owner might, and migrates that without its keep comments. */
async function afterChange(
  code: readonly string[],
  change = (texts: Texts) => texts,
  options?: MigrateOptions,
) {
  const { files } = await migratedTarget(code);
  const freed = Object.entries(files).map(([path, text]) => [path, text.replace(KEEP, "")] as const);
  return migrated(change(Object.fromEntries(freed)), options);
}

function replacing(path: string, before: string, after: string) {
  return (texts: Texts): Texts => ({ ...texts, [path]: texts[path]?.replace(before, after) ?? "" });
}

const [FIRST, SECOND] = ["Tests/MarketTests/0.swift", "Tests/MarketTests/1.swift"];

describe("the half of a base class", () => {
  const CODE = [
    "class Base: XCTestCase {\n  func check() { XCTAssertTrue(Till().isOpen) }\n}\nclass A: Base { func testA() { check() } }",
    `${KEEP}\nclass B: Base {\n  func testB() { check() }\n}`,
  ];
  const OUTGROWING = [
    [
      "a helper",
      (texts: Texts) =>
        replacing(
          SECOND,
          "check()",
          "fresh()",
        )(replacing(FIRST, "func check", "func fresh() {}\nfunc check")(texts)),
    ],
    ["a set-up", replacing(SECOND, "func testB", "override func setUp() { Till().ring() }\nfunc testB")],
    ["a tear-down", replacing(SECOND, "func testB", "override func tearDown() { check() }\nfunc testB")],
    [
      "a class-level set-up",
      replacing(SECOND, "func testB", "override class func setUp() { Till().ring() }\nfunc testB"),
    ],
    ["a teardown block", replacing(SECOND, "check()", "for _ in 1...2 { addTeardownBlock {} }")],
  ] as const;

  it("serves a later subclass, also from outside the paths", async () => {
    const { files } = await afterChange(CODE, undefined, { paths: [SECOND] });
    expect(files[SECOND]).toContain("class B: BaseSuite {");
  });

  it.each(OUTGROWING)("is not used where it lacks %s", async (_, change) => {
    expect((await afterChange(CODE, change)).files[SECOND]).toContain("class B: Base {");
    const { tests } = await afterChange(CODE, change, { paths: [SECOND] });
    expect(tests.map(({ keptBy }) => keptBy)).toEqual(["outside-paths"]);
  });
});

describe("the copy of a mock", () => {
  const CODE = [
    `class Mock: Clerk {
  func greet(_ name: String) { XCTFail(name) }
  func check(line: UInt = #line) { XCTFail("checked", line: line) }
}
class A: XCTestCase { func testA() { visit(Mock(), as: "Ann") } }`,
    `${KEEP}\nclass B: XCTestCase { func testB() { Mock().check() } }`,
  ];

  it("gains what a later test needs", async () => {
    const { files } = await afterChange(CODE);
    expect(files[FIRST]).toMatch(/class Mock: Clerk \{\n.*\n\n {2}func check\(sourceLocation.*\n\}/);
    expect(files[FIRST]).not.toContain("XCT");
  });

  it("keeps that test where it has gone to another file", async () => {
    const { tests } = await afterChange(CODE, (texts) => {
      const copy = /class MockForTesting[^]*?\n\}/.exec(texts[FIRST] ?? "")?.[0] ?? "";
      return {
        ...replacing(FIRST, copy, "")(texts),
        "Tests/MarketTests/Copy.swift": `import Testing\n${copy}`,
      };
    });
    expect(tests.map(({ keptBy }) => keptBy)).toEqual(["shared-helper"]);
  });
});

it("a twin on a type with witnesses is not taken for one of them", async () => {
  const { findings } = await migratedTarget(`class Mock: NSObject {
  func assertOpen(line: UInt = #line) { XCTFail("open", line: line) }
}
class A: XCTestCase { func testA() { Mock().assertOpen() } }
${KEEP}
class B: XCTestCase { func testB() { Mock().assertOpen() } }`).then(({ files }) => migrated(files));
  expect(findings.map(({ rule }) => rule)).toEqual(["keep-comment"]);
});

it("a helper goes at once where only other replaced helpers call it", async () => {
  const { files } = await afterChange(
    [
      `func assertInner() { XCTFail("inner") }
func assertOuter() { assertInner() }
class A: XCTestCase { func testA() { assertOuter() } }
class C: XCTestCase { func testSpeed() { measure {} } }`,
      `${KEEP}\nclass B: XCTestCase {\n  func testB() { assertInner() }\n  func testC() { assertOuter() }\n}`,
    ],
    replacing(SECOND, "func testC() { assertOuter() }", ""),
  );
  expect(files[FIRST]).not.toContain("func assert");
});

it.each([
  ["a moved test", "import Testing\nstruct A { @Test func settle() {} }"],
  ["a helper that the call cannot be to", "struct Clock { func settle() {} }"],
])("%s does not hide a library's function of its name", async (_, code) => {
  const library =
    "public struct Bank { public func settle() { precondition(Thread.isMainThread) } }\npublic let banks = [Bank()]";
  const { tests } = await migrated(
    inPackage({
      "Sources/Market/Bank.swift": library,
      [FIRST]: code,
      [SECOND]: "import XCTest\nimport Market\nclass B: XCTestCase { func testB() { banks[0].settle() } }",
    }),
  );
  expect(tests.map(({ keptBy }) => keptBy)).toEqual(["main-thread"]);
});

it("the override that kept an inherited test running moves with that test, and loses its comment", async () => {
  const { files, summary } = await afterChange([
    `class Base: XCTestCase {\n  override func tearDown() { Till().close() }\n\n  ${KEEP}\n  func testA() {}\n}`,
    "class B: Base {\n  func testB() {}\n}",
  ]);
  expect(summary.kept).toBe(0);
  expect(files[SECOND]).toContain("class B: Base {\n  @Test override func testA() { super.testA() }\n");
});

it("a helper that only dead code in a moving class calls gets no twin for a later run to clear", async () => {
  const { files } = await migratedTarget(`func assertIdle() { XCTFail("idle") }
class A: XCTestCase { func testA() {}\nfunc unused() { assertIdle() } }
class B: XCTestCase { func testB() { measure {} } }`);
  expect(files[FIRST]).toContain('func assertIdle() { Issue.record("idle") }');
  expect((await migrated(files)).files).toEqual(files);
});

describe("the turn of the support file", () => {
  const SUPPORT = "Tests/MarketTests/TestingSupport.swift";
  const CODE = [
    "var rings = 0\nclass A: XCTestCase { func testA() { rings += 1 } }",
    `${KEEP}\nclass B: XCTestCase {\n  override class func tearDown() { rings = 0 }\n  func testB() { rings += 1 }\n}`,
  ];

  it("has only the members that are used, and gains those that a later run needs", async () => {
    expect((await migratedTarget(CODE)).files[SUPPORT]).not.toMatch(/OfSuite|issues|in line/);
    const reformatted = replacing(SUPPORT, "line.suspend(); ", "line.suspend()\n");
    const atOnce = await migratedTarget(CODE.map((text) => text.replace(KEEP, "")));
    expect((await afterChange(CODE, reformatted)).files[SUPPORT]).toBe(atOnce.files[SUPPORT]);
    expect(atOnce.files[SUPPORT]).toContain("let isLastOfSuite");
  });

  it.each([
    ["name-taken", replacing(SUPPORT, "500_000", "900_000"), undefined],
    ["outside-paths", undefined, { paths: [FIRST, SECOND] }],
  ])("keeps a test for %s where it cannot be written again", async (reason, change, options) => {
    const { tests } = await afterChange(CODE, change, options);
    expect(tests.map(({ keptBy }) => keptBy)).toEqual([reason]);
  });
});
