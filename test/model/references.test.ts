/** Whether a name in a test leads to a declaration. `STUCK` cannot move, so a test that reaches it stays. */
import { describe, expect, it } from "vitest";
import { decisions } from "../target.js";

const STUCK = "XCTAssertTrue(Thread.isMainThread)";

async function decisionFor(body: string, declarations: string): Promise<string | undefined> {
  const files = [
    `class A: XCTestCase { func testA() throws { ${body} } }`,
    declarations.replace("STUCK", STUCK),
  ];
  return (await decisions(files))["A.testA"];
}

it.each([
  ["a function", "b()", "func b() { STUCK }"],
  ["a function behind its module's name", "MarketTests.b()", "func b() { STUCK }"],
  ["a variable behind its module's name", "_ = MarketTests.b", "var b: Int { STUCK; return 1 }"],
  ["a type behind its module's name", "_ = MarketTests.B()", "struct B { init() { STUCK } }"],
  [
    "a nested type that hides an alias",
    "_ = B()",
    "typealias B = Int\nextension A { struct B { init() { STUCK } } }",
  ],
  [
    "a nested type that hides a function",
    "B.c()",
    "func B() {}\nextension A { enum B { static func c() { STUCK } } }",
  ],
  ["a method as a value", "[1].forEach(make().b)", "extension Cart { func b(_ n: Int) { STUCK } }"],
  ["a chain with a cycle", "b()", "func b() { c() }\nfunc c() { b(); STUCK }"],
  ["a function as a value", "[1].forEach(b)", "func b(_ n: Int) { STUCK }"],
  ["an interpolation", 'print("\\(b())")', "func b() -> Int { STUCK; return 1 }"],
  ["a method of its own", "self.b()", "extension A { func b() { STUCK } }"],
  ["an extension of XCTestCase", "b()", "extension XCTestCase { func b() { STUCK } }"],
  ["a protocol's extension", "b()", "protocol P {}\nextension A: P {}\nextension P { func b() { STUCK } }"],
  ["an extension of a library's type", "Cart().b()", "extension Cart { func b() { STUCK } }"],
  ["a computed property", "_ = Cart().b", "extension Cart { var b: Int { STUCK; return 1 } }"],
  ["a key path", "_ = [Cart()].map(\\.b)", "extension Cart { var b: Int { STUCK; return 1 } }"],
  ["a subscript", "_ = Cart()[0]", "extension Cart { subscript(n: Int) -> Int { STUCK; return 1 } }"],
  [
    "a subscript on a value of unknown type",
    "_ = make()[at: 0]",
    "extension Cart { subscript(at n: Int) -> Int { STUCK; return 1 } }",
  ],
  ["an implied initializer", "pay(.init(sum: 1))", "extension Cart { init(sum: Int) { STUCK } }"],
  [
    "an operator of a library's type",
    "_ = make() + make()",
    "extension Cart { static func + (a: Cart, b: Cart) -> Cart { STUCK; return a } }",
  ],
  [
    "an operator of its own type",
    "_ = B() + B()",
    "struct B { static func + (a: B, b: B) -> B { STUCK; return a } }",
  ],
  [
    "the equality behind an assertion",
    "XCTAssertEqual(make(), make())",
    "extension Cart: Equatable { static func == (a: Cart, b: Cart) -> Bool { check(); return true } }\nfunc check() { STUCK }",
  ],
  [
    "a pattern",
    'switch 1 { case "a": break\ndefault: break }',
    "func ~= (a: String, b: Int) -> Bool { STUCK; return true }",
  ],
  [
    "a custom interpolation",
    '_ = "\\(sum: 1)"',
    "extension DefaultStringInterpolation { mutating func appendInterpolation(sum: Int) { STUCK } }",
  ],
  [
    "a value that is called",
    "let cart = make(); cart()",
    "extension Cart { func callAsFunction() { STUCK } }",
  ],
  [
    "a library type's witness",
    "_ = make().description",
    'extension Cart: CustomStringConvertible { var description: String { STUCK; return "" } }',
  ],
  [
    "a result builder",
    "all { true }",
    "@resultBuilder enum B { static func buildBlock(_ b: Bool) { STUCK } }\nfunc all(@B _ body: () -> Void) {}",
  ],
  [
    "a wrapper's computed value",
    "@B var n; _ = n",
    "@propertyWrapper struct B { var wrappedValue: Int { STUCK; return 1 } }",
  ],
  [
    "a dynamic call",
    "B()(1)",
    "@dynamicCallable struct B { func dynamicallyCall(withArguments a: [Int]) { STUCK } }",
  ],
  ["a method of a suite that it makes", "C().b()", "class C: XCTestCase { func b() { STUCK } }"],
  ["a test of a suite that it makes", "C().testB()", "class C: XCTestCase { func testB() { STUCK } }"],
  [
    "a member that a library's type inherits",
    "make().c()",
    "extension Array { func c() { d() } }\nextension Sequence { func d() { e() } }\nextension Equatable { func e() { STUCK } }",
  ],
  [
    "a member that a constraint brings",
    "make().c()",
    "protocol P {}\nextension Till: P {}\nextension P where Self: Till { func c() { d() } }\nextension Till { func d() { STUCK } }",
  ],
  [
    "a member of a type that is extended under another name",
    "make().c()",
    "extension [Int] { func c() { d() } }\nextension Array { func d() { STUCK } }",
  ],
  [
    "a member that a local type inherits",
    "struct L: P { func d() { c() } }; L().d()",
    "protocol P {}\nextension P { func c() { STUCK } }",
  ],
  ["an initializer of an array", "_ = [Int](b: 1)", "extension Array { init(b: Int) { STUCK } }"],
  ["an initializer of a protocol", "_ = Cart(b: 1)", "extension Decodable { init(b: Int) { STUCK } }"],
  [
    "a namesake of the suite's method",
    "make().b()",
    "extension A { func b() {} }\nextension Cart { func b() { STUCK } }",
  ],
  [
    "a name that a guard hides only afterwards",
    "guard let b = x, b > 0 else { return b() }",
    "func b() { STUCK }",
  ],
  ["a name that another case hides", "switch x { case 1: let b = 1\ndefault: b() }", "func b() { STUCK }"],
  ["a member under #if", "make()\n#if DEBUG\n.b()\n#endif\n", "extension Cart { func b() { STUCK } }"],
  ["a static member under #if", "\n#if DEBUG\nB.c()\n#endif\n", "enum B { static func c() { STUCK } }"],
  [
    "a type with an attribute under #if",
    "B.c()",
    "#if DEBUG\n@MainActor\n#endif\nenum B { static func c() { STUCK } }",
  ],
  [
    "a library's type under an alias",
    "Cart().b()",
    "typealias Basket = Cart\nextension Basket { func b() { STUCK } }",
  ],
  ["an extension of Optional", 'Int("").b()', "extension Optional { func b() { STUCK } }"],
  ["a function with a parameter pack", "b(1, 2)", "func b<each T>(_ c: repeat each T) { STUCK }"],
  [
    "a member of what only seems to be a known property",
    "make().first!.d()",
    "struct B { func d() {} }\nstruct C { func d() { STUCK } }\nstruct E { let first: B }\nfunc make() -> [C] { [] }",
  ],
  ["an initializer", "_ = B()", "struct B { init() { STUCK } }"],
  ["a deinitializer", "_ = B()", "class B { deinit { STUCK } }"],
  [
    "a mock that the library calls",
    'visit(B(), as: "")',
    "struct B: Clerk { func greet(_ name: String) { STUCK } }",
  ],
  ["a global closure", "b()", "let b = { STUCK }"],
  ["shorthand unwrapping", "if let b { print(b) }", "extension A { var b: Int? { STUCK; return 1 } }"],
  ["a default argument", "b()", "func b(c: () -> Void = { STUCK }) { c() }"],
  ["an operator", "1 ~~ 2", "infix operator ~~\nfunc ~~ (a: Int, b: Int) { STUCK }"],
  [
    "an implicit member",
    "let _: Cart = .b",
    "extension Cart { static var b: Cart { STUCK; return Cart() } }",
  ],
  ["a type alias", "_ = C()", "typealias C = B\nstruct B { init() { STUCK } }"],
  ["a property observer", "var b = B(); b.c = 1", "struct B { var c = 0 { didSet { STUCK } } }"],
  ["a value that is called", "B()()", "struct B { func callAsFunction() { STUCK } }"],
  [
    "an element that is called",
    "all()[0](sum: 1)",
    "extension Cart { func callAsFunction(sum: Int) { STUCK } }",
  ],
  [
    "a capitalized value that is called",
    "let Big = make(); Big(sum: 1)",
    "extension Cart { func callAsFunction(sum: Int) { STUCK } }",
  ],
  [
    "an optional that is called",
    "let cart = make(); cart?(sum: 1)",
    "extension Cart { func callAsFunction(sum: Int) { STUCK } }",
  ],
  [
    "a value that is called with a closure",
    "let cart = make(); cart { }",
    "extension Cart { func callAsFunction(_ b: () -> Void) { STUCK } }",
  ],
  [
    "a dynamic member",
    "_ = make().any",
    "extension Cart { subscript(dynamicMember name: String) -> Int { STUCK; return 1 } }",
  ],
  [
    "a subscript in a key path",
    "_ = [make()].map(\\.[0])",
    "extension Cart { subscript(n: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a protocol's initializer without a label",
    "_ = Cart(1)",
    "extension Decodable { init(_ b: Int) { STUCK } }",
  ],
  [
    "a protocol's initializer with a closure",
    "_ = Cart { }",
    "extension Decodable { init(b: () -> Void) { STUCK } }",
  ],
  [
    "a wrapper's projection",
    "_ = $b",
    "@propertyWrapper struct W { var projectedValue: Int { STUCK; return 1 } }\nextension A { @W static var b }",
  ],
  [
    "a wrapper's storage",
    "_ = C._b",
    "@propertyWrapper struct W { var projectedValue: Int { STUCK; return 1 } }\nstruct C { @W static var b }",
  ],
  ["a method that is given its object first", "Cart.b(make())()", "extension Cart { func b() { STUCK } }"],
  ["a second closure without a label", "b { } _: { }", "func b(_ c: () -> Void, _ d: () -> Void) { STUCK }"],
  [
    "a description that the library reads",
    "print(make())",
    'extension Cart: CustomStringConvertible { var description: String { STUCK; return "" } }',
  ],
  [
    "a literal's initializer",
    'pay("tea")',
    "extension Cart: ExpressibleByStringLiteral { init(stringLiteral s: String) { STUCK } }",
  ],
  [
    "an order that the library asks for",
    "_ = all().sorted()",
    "extension Cart: Comparable { static func < (a: Cart, b: Cart) -> Bool { STUCK; return true } }",
  ],
  [
    "a witness beside its conformance",
    'visit(make(), as: "")',
    "extension Cart: Clerk {}\nextension Cart { func greet(_ name: String) { STUCK } }",
  ],
  [
    "a witness of a protocol without source",
    "serve(make())",
    "extension Cart: Unseen { func b() { STUCK } }",
  ],
  ["an override in an extension", "serve(make())", "extension Till { override func b() { STUCK } }"],
  [
    "a protocol's default",
    'visit(B(), as: "")',
    "struct B: Clerk {}\nextension Clerk { func greet(_ name: String) { STUCK } }",
  ],
  [
    "an inherited witness",
    'visit(B(), as: "")',
    "class C { func greet(_ name: String) { STUCK } }\nclass B: C, Clerk {}",
  ],
  [
    "a subscript that uses another",
    "_ = make()[a: 0]",
    "extension Cart { subscript(a n: Int) -> Int { self[b: n] }\nsubscript(b n: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a guessed member that uses a subscript",
    "make().c()",
    "extension Array { func c() { d() } }\nextension Sequence { func d() { _ = make()[b: 0] } }\nextension Cart { subscript(b n: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a witness that makes a value with a witness",
    "serve(B())",
    "struct B: Unseen {}\nextension Unseen { func b() { serve(C()) } }\nstruct C: Hidden {}\nextension Hidden { func c() { STUCK } }",
  ],
  [
    "a subscript that makes a value with a witness",
    "_ = make()[a: 0]",
    "extension Cart { subscript(a n: Int) -> Int { serve(C()); return 1 } }\nstruct C: Hidden {}\nextension Hidden { func c() { STUCK } }",
  ],
  [
    "a subscript that makes a value with a default",
    "_ = make()[a: 0]",
    'extension Cart { subscript(a n: Int) -> Int { visit(B(), as: ""); return 1 } }\nstruct B: Clerk {}\nextension Clerk { func greet(_ name: String) { STUCK } }',
  ],
  [
    "a witness that uses a subscript",
    "serve(make())",
    "extension Cart: Unseen { func b() { _ = make()[a: 0] } }\nextension Till { subscript(a n: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a witness that checks through two helpers",
    "serve(make())",
    "extension Cart: Unseen { func b() { make().c() } }\nextension Till { func c() { d() } }\nfunc d() { STUCK }",
  ],
  [
    "what a local type of a free function inherits",
    "b()",
    "func b() { struct L: P { func d() { c() } }; L().d() }\nprotocol P {}\nextension P { func c() { STUCK } }",
  ],
  [
    "a guessed member that makes a mock",
    "make().c()",
    "extension Array { func c() { d() } }\nextension Sequence { func d() { _ = B() } }\nstruct B { init() { STUCK } }",
  ],
  [
    "a generic parameter that hides a type",
    "g(C())",
    "struct T { func d() {} }\nstruct C: P {}\nprotocol P {}\nextension P { func d() { STUCK } }\nfunc g<T: P>(_ t: T) { t.d() }",
  ],
  [
    "a type's generic parameter that hides another",
    "G<C>().g(C())",
    "struct T { func d() {} }\nstruct C: P {}\nprotocol P {}\nextension P { func d() { STUCK } }\nstruct G<T: P> { func g(_ t: T) { t.d() } }",
  ],
  [
    "a labelled subscript in a key path",
    "_ = [make()].map(\\.[at: 0])",
    "extension Cart { subscript(at n: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a subscript whose first argument is left out",
    "_ = make()[b: 0]",
    "extension Cart { subscript(a n: Int = 0, b m: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a subscript without arguments",
    "_ = make()[]",
    "extension Cart { subscript(a n: Int = 0) -> Int { STUCK; return 1 } }",
  ],
  [
    "a subscript whose label is a keyword",
    "_ = make()[default: 0]",
    "extension Cart { subscript(`default` n: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a subscript after a space",
    "_ = make() [at: 0]",
    "extension Cart { subscript(at n: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "the pattern of a catch",
    'do { try pay() } catch "a" {}',
    "func ~= (a: String, b: Error) -> Bool { STUCK; return true }",
  ],
  [
    "a global operator that a library's type conforms with",
    "_ = all().sorted()",
    "extension Cart: Comparable {}\nfunc < (a: Cart, b: Cart) -> Bool { STUCK; return true }",
  ],
  [
    "a global operator that its own type conforms with",
    "XCTAssertEqual(B(), B())",
    "struct B: Equatable {}\nfunc == (a: B, b: B) -> Bool { STUCK; return true }",
  ],
  [
    "an addition to a library's result builder",
    "_ = Menu { 1 }",
    "extension MenuBuilder { static func buildExpression(_ n: Int) -> Item { STUCK; return Item() } }",
  ],
  [
    "the default of a protocol without source",
    "serve(B())",
    "struct B: Unseen {}\nextension Unseen { func b() { STUCK } }",
  ],
  [
    "such a default that a library's type gains",
    "serve(make())",
    "extension Cart: Unseen {}\nextension Unseen { func b() { STUCK } }",
  ],
  [
    "a value that is called after a space",
    "let cart = make(); cart (1)",
    "extension Cart { func callAsFunction(_ n: Int) { STUCK } }",
  ],
  [
    "a closure's argument that is called",
    "all().forEach { $0(1) }",
    "extension Cart { func callAsFunction(_ n: Int) { STUCK } }",
  ],
  [
    "an unknown property that is called",
    "shop.basket(1)",
    "extension Cart { func callAsFunction(_ n: Int) { STUCK } }",
  ],
  [
    "a result that is called with a closure",
    "make() { }",
    "extension Cart { func callAsFunction(_ b: () -> Void) { STUCK } }",
  ],
  [
    "an operator that starts like an arrow",
    "_ = a ->> b",
    "func ->> (a: Cart, b: Int) -> Bool { STUCK; return true }",
  ],
  [
    "an operator that looks like generic arguments",
    "_ = a<>b",
    "func <> (a: Cart, b: Int) -> Bool { STUCK; return true }",
  ],
  ["a bullet as an operator", "_ = a•b", "func • (a: Cart, b: Int) -> Bool { STUCK; return true }"],
  ["a guillemet as an operator", "_ = a«b", "func « (a: Cart, b: Int) -> Bool { STUCK; return true }"],
  ["a mathematical operator", "_ = a ⩰ b", "func ⩰ (a: Cart, b: Int) -> Bool { STUCK; return true }"],
  [
    "an operator with a variation mark",
    "_ = a❤️b",
    "func ❤️ (a: Cart, b: Int) -> Bool { STUCK; return true }",
  ],
])("follows %s", async (_, body, declarations) => {
  expect(await decisionFor(body, declarations)).toBe("main-thread");
});

