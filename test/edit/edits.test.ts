import { expect, it } from "vitest";
import { EditConflict, insertAfter, insertBefore, remove, render, replace } from "../../src/edit/edits.js";

const TEXT = "f(g(a), b)";
const at = (part: string, text = TEXT) => ({
  start: text.indexOf(part),
  end: text.indexOf(part) + part.length,
});

it("applies inner edits inside the excerpts of outer ones, in whatever order they come", () => {
  const edits = [
    replace(at(TEXT), at("b"), " == ", at("g(a)")),
    replace(at("g(a)"), at("a"), "!"),
    replace(at("a"), "x"),
  ];
  expect([render(TEXT, edits), render(TEXT, edits.toReversed())]).toEqual(["b == x!", "b == x!"]);
});

it("drops the edits inside text that is removed", () => {
  expect(render(TEXT, [replace(at("a"), "x"), remove(at("g(a), "))])).toBe("f(b)");
});

it("lets an edit wrap its own range", () => {
  expect(render(TEXT, [replace(at("b"), "(", at("b"), ")")])).toBe("f(g(a), (b))");
});

it("writes an insertion at an edge once, beside the text that it sticks to", () => {
  const edits = [
    insertBefore(at("a"), "try "),
    insertAfter(at("g("), "\t"),
    replace(at("a"), "[", at("a"), "]"),
  ];
  expect(render(TEXT, edits)).toBe("f(g(\ttry [a]), b)");
});

it("refuses edits that cross", () => {
  expect(() => render(TEXT, [remove(at("g(a")), remove(at("a), b"))])).toThrow(EditConflict);
});

it("renders one range alone", () => {
  expect(render(TEXT, [replace(at("a"), "x"), replace(at("b"), "y")], at("g(a)"))).toBe("g(x)");
});

it("ends new lines as the line that they are put in", () => {
  const text = "a\r\nb\nc";
  const edits = ["a", "b"].map((part) => insertAfter(at(part, text), "\n+"));
  expect(render(text, edits)).toBe("a\r\n+\r\nb\n+\nc");
});

it("shifts an excerpt's later lines, but not its blank ones", () => {
  const text = "a\n\n  b";
  const whole = at(text, text);
  expect(render(text, [replace(whole, { ...whole, shift: { add: "\t", remove: "  " } })])).toBe("a\n\n\tb");
});

it.each([499, 500, 501, 2500])(
  "applies each of %i edits once, and keeps the text after the last",
  (count) => {
    const edits = Array.from({ length: count }, (_, n) => replace({ start: 2 * n, end: 2 * n + 1 }, "b"));
    expect(render(`${"a,".repeat(count)}end`, edits)).toBe(`${"b,".repeat(count)}end`);
  },
);
