import { describe, expect, it } from "vitest";
import { callAt, receiverOf } from "../../src/syntax/calls.js";
import { baseName, functionAt, typeDeclarationAt } from "../../src/syntax/declarations.js";
import { branchesAt, combinedCondition } from "../../src/syntax/directives.js";
import { precedenceOf } from "../../src/syntax/expressions.js";
import { Locals } from "../../src/syntax/locals.js";
import { parse } from "../../src/syntax/parse.js";
import { isUnderCatch } from "../../src/syntax/scopes.js";
import type { Range, Statement, Token } from "../../src/syntax/tree.js";

function tokenIn(text: string, word: string): Token {
  let token = parse("", text).root.first.next;
  while (token.text !== word && token.kind !== "edge") token = token.next;
  expect(token.text).toBe(word);
  return token;
}

const statementOf = (text: string) => parse("", text).root.statements[0] as Statement;
const cut = (text: string, range: Range | undefined) => range && text.slice(range.start, range.end);

describe("a call", () => {
  it.each([
    ["f()", []],
    ["f(a, b: g(c, d), [e, h])", ["a", "b: g(c, d)", "[e, h]"]],
    ["f(a ? b : c, Dictionary<A, B>())", ["a ? b : c", "Dictionary<A, B>()"]],
    ['f("\\(a, b)")', ['"\\(a, b)"']],
    ["f(a) { b } c: { d }", ["a", "{ b }", "c: { d }"]],
    ["if f(a) { b }", ["a"]],
    ["let g = f\n(a)", undefined],
    ["g(f)", undefined],
  ])("%j has the arguments %j", (text, args) => {
    const call = callAt(tokenIn(text, "f"));
    expect(call?.args.map(({ label, value }) => (label ? `${label}: ` : "") + cut(text, value))).toEqual(
      args,
    );
  });

  it.each([
    ["f()", undefined],
    ["x + a.b(c)[0].f()", "a.b(c)[0]"],
    ["try a\n  .f()", "a"],
  ])("%j has the receiver %j", (text, receiver) => {
    expect(cut(text, receiverOf(tokenIn(text, "f")))).toBe(receiver);
  });
});

it("reads a function's signature", () => {
  const text =
    "@MainActor private static func f<T>(_ a: [T], b c: (Int, Int) -> Void = g) async throws -> T? {}";
  const view = functionAt(statementOf(text).first);
  expect([view.name, view.async, view.throws].map((token) => token?.text)).toEqual(["f", "async", "throws"]);
  expect(view.parameters.map(({ type }) => cut(text, type))).toEqual(["[T]", "(Int, Int) -> Void"]);
});

it("reads what a type inherits, without modules, attributes and constraints", () => {
  const view = typeDeclarationAt(
    statementOf("final class A<B>: XCTest.XCTestCase, @unchecked Sendable where B: C {}").first,
  );
  expect([view.isGeneric, ...view.inherits.map(baseName)]).toEqual([true, "XCTestCase", "Sendable"]);
});

it("ranks an expression by its loosest operator outside brackets", () => {
  const tightestFirst = [
    "f(a || b)",
    "a * b + c.d()",
    "a..<b + 1",
    "a ?? b",
    "a ?? b == c",
    "!a.b && c == d",
    "a || b && c",
    "a ? b : c || d",
  ];
  const ranks = tightestFirst.map((text) => precedenceOf(statementOf(text)));
  expect(ranks).toEqual([...new Set(ranks)].sort((a, b) => b - a));
});

it.each([
  ["func a() { do { try f() } catch {} }", true],
  ["func a() { do { try g() } catch { try f() } }", false],
  ["func a() { do { try f() } }", false],
  ["func a() { do { b { try f() } } catch {} }", false],
])("knows whether a catch takes f's error in %j", (text, isCaught) => {
  expect(isUnderCatch(tokenIn(text, "f"))).toBe(isCaught);
});

it("gives the condition under which a place is compiled", () => {
  const text = "#if A\na\n#else\n#if B\nhere\n#endif\n#endif\nafter\n";
  const file = parse("", text);
  expect(combinedCondition(branchesAt(file, text.indexOf("here")))).toMatch(/^!\(?A\)? && \(?B\)?$/);
  expect(branchesAt(file, text.indexOf("after"))).toEqual([]);
});

it.each([0, 30])("finds the uses of a local that is shadowed, among %i others", (others) => {
  const padding = Array.from({ length: others }, (_, n) => `let other${n} = 0\n`).join("");
  const text = `func f() {\n${padding}let a = 1\nuse(a, a: b.a)\nrun { a in use(a) }\nuse(a + 1)\n}`;
  const declared = tokenIn(text, "a");
  const uses = new Locals(declared.statement?.parent.owner as Statement).usesOf(declared);
  expect(uses.map(({ start }) => text.slice(start, start + 3))).toEqual(["a, ", "a +"]);
});