it.each([
  ["a local of the same name", "let b = {}; b()", "func b() { STUCK }"],
  ["a closure's parameter", "[{}].forEach { b in b() }", "func b() { STUCK }"],
  ["a function of the system", "Foundation.b()", "extension XCTestCase { func b() { STUCK } }"],
  ["a property that is chained", "_ = make().b?.count", "extension Cart { func b() { STUCK } }"],
  ["a property that is compared", "_ = make().b == 1", "extension Cart { func b() { STUCK } }"],
  [
    "a property that is named like a located helper",
    "print(make().b)",
    "struct C { let b = 1 }\nextension Cart { func b(line: UInt = #line) { STUCK } }",
  ],
  [
    "an overload that takes no closure",
    "_ = [1].compactMap { $0 }",
    "extension Array { func compactMap<T>(_ type: T.Type) { STUCK } }",
  ],
  [
    "the constraint of an extension that it does not use",
    "_ = Array([1])",
    "struct B { init() { STUCK } }\nextension Array where Element == B { func c() {} }",
  ],
  ["what a guard binds", "guard let b = x, b() else { return }; b()", "func b() { STUCK }"],
  [
    "the namesake of a known property's member",
    "E().first.d()",
    "struct B { func d() {} }\nstruct C { func d() { STUCK } }\nstruct E { let first: B }",
  ],
  [
    "the member of a nested type's namesake",
    "for event in Shop.events { event.b() }",
    "enum Shop { struct Event { func b() {} }\nstatic let events = [Event()] }\nenum Bank { struct Event { func b() { STUCK } } }",
  ],
  ["an overload for another type", "b(Cart())", "func b(_ c: Cart) {}\nfunc b(_ c: Till) { STUCK }"],
  ["a label", 'print(1, separator: "")', "func separator() { STUCK }"],
  ["a string or a comment", 'print("b()") /* b() */', "func b() { STUCK }"],
  ["a private function of another file", "b()", "private func b() { STUCK }"],
  ["an overload with other labels", "b(c: 1)", "func b(c: Int) {}\nfunc b(d: Int) { STUCK }"],
  ["a method of another suite", "b()", "func b() {}\nclass C: XCTestCase { func b() { STUCK } }"],
  [
    "a helper beside a standard conformance",
    "print(make())",
    "extension Cart: Hashable { func b() { STUCK } }",
  ],
  [
    "a witness of the tests' own protocol",
    "print(make())",
    "protocol P { func b() }\nextension Cart: P { func b() { STUCK } }",
  ],
  ["the initializer of another struct", "_ = Till(1)", "extension Cart { init(_ b: Int) { STUCK } }"],
  [
    "a subscript with another label",
    "_ = make()[b: 0]",
    "extension Cart { subscript(a n: Int, b m: Int) -> Int { STUCK; return 1 } }",
  ],
  [
    "a pattern operator from an enum's case",
    "_ = B.c",
    "enum B { case c }\nfunc ~= (a: String, b: Int) -> Bool { STUCK; return true }",
  ],
  [
    "an operator of a type that it does not use",
    "_ = 1",
    "struct B: Equatable {}\nfunc == (a: B, b: B) -> Bool { STUCK; return true }",
  ],
  [
    "a helper on a protocol without source",
    "serve(B())",
    "struct B: Unseen {}\nextension Unseen { func assertB() { STUCK } }",
  ],
])("does not follow %s", async (_, body, declarations) => {
  expect(await decisionFor(body, declarations)).toBe("moved");
});

