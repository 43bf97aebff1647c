/** Code outside the halves of a split class knows only the XCTest half. */
import { describe, expect, it } from "vitest";
import { decisions } from "../target.js";

const STAYS = "func testB() { measure {} }";

async function decisionFor(body: string, members: string, outside = ""): Promise<string | undefined> {
  const code = `class A: XCTestCase {\n${members}\nfunc testA() { ${body} }\n${STAYS}\n}\n${outside}`;
  return (await decisions(code))["A.testA"];
}

describe("its name as a type", () => {
  it.each([
    ["a parameter", "open(self)", "func open(_ test: A) {}"],
    ["a property", "_ = Robot(test: self)", "struct Robot { let test: A }"],
    ["a cast", "XCTAssertTrue(isOurs(self))", "func isOurs(_ any: Any) -> Bool { any is A }"],
    ["a constraint", "open(self)", "func open<T: A>(_ test: T) {}"],
    ["a metatype", "open(Self.self)", "func open(_ type: A.Type) {}"],
    [
      "a comparison",
      "XCTAssertTrue(isOurs(self))",
      "func isOurs(_ a: Any) -> Bool { type(of: a) == A.self }",
    ],
    ["an alias", "let _: Alias = self", "typealias Alias = A"],
    ["a key path", "_ = self[keyPath: path]", "let path = \\A.price"],
  ])("keeps a test that needs %s", async (_, body, outside) => {
    expect(await decisionFor(body, "let price = 1", outside)).toBe("shared-class");
  });

  it("keeps only the subclasses that need it", async () => {
    const found = await decisions(`class Base: XCTestCase {}
func open(_ test: Base) {}
class A: Base { func testA() { open(self) } }
class B: Base { ${STAYS} }
class C: Base { func testC() { XCTAssertTrue(Cart().isEmpty) } }`);
    expect(found).toEqual({ "A.testA": "shared-class", "B.testB": "performance", "C.testC": "moved" });
  });

  it("does not matter where the whole class moves", async () => {
    const code = "class A: XCTestCase { func testA() { open(self) } }\nfunc open(_ test: A) {}";
    expect(await decisions(code)).toEqual({ "A.testA": "moved" });
  });

  it("is not what finds a bundle", async () => {
    expect(await decisionFor("load()", "", "func load() { _ = Bundle(for: A.self) }")).toBe("moved");
  });
});

describe("its static members", () => {
  it.each([
    ["a variable", "A.n = 1; Spy().f()", "static var n = 0\nstruct Spy { func f() { print(A.n) } }", ""],
    [
      "a variable behind a function",
      "A.n = 1; f()",
      "static var n = 0\nstatic func g() { print(n) }",
      "func f() { A.g() }",
    ],
    ["an object", "f(); print(Self.box.n)", "static let box = Box()", "func f() { A.box.n = 1 }"],
    ["a fresh value", "XCTAssertEqual(f(), Self.id)", "static let id = UUID()", "func f() -> UUID { A.id }"],
    [
      "a private assertion",
      "Spy().f()",
      "private static func g() { XCTFail() }\nstruct Spy { func f() { A.g() } }",
      "",
    ],
  ])("keep a test that shares %s with such code", async (_, body, members, outside) => {
    expect(await decisionFor(body, members, outside)).toBe("shared-class");
  });

  it.each([
    "static let n = 2 * 3",
    'static let n = URL(string: "https://example.com")!',
    "static let m = 1\nstatic let n: [Int] = [m]",
  ])("may be copied where they are constants: %s", async (members) => {
    expect(await decisionFor("f(); print(Self.n)", members, "func f() { print(A.n) }")).toBe("moved");
  });
});
