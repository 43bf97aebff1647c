/** A file that cannot be parsed holds back what may depend on it, and no more. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

const CONFLICT = "\n<<<<<<< HEAD\n";
const test = (body: string): string => `class A: XCTestCase { func testA() { ${body} } }`;

it.each([
  ["a function", "check()", "func check() { XCTFail() }"],
  [
    "a computed property",
    "_ = make().checked",
    "extension Cart {\n    public var checked: Int { XCTFail() }\n}",
  ],
  ["a closure", "check()", "let check = { XCTFail() }"],
  ["a closure with a type", "check(1)", "let check: (Int) -> Void = { _ in XCTFail() }"],
  ["an operator", "1 ~~ 2", "func ~~ (a: Int, b: Int) { XCTFail() }"],
  ["a generic operator", "1 ~~ 2", "func ~~<T>(a: T, b: T) { XCTFail() }"],
])("a test that uses %s of such a file stays", async (_, body, broken) => {
  expect(await decisions([test(body), broken + CONFLICT])).toEqual({ "A.testA": "unreadable-file" });
});

it.each([
  ["a stored property", "class B: XCTestCase {\n    var count: Int!\n}"],
  ["a method's local", "class B: XCTestCase {\n    func testB() {\n        let count = { 1 }\n    }\n}"],
])("a test that only shares a name with %s of such a file moves", async (_, broken) => {
  expect(await decisions([test("XCTAssertEqual(make().count, 1)"), broken + CONFLICT])).toEqual({
    "A.testA": "moved",
  });
});

it.each([
  ["an operator", "1 ~~ 2", "func ~~ (a: Int, b: Int) { XCTFail() }"],
  ["an initializer", "_ = Cart(b: 1)", "extension Cart { init(b: Int) { XCTFail() } }"],
  ["a subscript", "_ = make()[b: 1]", "extension Cart { subscript(b n: Int) -> Int { XCTFail() } }"],
])("%s that such a file calls is not converted under it", async (_, body, helper) => {
  const broken = `class B: XCTestCase { func testB() { ${body} } }${CONFLICT}`;
  expect(await decisions([test(body), helper, broken])).toEqual({ "A.testA": "shared-helper" });
});
