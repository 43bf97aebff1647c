import { describe, expect, it } from "vitest";
import { migrated } from "../migrated.js";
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
    [
      "class B { func check() { XCTFail() } }\nclass C: B {}\n@Test func a() { make().check(); _ = C() }",
      ["a()", "B.check()", "XCTFail"],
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
    [
      "a namesake in a type that no @Test makes",
      "struct Old { func check() { XCTFail() } }\n@Test func a() { make().check() }",
    ],
    [
      "a namesake in a type that no XCTest test makes",
      "struct New { func check() { Issue.record() } }\nclass A: XCTestCase { func testA() { make().check() } }",
    ],
    [
      "a namesake of Issue.record",
      'extension Cart { func record(_ text: String) { XCTFail() } }\n@Test func a() { Issue.record("b") }',
    ],
    [
      "the set-up of a suite whose static member is read",
      "struct B { static let c = 1\ninit() { #expect(d) }\n@Test func e() {} }\nclass A: XCTestCase { func testA() { _ = B.c } }",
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

describe("a target of which a part has moved", () => {
  const waiting = (name: string, more = "") => `class ${name}: XCTestCase {
  ${more}
  func testWait() {
    let events = [XCTestExpectation(), XCTestExpectation()]
    events.forEach { $0.fulfill() }
    XCTAssertEqual(XCTWaiter().wait(for: events, timeout: 1), .completed)
  }
}`;
  const KEEP = "// xctest-migrate:keep";

  it("passes the check, though the support file has namesakes of XCTest's methods", async () => {
    const { files } = await migratedTarget([waiting("A"), waiting("B", KEEP)]);
    expect(files["Tests/MarketTests/TestingSupport.swift"]).toContain("func fulfill()");
    const { findings } = await migrated(files, { mode: "check" });
    expect(findings).toEqual([]);
  });

  it("passes the check, though the tests have namesakes of what the support file calls", async () => {
    const namesakes = `${KEEP}
class B: XCTestCase { func testB() { Cart().joined(separator: "") } }
extension Cart { func joined(separator: String) { XCTFail() } }
protocol Greeter { func greet(_ name: String) }
extension String: Greeter { func greet(_ name: String) { XCTFail() } }`;
    const { files } = await migratedTarget([waiting("A"), `\n${namesakes}`]);
    expect(files["Tests/MarketTests/TestingSupport.swift"]).toContain(".joined(separator:");
    expect((await migrated(files, { mode: "check" })).findings).toEqual([]);
  });

  it("ends as it would have in one run", async () => {
    const { files } = await migratedTarget([waiting("A"), waiting("B", KEEP)]);
    const freed = Object.entries(files).map(([path, text]) => [path, text.replace(KEEP, "")]);
    const atOnce = await migratedTarget([waiting("A"), waiting("B")]);
    expect((await migrated(Object.fromEntries(freed))).files).toEqual(atOnce.files);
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

it.each([
  ["// Generated using Sourcery 2.2.5", "XCTFail()", 1],
  ["/*\n * DO NOT EDIT\n */", "XCTFail()", 1],
  ["func b() {\n    // The autogenerated equality\n}", "XCTFail()", 0],
  ["// DO NOT EDIT", "measure {}", 0],
  ['let warning = "DO NOT EDIT"', "XCTFail()", 0],
])("a file that starts with %j and holds %s gets %i note about its generator", async (head, body, count) => {
  const { findings } = await migratedTarget(`${head}\nclass A: XCTestCase { func testA() { ${body} } }`);
  expect(findings.filter(({ rule }) => rule === "generated-file")).toHaveLength(count);
});
