/** A file in which a test expects the number of one of its lines stays as it is. */
import { expect, it } from "vitest";
import { inPackage, migrated } from "../migrated.js";

const LIBRARY = `
public struct Entry {
  public let line: Int
  public init(_ text: String = "", line: Int = #line) { self.line = line }
}
public func log(_ text: String, line: UInt = #line) {}
public func parse(_ text: String) -> Entry { Entry(line: 1) }
`;
const PATH = "Tests/MarketTests/LogTests.swift";

function migratedFile(text: string, others = {}) {
  return migrated(inPackage({ "Sources/Market/Log.swift": LIBRARY, [PATH]: text, ...others }));
}

/** `first` is on line 6. */
function suite(first: string, second: string, imports = "Market") {
  return `import XCTest
import ${imports}
class LogTests: XCTestCase {
  func testOther() { XCTAssertThrowsError(try pay()) { XCTAssertNotNil($0) } }
  func testLog() throws {
    ${first}
    ${second}
  }
  func check(_ text: String, line: UInt = #line) { XCTAssertEqual(text, "", line: line) }
}
`;
}

async function reasonsIn(text: string) {
  return (await migratedFile(text)).tests.map(({ keptBy }) => keptBy);
}

it.each([
  ["let entry = Entry()", "XCTAssertEqual(entry.line, 6)"],
  ['log("paid")', "XCTAssertEqual(\n6,\nlast.lineNumber)"],
  ['log("paid")', "let expectedLine: UInt = 6"],
  ['log("paid")', 'XCTAssertEqual(last, Entry("paid", line: 6))'],
  ['log("paid")', 'XCTAssertEqual(output, "LogTests.swift:6 paid")'],
  ['log("paid")', 'XCTAssertEqual(output, "[LogTests:6] paid")'],
  ['log("paid")', 'XCTAssertEqual(output, "\\(fileName):6 \\(text)")'],
  ['log("paid")', 'XCTAssertEqual(output, "paid on line 6.")'],
  ['log("paid")', 'XCTAssertEqual(json, #"{"line": 6}"#)'],
  ['log("paid")', 'XCTAssertEqual(fields["line"], "6")'],
  ['log("paid", line: #line)', "XCTAssertEqual(last.line, 6)"],
])("leaves the file alone for %j and %j", async (first, second) => {
  const text = suite(first, second);
  const { files, tests } = await migratedFile(text);
  expect(tests.map(({ keptBy }) => keptBy)).toEqual(["line-number", "line-number"]);
  expect(files[PATH]).toBe(text);
});

it.each([
  ['let entry = parse("a")', "XCTAssertEqual(entry.line, 6)"],
  ["let entry = Entry(line: 6)", "XCTAssertEqual(entry.line, 6)"],
  ['check("a")', "XCTAssertEqual(error.line, 6)"],
  ["XCTAssertEqual(error.line, 6)", ""],
  ['log("paid")', "XCTAssertEqual(deadline, 6)"],
  ['log("paid")', 'XCTAssertEqual(line, "a line about 6 items")'],
  ['log("paid")', "XCTAssertEqual(count, 6, line: #line)"],
  ['log("paid")', 'XCTAssertEqual(address, "localhost:6")'],
  ['log("paid")', "XCTAssertEqual(last.line, 9)"],
])("moves %j and %j", async (first, second) => {
  expect(await reasonsIn(suite(first, second))).toEqual([undefined, undefined]);
});

it("leaves the file alone where a test counts lines into another function", async () => {
  const text = suite("XCTAssertEqual(last.line, #line - 2)", "");
  expect(await reasonsIn(text)).toEqual(["line-number", "line-distance"]);
});

it("takes a function whose source is out of reach to read its line", async () => {
  const text = suite('logger.info("paid")', "XCTAssertEqual(last.line, 6)", "Logging");
  expect(await reasonsIn(text)).toEqual(["line-number", "line-number"]);
});

it("finds the number in another function than the call", async () => {
  const text = `${suite('log("paid")', "")}func didLog(_ entry: Entry) { XCTAssertEqual(entry.line, 6) }`;
  expect(await reasonsIn(text)).toEqual(["line-number", "line-number"]);
});

it("leaves a list of tests above the line, while other files move", async () => {
  const text = suite('log("paid")', "XCTAssertEqual(last.line, 6)").replace(
    /func testOther.*/,
    'static let allTests = [("testLog", testLog)]',
  );
  const { files, tests } = await migratedFile(text, {
    "Tests/MarketTests/Other.swift": "import XCTest\nclass Other: XCTestCase { func testA() {} }\n",
    "Tests/LinuxMain.swift": "import XCTest\nXCTMain([testCase(LogTests.allTests)])\n",
  });
  expect(tests.map(({ keptBy }) => keptBy)).toEqual(["line-number", undefined]);
  expect(files[PATH]).toBe(text);
});

it.each([
  [6, "line-number"],
  [9, undefined],
])("judges a spec that expects line %i", async (line, reason) => {
  const text = `import Quick
import XCTest
class LogSpec: QuickSpec {
  override class func spec() {
    it("logs") {
      log("paid")
      XCTAssertEqual(last.line, ${line})
    }
    it("parses") { _ = parse("a") }
  }
}
`;
  expect(await reasonsIn(text)).toEqual([reason, reason]);
});
