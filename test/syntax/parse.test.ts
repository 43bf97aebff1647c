import { describe, expect, it } from "vitest";
import { LineIndex } from "../../src/syntax/lines.js";
import { parse } from "../../src/syntax/parse.js";
import { SwiftSyntaxError, type Block } from "../../src/syntax/tree.js";

function tokensOf(text: string): string[] {
  const { root } = parse("", text);
  const texts = [];
  for (let token = root.first.next; token !== root.last; token = token.next) texts.push(token.text);
  return texts;
}

/** The kinds of a block's statements, with `{…}` for each inner block and `λ{…}` for a closure. */
function shapeOf({ statements }: Block): string {
  const inner = (block: Block): string => `${block.isClosure ? "λ" : ""}{${shapeOf(block)}}`;
  return statements.map(({ kind, blocks }) => kind + blocks.map(inner).join("")).join(" ");
}

describe("tokens", () => {
  it.each([
    ['f("a // b")', ["f", "(", '"a // b"', ")"]],
    ['f(#"a "\\(b)" c"#)', ["f", "(", '#"a "\\(b)" c"#', ")"]],
    ['"a \\(b) c \\(d)"', ['"a \\(', "b", ") c \\(", "d", ')"']],
    ['"""\n  " \\"""\n  """', ['"""\n  " \\"""\n  """']],
    ["a /* b /* c */ d */ + e // f", ["a", "+", "e"]],
    ["f(/a\\)b/)", ["f", "(", "/a\\)b/", ")"]],
    ["f(/a[(]/)", ["f", "(", "/a[(]/", ")"]],
    ["f(#/a/b/#)", ["f", "(", "#/a/b/#", ")"]],
    ["a / b / c", ["a", "/", "b", "/", "c"]],
    ["a /= (b)/(c)", ["a", "/=", "(", "b", ")", "/", "(", "c", ")"]],
    ["a\n/b`\\ /", ["a", "/b`\\ /"]],
    ["a .< b", ["a", ".<", "b"]],
    ["a .!= b", ["a", ".!=", "b"]],
    ["\\.?.a", ["\\", ".", "?", ".", "a"]],
    ["1...2", ["1", "...", "2"]],
    [
      "f(1.5e-3, 0x1p-2, 1_000.description)",
      ["f", "(", "1.5e-3", ",", "0x1p-2", ",", "1_000", ".", "description", ")"],
    ],
    ["`a b`($0, é🛒)", ["`a b`", "(", "$0", ",", "é🛒", ")"]],
    ["A<B<C>>()", ["A", "<", "B", "<", "C", ">", ">", "(", ")"]],
    ["a >> b", ["a", ">>", "b"]],
  ])("of %j", (text, tokens) => {
    expect(tokensOf(text)).toEqual(tokens);
  });

  it("take < for a bracket only around generic arguments", () => {
    const kindOfAngle = (text: string) => {
      let token = parse("", text).root.first;
      while (token.text !== "<") token = token.next;
      return token.kind;
    };
    expect(["f(Set<Int>())", "f(a < b, c > d)"].map(kindOfAngle)).toEqual(["open", "operator"]);
    const spaced = [
      "f(a as Set < Int >)",
      "f(A < b, c > d)",
      "f(A < b, c >\nd)",
      "f(A < b, c >= d)",
      "f(A < b >> 2)",
    ];
    expect(spaced.map(kindOfAngle)).toEqual(["open", "operator", "operator", "operator", "operator"]);
  });
});

