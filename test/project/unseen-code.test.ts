/** Code that the tool cannot read may assert, so a test that needs it stays. */
import { describe, expect, it } from "vitest";
import { migrate, migrateText, type MigrateOptions } from "../../src/index.js";
import { objectiveCHelpers } from "../../src/workspace/xcode/objective-c.js";
import { CART, manifest, Sandbox, SHOP, suite, type Files } from "../sandbox.js";

async function decisionIn(files: Files, options: MigrateOptions = {}) {
  const { tests } = await migrate({
    cwd: new Sandbox({ ...SHOP, ...files }).root,
    mode: "dry-run",
    ...options,
  });
  return tests.map(({ keptBy }) => keptBy ?? "moved").join();
}

describe("Objective-C", () => {
  const namesIn = (...texts: string[]) =>
    objectiveCHelpers(texts.map((text) => ({ path: "A.m", text }))).sort();

  it.each([
    [
      ["RequireTotal"],
      'void RequireTotal(int n) { if (n < 0) XCTFail(@"}"); }\nint Sum(void) { return 1; /* XCTFail */ }',
    ],
    [["Outer"], "static void Inner(void) { XCTFail(); }\nvoid Outer(void) { Inner(); }"],
    [["Outer"], "#define CHECK(x) \\\n XCTAssertTrue(x)\nvoid Outer(void) { CHECK(1); }"],
    [
      ["Spy", "verify", "verifyWith", "verifyWithUser"],
      "@implementation Spy\n- (void)verifyWithUser:(User *)user { XCTFail(); }\n- (int)count { return 1; }\n@end",
    ],
    [["make", "makeURL"], "@implementation XCTestCase (A)\n- (id)makeURL:(NSURL *)url { return url; }\n@end"],
    [["Check", "demand"], "void Check(int n) NS_SWIFT_NAME(demand(_:));\nvoid Check(int n) { XCTFail(); }"],
    [
      [],
      "@interface A : XCTestCase\n@end\n@implementation A\n- (void)testA { [self run]; }\n- (void)run { XCTFail(); }\n@end",
    ],
  ])("gives %j for %j", (names, text) => {
    expect(namesIn(text)).toEqual(names);
  });

  it("follows a call into another file", () => {
    expect(namesIn("void Outer(void) { Inner(); }", "void Inner(void) { XCTFail(); }")).toEqual([
      "Inner",
      "Outer",
    ]);
  });

  it("keeps a caller, and no other test", async () => {
    const files = {
      "Sources/Checks/A.m": "int Total(void) { XCTFail(); return 0; }",
      "Tests/ShopTests/Other.swift": suite("Other", "XCTAssertEqual(Total(), 0)"),
    };
    expect(await decisionIn(files)).toBe("moved,xctest-only-helper");
  });
});

