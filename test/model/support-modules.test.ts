/** A test must not move away from an assertion that stands in another module. */
import { expect, it } from "vitest";
import { migrated, TEST_FILE } from "../migrated.js";

const STUCK = "public func inspect() { XCTAssertTrue(Thread.isMainThread) }";

async function decisionWith(libraries: Record<string, string>, imports: string, body = "inspect()") {
  const targets = Object.keys(libraries).map((name) => `.target(name: "${name}"), `);
  const { tests } = await migrated({
    "Package.swift": `// swift-tools-version:6.0
import PackageDescription
let package = Package(name: "Market", targets: [${targets.join("")}.testTarget(name: "MarketTests")])`,
    ...Object.fromEntries(Object.entries(libraries).map(([name, code]) => [`Sources/${name}/A.swift`, code])),
    [TEST_FILE]: `import XCTest\n${imports}\nclass A: XCTestCase { func testA() { ${body} } }`,
  });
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

it("does not read shipping code as test support", async () => {
  const libraries = {
    Kit: "#if DEBUG\nimport XCTest\n#endif",
    Shop: "import Kit\n// import XCTest\npublic func browse() { RunLoop.main.perform(XCTFail) }",
  };
  expect(await decisionWith(libraries, "import Shop", "browse()")).toBe("moved");
});
