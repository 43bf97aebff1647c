/** The code under test is read without its bodies, which must not change what it declares or whether it is read. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { tokenize, tokenizeDeclarations } from "../../src/syntax/lexer.js";
import { declarationsIn } from "../../src/syntax/members.js";
import type { Token } from "../../src/syntax/tree.js";

function declared(read: () => Token) {
  const found: string[] = [];
  try {
    declarationsIn(read(), ({ owner, name, end }) => found.push(`${owner}.${name} ${end}`));
    return found;
  } catch (error) {
    return (error as Error).message;
  }
}

function around(body: string) {
  return `class Cart {\n  class func pay() {\n${body}\n}\n  struct Item { var name: String { "" } }\n}\nfunc last() {}\n`;
}

const PIECES = [
  ..."{ } ( ) [ ] / a < > # \\ ' ` é".split(" "),
  ...['"', '"""\n', '#"', '"#', "\\(", '\\"', "//", "/*", "*/", "#/", "/#", "\n", "\r", " ", "\n<<<<<<< a\n"],
];

it.each([
  'let a = "}"',
  'let a = "\\(b("}")) \\" }"',
  'let a = """\n" } \\(1)\n"""',
  'let a = #"\\("} "#',
  "let a = /}/",
  "let a = #/}/#",
  "let a = (b) / c // }",
  "/* } /* } */ } */",
  "let `a}` = 1",
  "struct Local { func inner() {} }",
])("finds the end of a body that holds %j", (body) => {
  const text = around(body);
  const found = declared(() => tokenizeDeclarations(text));
  expect(found).toEqual(declared(() => tokenize(text).first));
  expect(found).toHaveLength(5);
});

it("makes no tokens for a plain body", () => {
  const open = tokenizeDeclarations("func pay() { total += price(of: item) }").next.next.next.next.next;
  expect([open.text, open.next.text]).toEqual(["{", "}"]);
});

it("declares the same, or refuses the file, whatever a body holds", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }), (pieces) => {
      const text = around(pieces.join(""));
      expect(declared(() => tokenizeDeclarations(text))).toEqual(declared(() => tokenize(text).first));
    }),
    { seed: 26, numRuns: 3000 },
  );
});