describe("a function that is declared nowhere", () => {
  it.each([
    ["logIn()", false],
    ["try await self.logIn { }", false],
    ["Robot().checkTotal(3)", false],
    ["let total = checkedTotal(file: #file, line: #line)", false],
    ["XCTAssertEqual(sum(1, 2), 3)", true],
    ["let rows = items.map { Row($0) }", true],
    ["let total = 1; Verify(total)", false],
    ['cart.add("tea"); free(nil); perror("a"); NSLog("a")', true],
  ])("in a text with no target: %s moves is %s", async (body, moves) => {
    const { text } = await migrateText(suite("A", body).replace("testAdds()", "testAdds() async throws"));
    expect(text.includes("@Test")).toBe(moves);
  });

  it.each(["init() { self.init(id: 1) }", 'var total: Int { self.integer(forKey: "a") }'])(
    "is no helper in %s",
    async (member) => {
      const { text } = await migrateText(`${suite("A", "_ = Row().total")}\nextension Row { ${member} }`);
      expect(text).toContain("@Test");
    },
  );

  it.each([
    ["moved", "", "@testable import App"],
    ["xctest-only-helper", "", "import Matchers"],
    ["xctest-only-helper", ', plugins: ["Generate"]', ""],
  ])("is %s with %j and %j", async (decision, plugins, line) => {
    const files = {
      "Package.swift": manifest(`.testTarget(name: "ShopTests"${plugins})`),
      [CART]: `${line}\n${suite("A", "logIn()")}`,
    };
    expect(await decisionIn(files)).toBe(decision);
  });

  it.each([
    ["moved", "import Atomics", "Atomics", "logIn()"],
    ["xctest-only-helper", "", "Atomics", "logIn()"],
    ["xctest-only-helper", "import ShopMocks", "ShopMocks", "logIn()"],
    ["moved", "", "Atomics", "class Spy { func expectRead() {} }; made(Spy()).expectRead()"],
    ["xctest-only-helper", "", "Atomics", "made().expectRead()"],
  ])(
    "is %s where the library has %j, and the test imports %s for %s",
    async (decision, line, module, body) => {
      const files = {
        "Sources/Shop/Imports.swift": line,
        [CART]: `import Shop\nimport ${module}\n${suite("A", body)}`,
      };
      expect(await decisionIn(files)).toBe(decision);
    },
  );

  it.each([
    ["moved", "func load() { fetch().whenDone { } }"],
    ["xctest-only-helper", ""],
  ])("is %s in an extension where the library has %j", async (decision, code) => {
    const extension = "extension Future { func logged() { whenDone { } } }";
    const files = {
      "Sources/Shop/Load.swift": code,
      [CART]: `import Shop\nimport Logs\n${suite("A", "Future().logged()")}\n${extension}`,
    };
    expect(await decisionIn(files)).toBe(decision);
  });
});

describe("the version of a library", () => {
  const asking = (requirement: string): Files => ({
    "Package.swift": manifest(
      '.testTarget(name: "ShopTests")',
      "5.9",
      `, dependencies: [.package(url: "https://example.com/Nimble.git", ${requirement})]`,
    ),
  });
  const pinned = (version: string): Files => ({
    "Package.resolved": JSON.stringify({ pins: [{ identity: "nimble", state: { version } }] }),
  });

  it.each([
    [false, {}],
    [false, asking('exact: "12.0.0"')],
    [false, asking('from: "12.0.0"')],
    [false, asking('.upToNextMinor(from: "13.4.0")')],
    [false, asking('"13.0.0"..<"13.5.0"')],
    [false, asking('branch: "13.5.0"')],
    [false, { ...asking('from: "13.0.0"'), ...pinned("13.1.0") }],
    [false, { ...asking('from: "12.0.0"'), ...pinned("13.7.0") }],
    [false, { "Podfile.lock": "PODS:\n  - Nimble (12.3.0)\n" }],
    [true, asking('from: "13.0.0"')],
    [true, pinned("13.5.0")],
    [true, { "Podfile.lock": "PODS:\n  - Nimble (13.7.1):\n    - Cwl (~> 2.2.0)\n" }],
    [true, { "Cartfile.resolved": 'github "Quick/Nimble" "v13.7.1"\n' }],
  ] as [boolean, Files][])("lets a test move: %s with %j", async (moves, files) => {
    const test = { [CART]: `import Nimble\n${suite("A", "expect(1).to(beFresh())")}` };
    expect(await decisionIn({ ...files, ...test })).toBe(moves ? "moved" : "xctest-only-helper");
  });
});

it.each(["<<<<<<< HEAD\n=======\n>>>>>>> b\n", "struct Cart {", Buffer.from("// é", "latin1")])(
  "code under test that cannot be read is an error, and keeps the tests that import it (%#)",
  async (text) => {
    const sandbox = new Sandbox({
      ...SHOP,
      "Sources/Shop/Cart.swift": text,
      [CART]: `import Shop\n${suite("A")}`,
    });
    const { findings } = await migrate({ cwd: sandbox.root, paths: ["Tests"], mode: "dry-run" });
    expect(findings).toMatchObject([
      { kind: "error", file: sandbox.path("Sources/Shop/Cart.swift") },
      { kind: "kept", rule: "unreadable-file" },
    ]);
  },
);
