/** A test must not move away from an assertion that stands in another module. */
import { describe, expect, it } from "vitest";
import { migrated, TEST_FILE } from "../migrated.js";
import { manifest } from "../sandbox.js";

const STUCK = "public func inspect() { XCTAssertTrue(Thread.isMainThread) }";

function migratedWith(libraries: Record<string, string>, code: string) {
  const targets = Object.keys(libraries).map((name) => `.target(name: "${name}"), `);
  return migrated({
    "Package.swift": manifest(`${targets.join("")}.testTarget(name: "MarketTests")`),
    ...Object.fromEntries(Object.entries(libraries).map(([name, text]) => [`Sources/${name}/A.swift`, text])),
    [TEST_FILE]: `import XCTest\n${code}`,
  });
}

async function decisionWith(libraries: Record<string, string>, imports: string, body = "inspect()") {
  const { tests } = await migratedWith(
    libraries,
    `${imports}\nclass A: XCTestCase { func testA() { ${body} } }`,
  );
  return tests[0]?.keptBy ?? "moved";
}

it.each([
  "import XCTest",
  "package import XCTest",
  "private import XCTest",
  "@_spi(Experimental) @preconcurrency public import XCTest",
  "import func XCTest.XCTAssertTrue",
  "import Foundation; import XCTest",
  "#if canImport(XCTest)\n\timport XCTest\n#endif",
])("follows a helper of a library with %j", async (line) => {
  expect(await decisionWith({ Kit: `${line}\n${STUCK}` }, "import Kit")).toBe("main-thread");
});

it.each(["@testable import Kit", "import func Kit.inspect"])("follows a helper from %j", async (line) => {
  expect(await decisionWith({ Kit: `import XCTest\n${STUCK}` }, line)).toBe("main-thread");
});

it.each([
  ["a library that passes a helper on", "Wrappers", "import XCTest"],
  ["a library of mocks, where XCTest is conditional", "ShopMocks", "#if DEBUG\nimport XCTest\n#endif"],
])("follows %s", async (_, name, line) => {
  const libraries = { Kit: `${line}\n${STUCK}`, [name]: "import Kit\npublic func browse() { inspect() }" };
  expect(await decisionWith(libraries, `import ${name}`, "browse()")).toBe("main-thread");
});

it("follows an assertion of a library that gets XCTest from another", async () => {
  const libraries = { Base: "@_exported import XCTest", Kit: `import Base\n${STUCK}` };
  expect(await decisionWith(libraries, "import Kit")).toBe("main-thread");
});

it("gives no twins to a well-known library whose source is in reach", async () => {
  const libraries = {
    XCTVapor: "import XCTest\npublic func XCTAssertContains(_ text: String) { XCTFail() }",
  };
  expect(await decisionWith(libraries, "import XCTVapor", 'XCTAssertContains("")')).toBe(
    "xctest-only-helper",
  );
});

it.each(["Spies.Till()", "Spies.Shop.Till()"])("follows the nested type of %s", async (body) => {
  const till = "public struct Till { public init() { XCTAssertTrue(Thread.isMainThread) } }";
  const Kit = `import XCTest\npublic enum Spies { ${till}\npublic enum Shop { ${till} } }`;
  expect(await decisionWith({ Kit }, "import Kit", `_ = ${body}`)).toBe("main-thread");
});

it("does not read shipping code as test support", async () => {
  const libraries = {
    Kit: "#if DEBUG\nimport XCTest\n#endif",
    Shop: "import Kit\n// import XCTest\npublic func browse() { RunLoop.main.perform(XCTFail) }",
  };
  expect(await decisionWith(libraries, "import Shop", "browse()")).toBe("moved");
});