describe("statements", () => {
  it.each([
    ["import A\nlet b = 1; c()", "import variable expression"],
    ["let a = b(1)as! C", "variable"],
    ["switch a {\ncase b ? 1 : 2: c()\ncase 3 where d ? e : f ? g : h: return\n}", "switch{expression jump}"],
    ["if case b ? 1 : 2 = a { c() }", "if{expression}"],
    ['let a = ""as B, c = d[0]is E', "variable"],
    ["guard a()else { return }", "guard{jump}"],
    ['func a() { return"" }', "function{jump}"],
    ["func a() { return() }", "function{jump}"],
    ['for a in""where b() { c }', "for{expression}"],
    ['if""=="" { throw"" }', "if{jump}"],
    ["a\n  .b()\n  .c { d }", "expressionλ{expression}"],
    ["let a = b\n  + c\n-d", "variable expression"],
    ["if a { b } else { return }", "if{expression}{jump}"],
    ["if a.contains(where: { $0 }) { b }", "ifλ{expression}{expression}"],
    ["switch a { case 1: b\ndefault: break }", "switch{expression jump}"],
    ["do { try a() } catch { throw b }", "do{expression}{jump}"],
    ["func a() { defer { b() }\nguard c else { return } }", "function{defer{expression} guard{jump}}"],
    ["for a in b { repeat { } while c }", "for{while{}}"],
    ["a { _ in nil }", "expressionλ{expression}"],
    ["a { b in\nb.c()\n.d\nreturn .e\n}", "expressionλ{expression jump}"],
    ["a {\nfor b in\nc { d }\n}", "expressionλ{for{expression}}"],
    ["a(b, c: { d }, e, [f: { g }], h)\ni", "expressionλ{expression}λ{expression} expression"],
    ['a("\\(b { c })", d)', "expressionλ{expression}"],
    ["let a = b?.c ?? d!\ne += 1\n!f", "variable expression expression"],
    ["extension A where B == C {}", "type{}"],
    ["switch a {\ncase 1:\nreturn\ncase 2:\nb()\n(c, d) = e\n}", "switch{jump expression expression}"],
    ["enum A { case b, c\ntypealias D = E }", "type{enum-case typealias}"],
  ])("of %j", (text, shape) => {
    expect(shapeOf(parse("", text).root)).toBe(shape);
  });

  it.each([
    [
      "#if in a type",
      "class A {\n#if B\nfunc c() {}\n#else\nvar d = 1\n#endif\n}",
      "type{function{} variable}",
    ],
    ["nonisolated(unsafe)", "class A { nonisolated(unsafe) static var b = 1 }", "type{variable}"],
    ["typed throws", "func a() throws(B) -> C { d }", "function{expression}"],
    ["try await in a condition", "if let a = try await b() { c }", "if{expression}"],
    ["#_sourceLocation", "func a(b: C = #_sourceLocation) {}", "function{}"],
    ["a raw identifier", "func `adds an item`() {}", "function{}"],
    ["a prefix slash", "let a = b(/C.d) { e }", "variableλ{expression}"],
    ["ownership words", "func a(b: sending C) { let d = consume b }", "function{variable}"],
    ["final as a name", "let final = a\nfinal.b()", "variable expression"],
    ["an empty tuple", "let a = ()", "variable"],
    ["a trailing comma", "a({ b }, c,)", "expressionλ{expression}"],
    ["a space before a semicolon", "func f() { a() ; b() }", "function{expression expression}"],
    ["a test named get", "@Test func get() { a }", "function{expression}"],
    ["a space before a call", "let a = B ().c", "variable"],
    ["a function type as a value", "let a = (() -> Void).self", "variable"],
    ["several patterns in a catch", "do { a } catch is B, is C { d }", "do{expression}{expression}"],
    ["patterns over lines", "switch a {\ncase .b where c,\n .d where e: f\n}", "switch{expression}"],
    ["a weak variable in a case", "switch a {\ncase 1:\nweak var b = c\n}", "switch{variable}"],
    ["a comment in generic arguments", "let a: B<[\n// c > d\n(e: F)\n]> = g", "variable"],
    ["a space before generic arguments", "class A: B <\n@convention(c) () -> C\n> {}", "type{}"],
    ["a space before generic parameters", "protocol A { init <B: C>(d: B) }", "type{function}"],
    ["the type of a composition", "var a: (B & C).Type = D.self", "variable"],
    [
      "a space before a result's generic arguments",
      "a { () -> Result <B,C> in d }",
      "expressionλ{expression}",
    ],
    ["spaces in a parameter's generic arguments", "a { (b: Array < C >) in d }", "expressionλ{expression}"],
    ["spaces in a cast's generic arguments", "let a = b as? Array < C >\nlet d = e", "variable variable"],
    ["spaces in a qualified generic type", "var a: Swift.Array < Set < B > > = []", "variable"],
    ["a mutating setter after a getter", "protocol A { var b: C { get mutating set } }", "type{variable{}}"],
    [
      "borrow and mutate as requirements",
      "protocol A { var b: C { borrow mutate } }",
      "type{variable{expression}}",
    ],
    [
      "a nonmutating mutate",
      "var a: B {\nborrow { c }\nnonmutating mutate { &c }\n}",
      "variable{expressionλ{expression} expressionλ{expression}}",
    ],
    ["a variable named borrow", "let borrow = a\nborrow\nmutate()", "variable expression expression"],
    ["an operator that starts with a dot", "func .= <A>(b: A, c: A) {}", "function{}"],
    ["unowned(unsafe)", "class A { unowned(unsafe) var b: C }", "type{variable}"],
    [
      "_read and _modify",
      "var a: B { _read { yield 1 } _modify { yield &c } }",
      "variable{}{expression}{expression}",
    ],
    [
      "an init accessor",
      "var a: B { @c(d: e) init { e = 1 } get { e } }",
      "variable{}{expression}{expression}",
    ],
    ["an operator's function", "func /(a: B, c: B) -> B { a }", "function{expression}"],
    ["a function named async", "a()\nasync(b: c) { d }", "expression expressionλ{expression}"],
    [
      "constraints on an initializer",
      "struct A { init<B>(b: B)\n where B: C, B.D == (E, F)\n {} }",
      "type{function{}}",
    ],
    ["an operator that starts a line", "let a =\n b\n | c", "variable"],
    ["a constrained type alias", "typealias A<B> = C<B>\n where B: ~Copyable\nd()", "typealias expression"],
    ["an imported type alias", "import typealias A.B\nc()", "import expression"],
    ["a suppressed constraint", "protocol A { associatedtype B: ~Copyable & C = D }", "type{typealias}"],
    [
      "a macro",
      '@freestanding(expression)\nmacro a<B>(_: B) -> B =\n #c(d: "e")\nf()',
      "typealias expression",
    ],
    ["a function of another module", '@_silgen_name("a")\nfunc b() -> C\nfunc d() {}', "function function{}"],
    ["await as a case", "enum A { case await, b\ncase c }", "type{enum-case enum-case}"],
    [
      "a modifier that ends a line",
      "class A {\noverride\nfunc b() {}\n@objc dynamic\nvar c = 1\n}",
      "type{function{} variable}",
    ],
    ["package(set)", "struct A { public package(set) var b = 1 }", "type{variable}"],
    [
      "a closure that is tried",
      "a()\ntry? { b }()\nawait { c }()",
      "expression expressionλ{expression} expressionλ{expression}",
    ],
    ["a closure's label on a new line", "a { b }\nc: { d }", "expressionλ{expression}λ{expression}"],
    ["the function of >", "func >(a: B, c: B) -> D { e }", "function{expression}"],
    [
      "a generic operator",
      "func ==<A: B>(c: A, d: A) -> E { f }\nfunc < <A>(c: A, d: A) {}",
      "function{expression} function{}",
    ],
    ["a class's <", "class A { class func <(b: A, c: A) -> D { e } }", "type{function{expression}}"],
    ["generics on a new line", "func a\n<B: C, // d\n E>(f: B) { g }", "function{expression}"],
    ["an operator's declaration", "infix operator <<<: A\nb()", "expression expression"],
    ["an operator as a value", "let a = (/)\nb(c, /) { d }", "variable expressionλ{expression}"],
    ["a member of an array type", "func a() -> [B].Index { c }", "function{expression}"],
    ["patterns in a loop", "for case (let a, let b?) in c where d { e }", "for{expression}"],
    ["patterns in a condition", "if case let .a(b as C?) = d, case 1...2 = e { f }", "if{expression}"],
    [
      "keywords as members before a case",
      "switch a {\ncase 1: b = .if\ncase 2: b = .for\ncase 3: b = .in\n}",
      "switch{expression expression expression}",
    ],
    ["a member of an element", "[a, b][0].c()\nd { e }[0].f", "expression expressionλ{expression}"],
    ["a space before a closure's call", "let a = { b } ()", "variableλ{expression}"],
    ["operators of its own", "let a = try ..b + 50% ~ c°", "variable"],
    ["two marks before a call", "(a)!!(b)", "expression"],
    ["a loop without an end", "for a in 0... { b }", "for{expression}"],
    ["is or in on a new line", "a { b\nin c\nis D }", "expressionλ{expression}"],
    ["an optional existential", "let a = (any B)?.none", "variable"],
    ["a precedence group", "precedencegroup A { higherThan: B, C }\nd()", "expression{} expression"],
    ["a module selector", "let a: B::C = B::d()", "variable"],
  ])("with %s, which the grammar lacks", (_, text, shape) => {
    expect(shapeOf(parse("", text).root)).toBe(shape);
  });
});

