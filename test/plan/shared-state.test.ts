import { describe, expect, it } from "vitest";
import type { MigrateOptions } from "../../src/index.js";
import { migrated } from "../migrated.js";

const WRITE = "Hours.opening = 8";
const LIBRARY = `import Foundation
public enum Hours { public static var opening = 9, closing = 17 }
public struct Basket { public static var shared = Basket(); public var count = 0; public init() {} }
public func double(_ value: Int) -> Int { value * 2 }
private var lastNumber = 0
private func draw() -> Int { lastNumber += 1; return lastNumber }
public struct Ticket { public let number = draw(); public init() {} }
public struct Label { public init() {}; public func draw() -> Int { 1 } }
`;

function suite(body: string): string {
  return `import XCTest\nimport Shop\n\nfinal class HoursTests: XCTestCase {\n    func testOpens() { ${body} }\n}\n`;
}

function migratedTargets(targets: Record<string, string>, options: MigrateOptions = { swiftVersion: "6.1" }) {
  const declared = Object.keys(targets).map((name) => `.testTarget(name: "${name}", dependencies: ["Shop"])`);
  const files = {
    "Package.swift": `// swift-tools-version:5.9
import PackageDescription

let package = Package(name: "Shop", targets: [.target(name: "Shop"), ${declared.join(", ")}])
`,
    "Sources/Shop/Hours.swift": LIBRARY,
    ...Object.fromEntries(Object.entries(targets).map(([name, text]) => [`Tests/${name}/Tests.swift`, text])),
  };
  return migrated(files, options);
}

async function takingTurns(targets: Record<string, string>): Promise<string[]> {
  const { files } = await migratedTargets(targets);
  return Object.keys(targets).filter((name) => files[`Tests/${name}/Tests.swift`]?.includes(".oneAtATime"));
}

describe("the suites of a package", () => {
  it("take turns in every target that reaches shared state, however deep it is", async () => {
    const targets = { A: suite(WRITE), B: suite("_ = Ticket()"), C: suite("_ = double(Label().draw())") };
    expect(await takingTurns(targets)).toEqual(["A", "B"]);
  });

  it("take turns where they keep a thread busy, but only while another target waits on the clock", async () => {
    const busy = suite("for value in 0..<9_000_000 { _ = double(value) }");
    expect(await takingTurns({ A: busy, B: suite("usleep(10)") })).toEqual(["A", "B"]);
    expect(await takingTurns({ A: busy, B: suite(WRITE) })).toEqual(["B"]);
  });

  it("need no support file where all is pure", async () => {
    const { files } = await migratedTargets({ A: suite("XCTAssertEqual(double(2), 4)") }, {});
    expect(Object.keys(files).filter((path) => path.startsWith("Tests/"))).toEqual(["Tests/A/Tests.swift"]);
    expect(files["Tests/A/Tests.swift"]).not.toMatch(/@Suite|@MainActor|turn/);
  });
});

it.each([
  ["", ["test-order", "test-order"]],
  ["override func setUp() { Basket.shared = Basket() }", [undefined, undefined]],
])("tests that pass a value on through a member of shared state, with %j", async (setUp, decisions) => {
  const code = `import XCTest
import Shop
class A: XCTestCase {
  ${setUp}
  func testA() { Basket.shared.count = 1 }
  func testB() { XCTAssertEqual(Basket.shared.count, 0) }
}`;
  expect((await migratedTargets({ A: code })).tests.map(({ keptBy }) => keptBy)).toEqual(decisions);
});

describe("a suite that was written for Swift Testing", () => {
  const rival = (body: string): string => `\nstruct Rival {\n    @Test func opens() { ${body} }\n}\n`;
  const beside = (body: string): string => `import Testing\n${suite(WRITE)}${rival(body)}`;

  it.each([
    ["6.1", "@Suite(.oneAtATime)\nstruct Rival"],
    ["6.0", "struct Rival {\n    let turn: TestTurn"],
  ])("takes turns too on Swift %s, where it names the same state", async (swiftVersion, code) => {
    const { files } = await migratedTargets({ A: beside(WRITE) }, { swiftVersion });
    expect(files["Tests/A/Tests.swift"]).toContain(code);
  });

  it("takes turns where both reach a variable of the code under test", async () => {
    const { files } = await migratedTargets({
      A: `import Testing\n${suite("_ = Ticket()")}${rival("_ = Ticket()")}`,
    });
    expect(files["Tests/A/Tests.swift"]).toContain("@Suite(.oneAtATime)\nstruct Rival");
  });

  it("is left alone where it names other state", async () => {
    const { files } = await migratedTargets({ A: beside("_ = Ticket()") });
    expect(files["Tests/A/Tests.swift"]).toContain(rival("_ = Ticket()"));
  });

  it("keeps a test of another target that names the same state", async () => {
    const { tests } = await migratedTargets({
      A: suite(WRITE),
      B: `import Shop\nimport Testing\n${rival(WRITE)}`,
    });
    expect(tests.map(({ keptBy }) => keptBy)).toEqual(["shared-state"]);
  });
});

it("a Swift Testing suite of another target takes turns too, where one library asserts for both targets", async () => {
  const { files, tests } = await migrated({
    "Package.swift": `// swift-tools-version:6.1
import PackageDescription
let package = Package(name: "P", targets: [
  .target(name: "Checks", path: "Tests/Checks"),
  .testTarget(name: "A", dependencies: ["Checks"]),
  .testTarget(name: "B", dependencies: ["Checks"]),
])
`,
    "Tests/Checks/Checks.swift": `import XCTest
public enum Log { nonisolated(unsafe) public static var count = 0 }
public func checkLogged() { XCTAssertEqual(Log.count, 1) }
`,
    "Tests/A/Tests.swift":
      "import Checks\nimport XCTest\nclass A: XCTestCase { func testA() { Log.count = 1; checkLogged() } }\n",
    "Tests/B/Tests.swift":
      "import Checks\nimport Testing\nstruct Rival {\n    @Test func logs() { Log.count = 2 }\n}\n",
  });
  expect(tests.map(({ keptBy }) => keptBy)).toEqual([undefined]);
  expect(files["Tests/B/Tests.swift"]).toContain("@Suite(.oneAtATime)\nstruct Rival");
  expect(files["Tests/B/TestingSupport.swift"]).toContain("struct OneAtATime");
});

it("a base class that offers its tear-down to other modules imports Swift Testing", async () => {
  const { files } = await migrated({
    "Package.swift": `// swift-tools-version:6.1
import PackageDescription
let package = Package(name: "P", targets: [.target(name: "Checks", path: "Tests/Checks"), .testTarget(name: "A", dependencies: ["Checks"])])
`,
    "Tests/Checks/Base.swift":
      "import XCTest\nopen class Base: XCTestCase {\n    open override func tearDown() { print(1) }\n}\n",
    "Tests/A/Tests.swift": "import Checks\nimport XCTest\nclass A: Base { func testA() {} }\n",
  });
  expect(files["Tests/Checks/Base.swift"]).toMatch(/^import Testing\n[^]*SuiteTrait/);
});