it.each([
  ["its type", "type(of: self).c()", ""],
  ["another name for it", "let me = self; me.b()", ""],
  ["a function that it is passed to", "visit(self)", "func visit(_ test: Base) { test.b() }"],
  [
    "an object that holds it",
    "Robot(test: self).go()",
    "struct Robot { let test: Base\nfunc go() { test.b() } }",
  ],
])("follows a suite's inherited member through %s", async (_, body, declarations) => {
  const files = [
    `class A: Base { func testA() { ${body} } }`,
    `class Base: XCTestCase { func b() { ${STUCK} }\nclass func c() { ${STUCK} } }\n${declarations}`,
  ];
  expect(await decisions(files)).toEqual({ "A.testA": "main-thread" });
});

it.each([
  [
    "a witness beside its conformance",
    "make()",
    "extension Cart: Clerk {}\nextension Cart { func greet(_ name: String) { XCTFail() } }",
  ],
  [
    "the default of a protocol without source",
    "B()",
    "struct B: Unseen {}\nextension Unseen { func b() { XCTFail() } }",
  ],
])("writes no twin, which the library would not call, for %s", async (_, value, declarations) => {
  const body = `visit(${value}, as: "")`;
  const files = [
    `class A: XCTestCase { func testA() { ${body} }\nfunc testB() { measure { ${body} } } }`,
    declarations,
  ];
  expect(await decisions(files)).toEqual({ "A.testA": "shared-helper", "A.testB": "performance" });
});

