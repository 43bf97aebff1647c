import { expect, it } from "vitest";
import { render } from "../../src/edit/edits.js";
import {
  appendLine,
  indentUnit,
  prependLine,
  removeDeclarations,
  removeStatements,
  unfold,
} from "../../src/edit/layout.js";
import { parse } from "../../src/syntax/parse.js";
import type { Block } from "../../src/syntax/tree.js";

function bodyIn(text: string) {
  const file = parse("", text);
  const block = file.root.statements[0]?.blocks[0] as Block;
  const marked = block.statements.filter(({ start, end }) => text.slice(start, end).includes("gone"));
  return { file, block, marked };
}

it.each([
  ["func f() {\n\ta\n}", "\t"],
  ["func f() { a }\nclass B {\n  let c = 1\n}", "  "],
  ["func f() { a }", "    "],
])("finds the indentation of %j", (text, unit) => {
  expect(indentUnit(parse("", text))).toBe(unit);
});

it.each([
  ["do {\n  gone\n\n  a\n}", "do {\n  a\n}"],
  ["do {\n  a\n\n  gone\n}", "do {\n  a\n}"],
  ["do {\n  a\n\n  gone\n\n  gone\n\n  b\n}", "do {\n  a\n\n  b\n}"],
  ["do { gone; a }", "do { a }"],
  ["do {\n  gone // why\n}", "do {\n  // why\n}"],
])("removes statements from %j, and leaves no spare line", (text, after) => {
  const { file, marked } = bodyIn(text);
  expect(render(text, removeStatements(file, marked))).toBe(after);
});

it("removes a declaration with its own comments only", () => {
  const text = "class A {\n  // MARK: B\n\n  /// Old.\n  var gone = 1 // too\n\n  var c = 2\n}";
  const { file, marked } = bodyIn(text);
  expect(render(text, removeDeclarations(file, marked))).toBe("class A {\n  // MARK: B\n\n  var c = 2\n}");
});

it.each([
  ["do { a; b }", "do {\n    first\n    a\n    b\n    last\n}"],
  ["do { a\n  b }", "do {\n  first\n  a\n  b\n  last }"],
  ["do { // head\n  a // tail\n}", "do { // head\n  first\n  a // tail\n  last\n}"],
])("adds lines at both ends of %j", (text, after) => {
  const { file, block } = bodyIn(text);
  const edits = [...unfold(file, block), prependLine(file, block, "first"), appendLine(file, block, "last")];
  expect(render(text, edits)).toBe(after);
});
