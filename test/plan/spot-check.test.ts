/** A check of one file skips most of its target, and must still find what a check of the whole project does. */
import { describe, expect, it } from "vitest";
import { migrate } from "../../src/index.js";
import { Sandbox } from "../sandbox.js";

const CHECKED = "Tests/ShopTests/CartTests.swift";
const MANIFEST = `// swift-tools-version:5.9
import PackageDescription
let package = Package(name: "Shop", targets: [.testTarget(name: "ShopTests"), .testTarget(name: "TillTests")])
`;

function suite(name: string, body: string, members = "", base = "XCTestCase"): string {
  return `import XCTest\n\nclass ${name}: ${base} {\n${members}\n    func testIt() {\n${body}\n    }\n}\n`;
}

const PLAIN = "XCTAssertEqual(1 + 1, 2)";
const STAYS = "measure {}";

/** The rules of the findings in the checked file, once both checks have agreed on those. */
async function rulesWith(files: Readonly<Record<string, string>>): Promise<string[]> {
  const box = new Sandbox({
    "Package.swift": MANIFEST,
    "Tests/ShopTests/PriceTests.swift": suite("PriceTests", PLAIN),
    "Tests/ShopTests/SpeedTests.swift": suite("SpeedTests", STAYS),
    "Tests/ShopTests/StockTests.swift": suite("StockTests", PLAIN),
    "Tests/TillTests/TillTests.swift": suite("TillTests", PLAIN),
    ...files,
  });
  const whole = await migrate({ cwd: box.root, mode: "check" });
  const alone = await migrate({ cwd: box.root, mode: "check", paths: [CHECKED] });
  const isChecked = ({ file }: { file: string }): boolean => file === box.path(CHECKED);
  expect(alone.findings).toEqual(whole.findings.filter(isChecked));
  expect(alone.tests).toEqual(whole.tests.filter(isChecked));
  return alone.findings.map(({ rule }) => rule);
}

