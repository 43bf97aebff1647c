/** Makes statements that the Swift compiler's parser accepts, from the forms that the masking must tell apart. */
import fc, { type Arbitrary } from "fast-check";

/** Each `§` of a form is filled with a part. */
function filled(forms: readonly string[], part: Arbitrary<string>): Arbitrary<string> {
  return fc.constantFrom(...forms).chain((form) =>
    fc.tuple(...Array.from(form.matchAll(/§/g), () => part)).map((parts) => {
      let next = 0;
      return form.replace(/§/g, () => parts[next++] ?? "");
    }),
  );
}

const NAMES = ["a", "self", "open", "actor", "A<B>()", "[A]()", "[A: B]()", "A?.none", "(any A)?.none"];
const LITERALS = ["1", "1.5", '"a"', "nil", "[]", "()", ".a", "#file", "\\A.b"];
const PRIMARIES = ["(§)", "(§, b: §)", "[§]", "[§: §]", '"""\na\\(§)\n"""', "#a(§)", "A(§)", "[A](§)"];
const CLOSURES = [
  "{ § }",
  "{ b in § }",
  "{ [c] (b: B...) -> C in\n§\n}",
  "{ b\nin § }",
  "{\nlet b = §\nreturn §\n}",
];
const SUFFIXES = [
  ".b",
  "?.b",
  "!",
  "!.b",
  "\n.b",
  "()",
  " ()",
  "(§)",
  "(b: §, §)",
  "[§]",
  "?[§]",
  ".b<C>(§)",
];
const PREFIXES = ["-", "!", "~", "/", "^", "..", "..<", "√"];
const POSTFIXES = ["...", "%", "*", "°"];
const OPERATIONS = ["§ + §", "§ == §", "§ ?? §", "§ ~ §", "§ |> §", "§ ≈ §", "§ < §", "§\n&& §", "§ &&\n§"];
const CHOICES = ["§ ? § : §", "§\n? §\n: §", "§ as? A", "§\nis A", "§\nas! [A]", "try §", "try? await §"];

const { expression, chain } = fc.letrec<Record<"expression" | "chain" | "closure" | "operand", string>>(
  (tie) => {
    const rarely = { depthSize: "small", maxDepth: 3, depthIdentifier: "swift" } as const;
    const start = fc.oneof(rarely, fc.constantFrom(...NAMES), filled(PRIMARIES, tie("expression")));
    const suffix = fc.oneof(
      rarely,
      fc.constant(".b"),
      filled(SUFFIXES, tie("expression")),
      filled([".b §", ".b(§)", ".b(1) §", ".b § c: §"], tie("closure")),
    );
    return {
      closure: filled(CLOSURES, tie("expression")),
      chain: fc.tuple(start, fc.array(suffix, { maxLength: 3 })).map((parts) => parts.flat().join("")),
      operand: fc.oneof(
        rarely,
        fc.constantFrom(...LITERALS),
        tie("chain"),
        filled(["§", "§()", "§ ()", "§().b"], tie("closure")),
        filled(
          [...PREFIXES.map((prefix) => `${prefix}a.b(§)`), ...POSTFIXES.map((postfix) => `(§)${postfix}`)],
          tie("expression"),
        ),
      ),
      expression: fc.oneof(rarely, tie("operand"), filled([...OPERATIONS, ...CHOICES], tie("operand"))),
    };
  },
);

/** Its kind is the first of each pair. */
export const statements: Arbitrary<readonly [string, string]> = fc.oneof(
  ...Object.entries({
    expression: fc.oneof(chain, filled(["_ = §", "a[0].b += §", "(a, b) = §"], expression)),
    variable: filled(["let a = §", "var (a, b): (A, B) = §", "let a = §, b = §"], expression),
    if: filled(["if (§) { a }", "if let a = b(§), c { d } else { e }", "if case .a = (§) {}"], expression),
    guard: filled(["guard (§).a else { return }", "guard let a = b[§]\nelse { throw § }"], expression),
    for: filled(["for a in (§)... { b }", "for a in [§] where b { c }", "for a\nin b(§) {}"], expression),
    switch: filled(["switch (§) {\ncase .a, 1...: _ = §\ndefault: break\n}"], expression),
  }).map(([kind, texts]) => texts.map((text) => [kind, text] as const)),
);