describe("an extension of a support module's type", () => {
  const KIT = `import XCTest\nopen class Base: XCTestCase {}\npublic struct Robot { ${STUCK} }`;

  async function decisionsFor(code: string) {
    const { tests } = await migratedWith({ Kit: KIT }, `import Kit\n${code}`);
    return tests.map(({ keptBy }) => keptBy ?? "moved");
  }

  it("reaches that type's members", async () => {
    const code = `extension Robot { func browse() { inspect() } }
class A: XCTestCase { func testA() { Robot().browse() } }`;
    expect(await decisionsFor(code)).toEqual(["main-thread"]);
  });

  it("moves with its base class, but not with a half of it", async () => {
    const code = "extension Base { func browse() {} }\nclass A: Base { func testA() { browse() } }";
    expect(await decisionsFor(code)).toEqual(["moved"]);
    expect(await decisionsFor(`${code}\nclass B: Base { func testB() { measure {} } }`)).toEqual([
      "shared-helper",
      "performance",
    ]);
  });

  it("does not give its conformance to a half", async () => {
    const code = `protocol Shopper {}\nextension Base: Shopper {}\nfunc serve(_ shopper: Shopper) {}
class A: Base { func testA() { serve(self) } }
class B: Base { func testB() { measure {} } }`;
    expect(await decisionsFor(code)).toEqual(["shared-class", "performance"]);
  });

  it.each([
    [
      "a standard protocol",
      'extension Robot: CustomStringConvertible { var description: String { inspect(); return "" } }',
    ],
    ["a literal", "extension Robot: ExpressibleByNilLiteral { init(nilLiteral: ()) { inspect() } }"],
    ["the module's protocol", "extension Robot: Guard { func patrol() { inspect() } }"],
    [
      "another extension's conformance",
      "extension Robot: Guard {}\nextension Robot { func patrol() { inspect() } }",
    ],
    ["a member that it has already", "extension Robot: Inspector {}"],
    ["a default", "extension Guard { func patrol() { Robot().inspect() } }\nextension Robot: Guard {}"],
  ])("is reached as the witness of %s", async (_, code) => {
    const Kit = `${KIT}\npublic protocol Guard { func patrol() }\npublic protocol Inspector { func inspect() }`;
    expect(await decisionWith({ Kit }, `import Kit\n${code}`, "send(Robot())")).toBe("main-thread");
  });

  it("keeps the classes that it gives a test", async () => {
    const code = "extension Base { func testB() {} }\nclass A: Base { func testA() {} }";
    expect(await decisionsFor(code)).toEqual(["base-class"]);
  });
});

it.each([
  ["public", "InternalImportsByDefault", "public import Testing"],
  ["package", "InternalImportsByDefault", "package import Testing"],
  ["public", "ExistentialAny", "import Testing"],
])("a %s helper with a location, under %s, gets %j", async (level, feature, line) => {
  const kit = `.target(name: "Kit", swiftSettings: [.enableUpcomingFeature("${feature}")])`;
  const { files } = await migrated({
    "Package.swift": manifest(`${kit}, .testTarget(name: "MarketTests")`, "6.0", ", products: []"),
    "Sources/Kit/A.swift": `import XCTest\n${level} func inspect(line: UInt = #line) { XCTFail("", line: line) }`,
    [TEST_FILE]: "import XCTest\nimport Kit\nclass A: XCTestCase { func testA() { inspect() } }",
  });
  expect(files["Sources/Kit/A.swift"]?.split("\n")[0]).toBe(line);
});

it("qualifies SourceLocation beside a private import of XCTest", async () => {
  const Kit = 'private import XCTest\npublic func inspect(line: UInt = #line) { XCTFail("", line: line) }';
  const { files } = await migratedWith(
    { Kit },
    "import Kit\nclass A: XCTestCase { func testA() { inspect() } }",
  );
  expect(files["Sources/Kit/A.swift"]).toContain("sourceLocation: Testing.SourceLocation");
});

it.each([
  ["weigh(1)", "main-thread"],
  ["weigh(unknown())", "main-thread"],
  ['weigh("tea")', "moved"],
])("%s may be a support module's overload, unless its argument says otherwise", async (body, decision) => {
  const Kit = "import XCTest\npublic func weigh(_ grams: Int) { XCTAssertTrue(Thread.isMainThread) }";
  expect(await decisionWith({ Kit }, "import Kit\nfunc weigh(_ item: String) {}", body)).toBe(decision);
});

it("makes the alias in a base class's half as public as the nested type", async () => {
  const { files } = await migratedWith(
    { Kit: "import XCTest\nopen class Base: XCTestCase { open class Shelf { public init() {} } }" },
    "import Kit\nclass A: Base { func testA() { _ = Shelf() } }\nclass B: Base { func testB() { measure { _ = Shelf() } } }",
  );
  expect(files["Sources/Kit/A.swift"]).toContain("public typealias Shelf = Base.Shelf");
});

it.each([
  [
    "an inferred property",
    "public class Spy { public let called = XCTestExpectation() }",
    "_ = Spy().called",
  ],
  [
    "an inlinable function",
    "@inlinable public func inspect() { XCTAssertEqual(a(), b(), accuracy: 1) }",
    "inspect()",
  ],
  [
    "a default value",
    "public func inspect(_ f: () -> Void = { XCTAssertEqual(a(), b(), accuracy: 1) }) {}",
    "inspect()",
  ],
])("keeps %s that would show the support file to another module", async (_, code, body) => {
  expect(await decisionWith({ Kit: `import XCTest\n${code}` }, "import Kit", body)).toBe("unknown-api");
});

it("keeps a public expectation in a test target too", async () => {
  const code = "public class Spy { public var called: XCTestExpectation? }";
  expect(await decisionWith({}, code, "_ = Spy().called")).toBe("unknown-api");
});