it("does not take a library's member for one that the suite inherits", async () => {
  const files = [
    "class A: Base { func testA() { make().b() } }",
    `class Base: XCTestCase { func b() { ${STUCK} } }`,
  ];
  expect(await decisions(files)).toEqual({ "A.testA": "moved" });
});

it.each([
  ["NSObject", "extension NSObject { func b() {} }"],
  ["a protocol of XCTestCase", "protocol P {}\nextension P { func b() {} }\nextension XCTestCase: P {}"],
])("keeps a test that would lose a member of %s", async (_, declarations) => {
  expect(await decisionFor("b()", declarations)).toBe("unknown-api");
  expect(await decisionFor("self.b()", declarations)).toBe("unknown-api");
});

describe("a member of a closure's parameter", () => {
  const TILLS = `struct Safe { func ring() {} }
struct Stuck { func ring() { STUCK } }
`;

  it.each([
    ["open { till in till.ring() }", "func open(_ body: (Till) -> Void) {}"],
    ["open { $0.ring() }", "func open(_ body: @escaping (_ till: inout Till) throws -> Void) {}"],
    ["open(body: { _, till in till.ring() })", "func open(at n: Int = 0, body: ((Int, Till) -> Void)?) {}"],
    ["[].forEach { (till: Till) in till.ring() }", ""],
    [
      "Shop { shop in shop.open { till in till.ring() } }",
      "struct Shop { init(_ body: (Shop) -> Void) {}\nfunc open(_ body: (Till) -> Void) {} }",
    ],
  ])("is that of its type in %s", async (body, opener) => {
    const decide = (type: string) =>
      decisionFor(body.replace("Till", type), TILLS + opener.replace("Till", type));
    expect([await decide("Safe"), await decide("Stuck")]).toEqual(["moved", "main-thread"]);
  });

  it.each([
    [
      "overloads differ",
      "open { $0.ring() }",
      "func open(_ body: (Safe) -> Void) {}\nfunc open(_ body: (Stuck) -> Void) {}",
    ],
    [
      "the type is generic",
      "open(unseen()) { $0.ring(); _ = make() }",
      "func open<Safe>(_ safe: Safe, _ body: (Safe) -> Void) {}",
    ],
    [
      "the receiver is unknown",
      "make().forEach { $0.ring() }",
      "struct Shop { func forEach(_ body: (Safe) -> Void) {} }",
    ],
    [
      "an inner closure hides it",
      "open { till in make().map { till in till.ring() } }",
      "func open(_ body: (Safe) -> Void) {}",
    ],
    [
      "a local hides it",
      "open { till in let till = make()[0]; till.ring() }",
      "func open(_ body: (Safe) -> Void) {}",
    ],
    ["it is another's $0", "open { _ in make().map { $0.ring() } }", "func open(_ body: (Safe) -> Void) {}"],
  ])("may be any type's where %s", async (_, body, opener) => {
    expect(await decisionFor(body, `${TILLS}func make() -> [Stuck] { [] }\n${opener}`)).toBe("main-thread");
  });
});