it.each([
  ["a()\nb(", 2],
  ["a()\nb)", 2],
  ["a()\n[b)", 2],
  ['a()\nb("c\n")', 2],
  ["a()\n\n/* b", 3],
  ["a()\nlet = = 1", 2],
  ["switch a {\ncase 1: b()\ncase 2: let = = 1\n}", 3],
  ["a(b,\nc { d } = = 1)", 2],
  ["a()\n<<<<<<< HEAD\nb()\n=======\n>>>>>>> c\n", 2],
])("refuses %j at line %i", (text, line) => {
  const placed = expect.toSatisfy(
    (error) =>
      error instanceof SwiftSyntaxError && new LineIndex(text).positionOf(error.offset).line === line,
  );
  expect(() => parse("", text)).toThrow(placed);
});

it.each(["throws", "rethrows", "async", "then"])(
  "reads a second closure labelled %s among arguments",
  (label) => {
    expect(shapeOf(parse("", `f(g { a } ${label}: { b })`).root)).toBe(
      "expressionλ{expression}λ{expression}",
    );
  },
);

it.each([
  [
    "a default value",
    "func a(b: () -> C = { d { e }\nlet f = 1 }, g: H = { i in j }) { k }",
    "functionλ{expressionλ{expression} variable}λ{expression}{expression}",
  ],
  ["an attribute", "@A({ if b { c } }) var d: E\nf()", "variableλ{if{expression}} expression"],
  ["an interpolation", 'let a = "\\(b { c }) \\(d({}))"\ne()', "variableλ{expression}λ{} expression"],
  [
    "an interpolation in a default value",
    'init(a: B = { "\\(c { d })" }()) {}',
    "functionλ{expressionλ{expression}}{}",
  ],
  ["a deferred interpolation", 'defer { a("\\(b { c })") }', "defer{expressionλ{expression}}"],
])("finds the statements of a closure in %s", (_, text, shape) => {
  expect(shapeOf(parse("", text).root)).toBe(shape);
});
