import { describe, expect, it } from "vitest";
import { IDIOMS } from "../../rules/modernize/index.js";
import { textOf } from "../../src/syntax/lines.js";
import { parse } from "../../src/syntax/parse.js";
import { FIXTURES, rewritten } from "./run.js";

function commentsOf(text: string): Set<string> {
  const file = parse("", text);
  return new Set(file.comments.map((comment) => textOf(file, comment)));
}

describe.each(IDIOMS)("$id", ({ id, example }) => {
  it("writes its example, with every other rule on too", () => {
    expect(rewritten(example.before)).toBe(example.after);
    expect(rewritten(example.after)).toBe(example.after);
  });

  it("has fixtures that it changes and fixtures that it leaves alone", () => {
    const changes = FIXTURES.filter(({ rule }) => rule === id).map(
      ({ input, expected }) => input !== expected,
    );
    expect(new Set(changes)).toEqual(new Set([true, false]));
  });
});

describe.each(FIXTURES)("$rule/$name", ({ rule, input, expected }) => {
  it("gives the expected text, and a second run changes nothing", () => {
    expect(rewritten(input, rule)).toBe(expected);
    expect(rewritten(expected, rule)).toBe(expected);
  });

  it("keeps CRLF line ends", () => {
    expect(rewritten(input.replaceAll("\n", "\r\n"), rule)).toBe(expected.replaceAll("\n", "\r\n"));
  });

  it("settles and loses no comment with every rule on", () => {
    const output = rewritten(input);
    expect(rewritten(output)).toBe(output);
    expect(commentsOf(output)).toEqual(commentsOf(input));
  });
});
