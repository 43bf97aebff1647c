/** Which functions XCTest would run, and for which classes. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

it.each([
  ["func test() {}", true],
  ["func testA() async throws {}", true],
  ["func testA() -> Void {}", true],
  ["@MainActor public func testA() {}", true],
  ["private func testA() {}", false],
  ["fileprivate func testA() {}", false],
  ["class func testA() {}", false],
  ["func testA(b: Int = 0) {}", false],
  ["func testA() -> Int { 0 }", false],
  ["func TestA() {}", false],
  ["func a() { func testB() {} }", false],
  ["struct B { func testA() {} }", false],
])("%s is a test: %s", async (member, isTest) => {
  expect(Object.keys(await decisions(`class A: XCTestCase { ${member} }`))).toHaveLength(isTest ? 1 : 0);
});

it.each([
  ["a class that is no XCTestCase", ["class A { func testA() {} }"], []],
  ["a private extension", ["class A: XCTestCase {}\nprivate extension A { func testA() {} }"], []],
  [
    "an extension in an earlier file",
    ["extension A { func testA() {} }", "class A: XCTestCase {}"],
    ["A.testA"],
  ],
  [
    "subclasses in other files",
    ["class C: B {}", "class B: A { override func testA() {} }", "class A: XCTestCase { func testA() {} }"],
    ["A.testA", "B.testA", "C.testA"],
  ],
  ["classes that inherit from each other", ["class A: B { func testA() {} }\nclass B: A {}"], []],
])("finds the tests of %s", async (_, files, tests) => {
  expect(Object.keys(await decisions(files)).sort()).toEqual(tests);
});
