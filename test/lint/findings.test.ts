import { describe, expect, it } from "vitest";
import { migratedTarget } from "../target.js";

async function silentIn(code: string) {
  const { findings } = await migratedTarget(`import Testing\n${code}`, { mode: "check" });
  return findings.filter(({ kind }) => kind === "silent-assertion");
}

describe("an assertion of the other library", () => {
  it.each([
    ["@Test func a() { XCTFail() }", ["a()", "XCTFail"]],
    [
      "@Test func a() { b() }\nfunc b() { c() }\nfunc c() { XCTAssertNil(1) }",
      ["a()", "b()", "c()", "XCTAssertNil"],
    ],
    ["struct A { init() { XCTFail() }\n@Test func a() {} }", ["A.a()", "A", "A.init()", "XCTFail"]],
    [
      "class A: XCTestCase { func testA() { b() } }\nfunc b() { Issue.record() }",
      ["testA()", "b()", "Issue.record"],
    ],
  ])("is traced in %j", async (code, chain) => {
    expect(await silentIn(code)).toMatchObject([{ rule: "silent-assertion", chain }]);
  });

  it.each([
    ["XCTUnwrap, which still throws", "@Test func a() throws { _ = try XCTUnwrap(b) }"],
    [
      "a member that is named like a @Test",
      "struct B { @Test func check() { #expect(c) } }\nclass A: XCTestCase { func testA() { d.check() } }",
    ],
    [
      "the XCTest namesake of what a closure is given",
      "struct Old { func check() { XCTFail() } }\nstruct New { func check() { Issue.record() } }\nfunc with(_ body: (New) -> Void) {}\n@Test func a() { with { result in result.check() } }",
    ],
    ["a helper that no @Test calls", "@Test func a() {}\nfunc b() { XCTFail() }"],
    [
      "a helper that serves both",
      "@Test func a() { b() }\nfunc b() { if Test.current != nil { Issue.record() } else { XCTFail() } }",
    ],
  ])("is not seen in %s", async (_, code) => {
    expect(await silentIn(code)).toEqual([]);
  });
});

it.each([
  ['deliver("tea") { _ in done() }', true],
  ["DispatchQueue.global().async { done() }", true],
  ["Task { done() }", true],
  ["done()", false],
  ["[1].forEach { _ in done() }", false],
  ["await Task { done() }.value", false],
  ["let till = Till()\ntill.onRing = { done() }\ntill.ring()", false],
])("a confirmation around %j ends too early: %s", async (body, isReported) => {
  const findings = await silentIn(`@Test func a() async { await confirmation { done in\n${body}\n} }`);
  expect(findings.map(({ rule }) => rule)).toEqual(isReported ? ["unawaited-confirmation"] : []);
});
