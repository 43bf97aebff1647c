/** Text that is nearly Swift is refused with a place, or handled like any other. It never crashes a run. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { parse } from "../../src/syntax/parse.js";
import { SwiftSyntaxError, type SourceFile } from "../../src/syntax/tree.js";
import { CASES, idiomOptions, LIBRARY } from "../fixtures/cases.js";
import { inPackage, migrated, TEST_FILE } from "../migrated.js";
import { suite } from "../sandbox.js";
import { mutationsOf, SWIFT_PIECES } from "./mutations.js";
import { runs } from "./runs.js";
import { statements } from "./valid-swift.js";

const damaged = mutationsOf(
  CASES.flatMap(({ input }) => input ?? []),
  SWIFT_PIECES,
);
const soup = fc
  .array(fc.constantFrom(...SWIFT_PIECES, " ", "a"), { maxLength: 30, size: "max" })
  .map((pieces) => pieces.join(""));

function parsed(text: string): SourceFile | undefined {
  try {
    return parse("", text);
  } catch (error) {
    if (!(error instanceof SwiftSyntaxError)) throw error;
    expect(error.offset).toBeGreaterThanOrEqual(0);
    expect(error.offset).toBeLessThanOrEqual(text.length);
    return undefined;
  }
}

/** What is neither a token nor a comment, and each token that is out of place. Control characters count as spaces. */
function strays({ text, root, comments }: SourceFile): string {
  const rest = text.split("");
  for (const { start, end } of comments) rest.fill(" ", start, end);
  for (let token = root.first.next; token !== root.last; token = token.next) {
    const isInPlace =
      token.start >= token.previous.end && token.end > token.start && token.partner.partner === token;
    if (isInPlace) rest.fill(" ", token.start, token.end);
  }
  return rest
    .join("")
    .replace(/^\uFEFF?#!.*/, "")
    .replace(/\p{Cc}/gu, " ")
    .trim();
}

it.each([
  ["damaged files", damaged],
  ["runs of tokens", soup],
  ["any characters", fc.string({ unit: "binary" })],
])("the parser accounts for every character of %s, or refuses them", (_, texts) => {
  const property = fc.property(texts, (text) => {
    const file = parsed(text);
    if (file) expect(strays(file)).toBe("");
  });
  fc.assert(property, runs(1000));
});

it("valid Swift is never refused, and its statements are found where they are", () => {
  const property = fc.property(fc.array(statements, { maxLength: 3 }), (body) => {
    const text = `func f() {\n${body.map(([, statement]) => statement).join("\n")}\n}`;
    const found = parse("", text).root.statements[0]?.blocks[0]?.statements;
    expect(found?.map(({ kind, start, end }) => [kind, text.slice(start, end)])).toEqual(body);
  });
  fc.assert(property, runs(500));
});

it("a damaged file that still parses is migrated to one that parses", async () => {
  const parsing = damaged.filter((text) => parsed(text) !== undefined);
  const property = fc.asyncProperty(parsing, fc.boolean(), async (text, isModernized) => {
    const { files } = await migrated(
      inPackage({ ...LIBRARY, [TEST_FILE]: text }),
      isModernized ? idiomOptions() : {},
    );
    expect(parsed(files[TEST_FILE] ?? "")).toBeDefined();
  });
  await fc.assert(property, runs(200));
});

// Found by damaging real files. The parser lets these through, though the compiler would not.
it.each(["XCTAssertThrowsError(try;pay())", "XCTAssertNoThrow(/ cart.pay())"])(
  "a rewrite of %s that would not parse is cancelled",
  async (body) => {
    const { summary } = await migrated(inPackage({ [TEST_FILE]: suite("A", body) }));
    expect(summary).toMatchObject({ filesChanged: 0, keptBy: [{ rule: "rewrite-failed" }] });
  },
);
