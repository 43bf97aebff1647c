/** What Quick's specs mean for the files and the tests around them. */
import { expect, it } from "vitest";
import { migrate, type MigrateOptions } from "../../src/index.js";
import { CART, Sandbox, SHOP, type Files } from "../sandbox.js";
import { CART_TESTS, sampleProject } from "../xcode/sample-project.js";

const SPEC = "Tests/ShopTests/CartSpec.swift";
const ADDS = 'describe("a cart") {\nit("adds") { XCTAssertEqual(1 + 1, 2) }\n}';

function spec(body: string, name = "CartSpec"): string {
  return `import Quick\n\nclass ${name}: QuickSpec {\noverride class func spec() {\n${body}\n}\n}\n`;
}

async function run(files: Files, options: MigrateOptions = {}) {
  const sandbox = new Sandbox({ ...SHOP, ...files });
  const migration = await migrate({ cwd: sandbox.root, mode: "dry-run", ...options });
  const changed = new Map(migration.changes.map(({ path, after }) => [sandbox.relative(path), after]));
  const decisions = Object.fromEntries(migration.tests.map(({ name, keptBy }) => [name, keptBy ?? "moved"]));
  return { ...migration, changed, decisions };
}

it("records an example under Quick's name and at its own line, also beside an XCTest class", async () => {
  const plain = "class A: XCTestCase {\nfunc testPlain() { measure {} }\n}\n";
  const { tests, findings } = await run(
    { [SPEC]: spec(`beforeEach { print(1) }\n${ADDS}`) + plain },
    { mode: "check" },
  );
  expect(tests.find(({ suite }) => suite === "CartSpec")).toMatchObject({
    name: "a cart, adds",
    line: 7,
    movedTo: { suitePath: ["CartSpec", "ACart"], name: "adds()", displayName: "adds" },
  });
  expect(tests.find(({ suite }) => suite === "A")?.line).toBe(12);
  expect(findings.filter(({ file, kind }) => file.endsWith(SPEC) && kind !== "note")).toMatchObject([
    { kind: "movable", line: 7, subject: "CartSpec.a cart, adds" },
    { kind: "kept", line: 12 },
  ]);
});

it.each([
  spec('fcontext("x") {}', "Other"),
  spec("beforeSuite { print(1) }", "Other"),
  "import Quick\nclass All: QuickConfiguration { override class func configure(_ c: QCKConfiguration) { c.beforeEach { reset() } } }",
])("keeps every spec for what another file does to them all (%#)", async (other) => {
  const { decisions } = await run({ [SPEC]: spec(ADDS), "Tests/ShopTests/Other.swift": other });
  expect(decisions).toEqual({ "a cart, adds": "quick-global", testAdds: "moved" });
});

it("leaves shared examples where another spec needs them", async () => {
  const { changed } = await run({
    [SPEC]: spec(`sharedExamples("x") { it("y") {} }\n${ADDS}`),
    "Tests/ShopTests/Other.swift": spec('itBehavesLike("x")', "Other"),
  });
  expect(changed.get(SPEC)).toMatch(
    /class CartSpec: QuickSpec[^]*sharedExamples\("x"\)[^]*struct CartSpecSuite/,
  );
});

it.each([
  ["", "moved"],
  ['it("is timed") { _ = #function }', "other-runner"],
])("with QCKMain and %j, the other tests are %s", async (more, decision) => {
  const main = "import Quick\nQCKMain([CartSpec.self, Removed.self])";
  const { decisions, changed } = await run({
    [SPEC]: spec(`${ADDS}\n${more}`),
    "Tests/LinuxMain.swift": main,
  });
  expect(decisions).toMatchObject({ "a cart, adds": decision, testAdds: decision });
  expect(changed.has("Tests/LinuxMain.swift")).toBe(decision === "moved");
});

it.each([
  "swift test --filter 'CartSpec/a cart'",
  "xcodebuild '-only-testing:ShopTests/CartSpec/a cart, adds'",
])("keeps an example for %s", async (script) => {
  expect((await run({ [SPEC]: spec(ADDS), "ci.sh": script })).decisions["a cart, adds"]).toBe("test-filter");
});

it.each(["a cart, adds()", "a_cart__adds()"])("lets a plan's entry %s follow its example", async (name) => {
  const plan = { testTargets: [{ skippedTests: [`CartSpec/${name}`], target: { name: "Unit Tests" } }] };
  const { sandbox } = sampleProject({ [CART_TESTS]: spec(ADDS), "App.xctestplan": JSON.stringify(plan) });
  await migrate({ cwd: sandbox.root });
  expect(JSON.parse(sandbox.read("App.xctestplan")).testTargets[0].skippedTests).toEqual({
    suites: [{ name: "CartSpec", suites: [{ name: "ACart", testFunctions: ["adds()"] }] }],
  });
});

it("keeps a spec for a plan's entry that may be a computed name", async () => {
  const plan = { testTargets: [{ skippedTests: ["CartSpec/adds 2()"], target: { name: "Unit Tests" } }] };
  const text = spec('for n in [1, 2] { it("adds \\(n)") {} }');
  const { sandbox } = sampleProject({ [CART_TESTS]: text, "App.xctestplan": JSON.stringify(plan) });
  const { tests } = await migrate({ cwd: sandbox.root, mode: "dry-run" });
  expect(tests.find(({ isExample }) => isExample)?.keptBy).toBe("test-plan");
});

it.each([
  ["\uFEFF", "\r\n"],
  ["", "\r"],
])("gives the same result with the mark %j and the line end %j", async (mark, end) => {
  const text = spec(`var total = 0\nbeforeEach { total = 1 }\n${ADDS.replace("1 + 1", "total + 1")}`);
  const clean = (await run({ [SPEC]: text })).changed.get(SPEC) ?? "";
  expect((await run({ [SPEC]: mark + text.replaceAll("\n", end) })).changed.get(SPEC)).toBe(
    mark + clean.replaceAll("\n", end),
  );
});

it("reads the members of a spec from before Quick 7, whose spec() belongs to an instance", async () => {
  const text = spec('it("adds") { XCTAssertEqual(self.total(), 2) }').replace(
    "override class",
    "func total() -> Int { 2 }\noverride",
  );
  expect((await run({ [CART]: text })).changed.get(CART)).toMatch(
    /func total\(\)[^]*#expect\((?:self\.)?total\(\) == 2\)/,
  );
});

it("makes a class of a suite whose init hands a property to Nimble", async () => {
  const body =
    'var total = 0\nbeforeEach { total = 1\nexpect(total).to(own()) }\nit("adds") { XCTAssertEqual(total, 1) }';
  const { changed } = await run({ [SPEC]: `import Nimble\n${spec(body)}` }, { safeHelpers: ["Nimble"] });
  expect(changed.get(SPEC)).toMatch(/final class CartSpec \{[^]*expect\(self\.total\)/);
});

it("leaves a configuration's shared examples as they are while a spec may still run them", async () => {
  const shared = `import Quick
import XCTest

class Shared: QuickConfiguration {
override class func configure(_ configuration: QCKConfiguration) {
sharedExamples("a cart") { it("is empty") { XCTAssertEqual(0, 0) } }
}
}
`;
  const { changed } = await run({
    [SPEC]: spec(`${ADDS}\nitBehavesLike("a cart")`),
    "Tests/ShopTests/Shared.swift": shared,
  });
  expect(changed.get(SPEC)).toContain("@Test");
  expect(changed.has("Tests/ShopTests/Shared.swift")).toBe(false);
});