describe("a check of one file", () => {
  it("finds a test that can move beside one of another file that stays", async () => {
    expect(await rulesWith({ [CHECKED]: suite("CartTests", PLAIN) })).toEqual(["test"]);
  });

  it("follows a helper in another suite", async () => {
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", "OtherTests.weigh()"),
      "Tests/ShopTests/OtherTests.swift": suite(
        "OtherTests",
        PLAIN,
        'static func weigh() { XCTContext.runActivity(named: "a") { _ in _ = XCTOSSignpostMetric.self } }',
      ),
    });
    expect(rules).not.toContain("test");
  });

  it.each([
    ["stays", STAYS, "shared-helper"],
    ["moves", PLAIN, "test"],
  ])("sees that the other user of a helper with no twin %s", async (_, other, rule) => {
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", "%%1"),
      "Tests/ShopTests/Total.swift":
        "import XCTest\n\nprefix operator %%\nprefix func %% (total: Int) { XCTAssertEqual(total, 1) }\n",
      "Tests/ShopTests/OtherTests.swift": suite("OtherTests", `%%1\n${other}`),
    });
    expect(rules).toContain(rule);
  });

  it("sees a test of another file that leaves state behind", async () => {
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", "XCTAssertEqual(visits, 1)"),
      "Tests/ShopTests/Visits.swift": "var visits = 0\n",
      "Tests/ShopTests/OtherTests.swift": suite("OtherTests", "visits += 1"),
    });
    expect(rules).toEqual(["test-order"]);
  });

  it("finds a subclass movable where a sibling keeps the base class", async () => {
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", "verify()", "", "ShopCase"),
      "Tests/ShopTests/ShopCase.swift": `import XCTest\n\nclass ShopCase: XCTestCase {\n    func verify() { ${PLAIN} }\n}\n`,
      "Tests/ShopTests/OtherTests.swift": suite("OtherTests", `verify()\n${STAYS}`, "", "ShopCase"),
    });
    expect(rules).toEqual(["test"]);
  });

  it.each([
    ["a subclass", "CartTests"],
    ["a sibling", "ShopCase"],
  ])("agrees with the whole check where %s that stays has a helper of the same name", async (_, base) => {
    const helper = `${base === "CartTests" ? "override " : ""}func verify() { ${STAYS} }`;
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", "verify()", `func verify() { ${PLAIN} }`, "ShopCase"),
      "Tests/ShopTests/ShopCase.swift": "import XCTest\n\nclass ShopCase: XCTestCase {}\n",
      "Tests/ShopTests/OtherTests.swift": `import XCTest\n\nclass OtherTests: ${base} {\n    ${helper}\n    func testOther() { verify() }\n}\n`,
    });
    expect(rules.includes("test")).toBe(base === "ShopCase");
  });

  it.each([
    ["uses", "weigh()", "shared-helper"],
    ["does not use", PLAIN, "test"],
  ])("minds a base class's helper with no twin only if it %s that", async (_, body, rule) => {
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", body, "", "ShopCase"),
      "Tests/ShopTests/ShopCase.swift": `import XCTest
prefix operator %%
prefix func %% (total: Int) { XCTAssertEqual(total, 1) }
class ShopCase: XCTestCase { func weigh() { %%1 } }
`,
      "Tests/ShopTests/OtherTests.swift": suite("OtherTests", `weigh()\n${STAYS}`, "", "ShopCase"),
    });
    expect(rules).toContain(rule);
  });

  it("sees a test of another target that waits in the same process", async () => {
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", `for _ in 0..<1_000_000 { ${PLAIN} }`),
      "Tests/TillTests/TillTests.swift": suite(
        "TillTests",
        'wait(for: [expectation(description: "a")], timeout: 1)',
      ),
    });
    expect(rules).toContain("serialized");
  });

  it("sees a Swift Testing suite of another target that uses the same state", async () => {
    const use = 'UserDefaults.standard.set(1, forKey: "a")';
    const rules = await rulesWith({
      [CHECKED]: suite("CartTests", use),
      "Tests/TillTests/TillTests.swift": `import Foundation\nimport Testing\n\nstruct TillTests {\n    @Test func rings() { ${use} }\n}\n`,
    });
    expect(rules).toEqual(["shared-state"]);
  });

  it("tells a helper module from the tests, where a package stands in a test folder that no project lists", async () => {
    const box = new Sandbox({
      "Project.swift": 'let project = Project(name: "Shop", targets: [.shop()])\n',
      "Tests/Helpers/Cleaning.swift":
        "import XCTest\npublic extension XCTestCase { func clean() { addTeardownBlock {} } }\n",
      [CHECKED]: `import Helpers\n${suite("CartTests", "clean()")}`,
      "Tests/Samples/One/Package.swift": MANIFEST.replace(', .testTarget(name: "TillTests")', ""),
      "Tests/Samples/One/Tests/ShopTests/SampleTests.swift": suite("SampleTests", PLAIN),
    });
    for (const [mode, path] of [
      ["check", "."],
      ["check", CHECKED],
      ["dry-run", "Tests/ShopTests"],
    ] as const) {
      const { tests } = await migrate({ cwd: box.root, mode, paths: [path] });
      expect(tests.find(({ suite }) => suite === "CartTests")?.keptBy, path).toBe("lifecycle");
    }
  });

  it("knows that such a suite can take turns, where both targets use one library that asserts", async () => {
    const use = 'UserDefaults.standard.set(1, forKey: "a")';
    const rules = await rulesWith({
      "Package.swift": MANIFEST.replace("targets: [", 'targets: [.target(name: "Support"), ').replaceAll(
        'Tests")',
        'Tests", dependencies: ["Support"])',
      ),
      "Sources/Support/Checks.swift": `import XCTest\npublic func check() { ${PLAIN} }\n`,
      [CHECKED]: `import Support\n${suite("CartTests", use)}`,
      "Tests/TillTests/TillTests.swift": `import Foundation\nimport Support\nimport Testing\n\nstruct TillTests {\n    @Test func rings() { ${use} }\n}\n`,
    });
    expect(rules).toContain("test");
  });
});
