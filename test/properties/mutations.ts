/** Damages real inputs, which finds more than random text does, because most of each still parses. */
import fc from "fast-check";

const PIECES = /\w+|\s+|[^]/gu;

/** One of `texts` with a few pieces deleted, doubled, swapped or replaced by one of `extras`, or cut short. */
export function mutationsOf(texts: readonly string[], extras: readonly string[]): fc.Arbitrary<string> {
  const place = fc.integer({ min: 0, max: 99_999 }).map((it) => it * 7919);
  const change = fc.record({
    kind: fc.constantFrom("insert", "replace", "delete", "double", "swap", "cut"),
    at: place,
    other: place,
    extra: fc.constantFrom(...extras),
  });
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(change, { minLength: 1, maxLength: 3 }))
    .map(([text, changes]) => {
      const pieces: string[] = text.match(PIECES) ?? [];
      for (const { kind, at, other, extra } of changes) {
        const [i, j] = [at % (pieces.length || 1), other % (pieces.length || 1)];
        const [piece = "", second = ""] = [pieces[i], pieces[j]];
        if (kind === "cut") pieces.splice(i, j % 4 === 0 ? pieces.length : j % 12);
        else
          pieces[i] = {
            insert: piece + extra,
            replace: extra,
            delete: "",
            double: piece + piece,
            swap: second,
          }[kind];
        if (kind === "swap") pieces[j] = piece;
      }
      return pieces.join("");
    });
}

export const SWIFT_PIECES = [
  ...`( ) [ ] { } < > () {} " """ #" "# \\( \\ / /* */ // #/ /# \` ' ; , : . ? ! ?? = == -> & @ # $0 _ ... 1.e 0x é 🛒
    try try? await throws async func class extension init deinit var let in if else guard return case default self super
    private static override final #if #else #endif @Test @MainActor @available XCTestCase XCTFail XCTFail() XCTUnwrap
    XCTAssertEqual XCTSkip measure expectation wait fulfill setUp tearDown file: line: accuracy:`.split(
    /\s+/,
  ),
  ...[" ", "\n", "\r", "\r\n", "\t", "\uFEFF", "\u2028", "\n#if A\n", "\n#endif\n", " /* a */ ", " // b\n"],
];