it.each([
  ["XCTFail(text)", "moved"],
  ["XCTFail(Jam())", "overload"],
])("tells from its constraints whether %s may call a generic overload", async (call, decision) => {
  const declarations = `protocol Problem {}
struct Jam: Problem {}
func XCTFail<P: Problem>(_ problem: P) { ${STUCK} }`;
  expect(await decisionFor(`let text = "no"\n${call}`, declarations)).toBe(decision);
});

it.each([
  ["XCTAssertEqual(unseen.kind, .cash)", "moved"],
  ["XCTAssertEqual(unseen.kind, .card(1))", "moved"],
  ["XCTAssertEqual(unseen.kind, unseen.other)", "overload"],
])("knows whether %s may call an overload for tuples", async (call, decision) => {
  const overload = "func XCTAssertEqual<T, U>(_ a: (T, U), _ b: (T, U)) {}";
  expect(await decisionFor(call, overload)).toBe(decision);
});

it("does not take a trailing closure for the constrained argument of an overload", async () => {
  const overload = `func XCTAssertThrowsError<T, E: Error>(_ value: @autoclosure () throws -> T, error: E) { STUCK }`;
  expect(await decisionFor("XCTAssertThrowsError(try pay()) { print($0) }", overload)).toBe("moved");
});

it("gives up on the type of a value whose chain is thousands long", async () => {
  const chain = Array.from({ length: 20_000 }, (_, n) => `let value${n + 1} = value${n}\n`);
  expect(
    await decisionFor(`let value0 = make()\n${chain.join("")}XCTAssertEqual(value20000, other)`, ""),
  ).toBe("moved");
}, 60_000);

it("follows a chain of calls that is thousands long", async () => {
  const chain = Array.from({ length: 20_000 }, (_, n) => `func check${n + 1}() { check${n}() }\n`).reverse();
  expect(await decisionFor("check20000()", `${chain.join("")}func check0() { XCTFail() }`)).toBe("moved");
}, 60_000);
