/** A test that stays does not hold back those that share a double with it, and a later run clears up. */
import { describe, expect, it } from "vitest";
import { migrated } from "../migrated.js";
import { decisions, migratedTarget } from "../target.js";

const KEEP = "// xctest-migrate:keep";
const GREET = 'func greet(_ name: String) { XCTAssertEqual(name, "Ann") }';

it.each([
  [
    "a function on XCTestCase",
    "extension XCTestCase {\nstatic func f() { XCTAssertTrue(Till().isOpen) }\n}",
    "XCTestCase.f()",
  ],
  ["a global mock", `let spy = Mock()\nstruct Mock: Clerk { ${GREET} }`, 'visit(spy, as: "A")'],
  [
    "a property",
    "extension Cart {\nvar only: Int { XCTAssertEqual(count, 1); return 1 }\n}",
    "_ = Cart().only",
  ],
  [
    "an alias of a mock",
    `typealias Spy = Mock<Int>\nstruct Mock<T>: Clerk { ${GREET} }`,
    'visit(Spy(), as: "A")',
  ],
  [
    "a mock on XCTestCase",
    `extension XCTestCase {\nstruct Spy: Clerk { ${GREET} }\n}`,
    'visit(Spy(), as: "A")',
  ],
  ["a type on XCTestCase", `extension XCTestCase {\nstruct Spy { ${GREET} }\n}`, 'Spy().greet("A")'],
])("two runs move both users of %s, and leave no XCTest assertion", async (_, double, call) => {
  const first = await migratedTarget([
    `class A: XCTestCase { func testA() { ${call} } }`,
    `${KEEP}\nclass B: XCTestCase { func testB() { ${call} } }`,
    double,
  ]);
  expect(first.tests.map(({ keptBy }) => keptBy)).toEqual([undefined, "keep-comment"]);
  const freed = Object.entries(first.files).map(([path, text]) => [path, text.replace(KEEP, "")] as const);
  const second = await migrated(Object.fromEntries(freed));
  expect(second.tests.map(({ keptBy }) => keptBy)).toEqual([undefined]);
  const doubles = second.files["Tests/MarketTests/2.swift"];
  expect(doubles).not.toContain("XCTAssert");
  expect(doubles?.match(/#expect/g)).toHaveLength(1);
});

it("a global mock gets no twin where `if let` also declares its name", async () => {
  const found = await decisions([
    "class A: XCTestCase { func testA() { if let spy { visit(spy, as: currency) } } }",
    `${KEEP}\nclass B: XCTestCase { func testB() { _ = spy } }`,
    `let spy: Mock? = Mock()\nstruct Mock: Clerk { ${GREET} }`,
  ]);
  expect(found["A.testA"]).toBe("shared-helper");
});

describe("with RxTest's source in the package", () => {
  const library = `import XCTest
public struct Recorded: Equatable {}
public func events() -> [Recorded] { [] }
public func XCTAssertEqual(_ a: [Recorded], _ b: [Recorded], file: StaticString = #file, line: UInt = #line) {
    XCTAssertTrue(a == b, file: file, line: line)
}
`;
  const files = {
    "Package.swift": `// swift-tools-version:6.0
import PackageDescription
let package = Package(
    name: "Rx",
    products: [.library(name: "RxTest", targets: ["RxTest"])],
    targets: [.target(name: "RxTest"), .testTarget(name: "RxTests", dependencies: ["RxTest"])]
)
`,
    "Sources/RxTest/Asserts.swift": library,
    "Tests/RxTests/Tests.swift":
      "import RxTest\nimport XCTest\nclass A: XCTestCase { func testA() { XCTAssertEqual(events(), []) } }",
  };

  it("a comparison of events moves, and the library stays as it is", async () => {
    const after = (await migrated(files)).files;
    expect(after["Tests/RxTests/Tests.swift"]).toContain("#expect(events() == [])");
    expect(after["Sources/RxTest/Asserts.swift"]).toBe(library);
  });
});

it("counts a test once that a runner lists in a subclass of its own", async () => {
  const { tests } = await migrated({
    "project.yml": `targets:
  ShopTests: { type: bundle.unit-test, sources: [Tests] }
  AllTests: { type: tool, sources: [Tests, Runner] }
`,
    "Tests/Tests.swift": "import XCTest\nclass A: XCTestCase { func testA() { XCTAssertTrue(true) } }",
    "Runner/main.swift": "import XCTest\nfinal class Listed: A {}\nListed().testA()",
  });
  expect(tests.map(({ target, suite, keptBy }) => [target, suite, keptBy])).toEqual([
    ["ShopTests", "A", "other-runner"],
  ]);
});
