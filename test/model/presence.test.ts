/** A member is matched by its name alone only where a value of its type can be at hand. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

async function decisionFor(body: string, declarations: string): Promise<string | undefined> {
  const files = [
    `class A: XCTestCase { func testA() { ${body} } }`,
    `class Bell { func ring() { XCTAssertTrue(Thread.isMainThread) } }\n${declarations}`,
  ];
  return (await decisions(files))["A.testA"];
}

it.each([
  ["a function's result", "make().first?.ring()", "func make() -> [Bell] { [] }"],
  ["an inferred variable", "bells.first?.ring()", "let bells = [Bell()].shuffled()"],
  ["a computed variable", "bells.first?.ring()", "var bells: [Bell] { [] }"],
  ["the second name of a declaration", "bells.first?.ring()", "var n: Int = 1, bells = [Bell()]"],
  [
    "a stored property",
    "make().first?.bells.first?.ring()",
    "struct Tower { var bells: [Bell] }\nfunc make() -> [Tower] { [] }",
  ],
  [
    "another member that is matched by name",
    "make().first?.all().first?.ring()",
    "struct Tower { func all() -> [Bell] { [] } }\nfunc make() -> [Tower] { [] }",
  ],
  ["a subclass", "make().first?.ring()", "class Gong: Bell {}\nfunc make() -> [Gong] { [] }"],
  ["a type alias", "make().first?.ring()", "typealias Bells = [Bell]\nfunc make() -> Bells { [] }"],
  [
    "an enum's case",
    "if case .some(.ringing(let bell)) = make() { bell.ring() }",
    "enum State { case ringing(Bell) }\nfunc make() -> State? { nil }",
  ],
  [
    "an associated type",
    "for bell in Tower() { bell.ring() }",
    "struct Tower: Sequence, IteratorProtocol { func next() -> Bell? { nil } }",
  ],
  [
    "a protocol's requirement",
    "make().bells.first?.ring()",
    "protocol Tower { var bells: [Bell] { get } }\nfunc make() -> any Tower { fatalError() }",
  ],
  [
    "an extension of a library's type",
    "Cart().bells.first?.ring()",
    "extension Cart { var bells: [Bell] { [] } }",
  ],
  [
    "a subscript on a library's type",
    "library()[0].ring()",
    "extension Cart { subscript(n: Int) -> Bell { Bell() } }",
  ],
  [
    "an extension's constraint",
    "library().ringAll()",
    "extension Array where Element == Bell { func ringAll() { forEach { $0.ring() } } }",
  ],
  [
    "a generic parameter's constraint",
    "Tower().go()",
    "struct Tower<T: Bell> { var all: [T] = []\nfunc go() { all.forEach { $0.ring() } } }",
  ],
  [
    "a generic superclass",
    "Tower().go()",
    "class Tower: Box<Bell> { func go() { unseen.forEach { $0.ring() } } }",
  ],
  [
    "the type that the code stands in",
    "Bell().go()",
    "extension Bell { func go() { [self].forEach { $0.ring() } } }",
  ],
  [
    "a member that is inherited out of sight",
    "library().go()",
    "extension Array { func go() { bells().first?.ring() } }\nextension Sequence { func bells() -> [Bell] { [] } }",
  ],
  [
    "an operator's result",
    "(1 ~~ 2).first?.ring()",
    "infix operator ~~\nfunc ~~ (a: Int, b: Int) -> [Bell] { [] }",
  ],
  [
    "a wrapper's projection",
    "$n.first?.ring()",
    "@propertyWrapper struct W { var projectedValue: [Bell] { [] } }\nextension A { @W static var n }",
  ],
])("finds a type through %s", async (_, body, declarations) => {
  expect(await decisionFor(body, declarations)).toBe("main-thread");
});

it.each([
  ["nothing names it", "library().ring()", ""],
  ["only a body names it", "make().ring()", "func make() -> some Ringing { _ = Bell(); return library() }"],
  ["only the caller of a helper names it", "_ = Bell(); go()", "func go() { library().ring() }"],
])("leaves a type out where %s", async (_, body, declarations) => {
  expect(await decisionFor(body, declarations)).toBe("moved");
});

const RINGING =
  "protocol Ringing {}\nextension Ringing { func chime() { XCTAssertTrue(Thread.isMainThread) } }\n";

it.each([
  [
    "a type that adopts it",
    "make().first?.chime()",
    "extension Bell: Ringing {}\nfunc make() -> [Bell] { [] }",
  ],
  ["a protocol that refines it", "make().chime()", "protocol Loud: Ringing {}\nfunc make() -> some Loud {}"],
  ["a library's type that is given it", "library().chime()", "extension Cart: Ringing {}"],
  ["a suite that adopts it", "make().chime()", "class B: XCTestCase, Ringing {}\nfunc make() -> B { B() }"],
  ["XCTestCase", "library().chime()", "extension XCTestCase: Ringing {}"],
])("finds a protocol's extension through %s", async (_, body, declarations) => {
  expect(await decisionFor(body, RINGING + declarations)).toBe("main-thread");
});

it("leaves out the extension of a protocol that nothing at hand adopts", async () => {
  expect(await decisionFor("library().chime()", `${RINGING}struct Gong: Ringing {}`)).toBe("moved");
});
