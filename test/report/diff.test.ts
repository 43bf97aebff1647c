import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { coloursFor } from "../../src/report/colours.js";
import { diffLines } from "../../src/edit/diff-lines.js";
import { diffOf } from "../../src/report/diff.js";
import { lineChanges } from "../../src/edit/line-changes.js";
import { unifiedDiff } from "../../src/report/patch.js";
import { ODD_NAME, Sandbox } from "../sandbox.js";

function expectApplies(name: string, before: string | undefined, after: string | undefined): void {
  const box = new Sandbox(before === undefined ? {} : { [name]: before });
  box.apply(unifiedDiff([{ path: box.path(name), before, after }], box.root));
  expect(box.snapshot()).toEqual(after === undefined ? {} : { [name]: after });
}

describe("git apply accepts the diff", () => {
  it.each([
    ["CRLF", "a\r\nb\r\nc\r\n", "a\r\nB\r\nc\r\n"],
    ["mixed line ends", "a\r\nb\nc\rd\n", "a\nb\r\nc\rD\n"],
    ["a byte-order mark", "\uFEFFimport XCTest\nb\n", "\uFEFFimport Testing\nb\n"],
    ["no last newline on either side", "a\nb", "a\nB"],
    ["no last newline in the context", "a\nb", "A\nb"],
    ["a last newline that comes", "a\nb", "a\nb\n"],
    ["a last newline that goes", "a\nb\n", "a\nb"],
    ["lines that look like headers", "-- a\n++ b\n", "++ a\n@@ b\n"],
    ["accents and emoji", "é\n🛒\nb", "é\n🧺\nb"],
    ["a new file", undefined, "a\nb\n"],
    ["a deleted file", "a\nb\n", undefined],
  ])("for %s", (_, before, after) => expectApplies("Tests/A.swift", before, after));

  it.each([ODD_NAME, "two words", "tab\there", "back\\slash", "café", "A 2024-01-01 10:00:00", "-"])(
    "for the name %j",
    (name) => {
      expectApplies(`${name}/${name}.swift`, "a\n", "b\n");
      expectApplies(`${name}.swift`, undefined, "b\n");
      expectApplies(`${name}.swift`, "a\n", undefined);
    },
  );

  it("in a folder below the top of a repository", () => {
    const box = new Sandbox({ "App/Tests/A.swift": "a\n" });
    box.commit();
    box.apply(
      unifiedDiff([{ path: box.path("App/Tests/A.swift"), before: "a\n", after: "b\n" }], box.path("App")),
      "App",
    );
    expect(box.read("App/Tests/A.swift")).toBe("b\n");
  });

  it("for generated texts", () => {
    const text = fc
      .array(fc.constantFrom("a\n", "b\n", "}\n", "\n", "c\r\n", "d"), { minLength: 1, size: "medium" })
      .map((lines) => lines.join(""));
    const pairs = fc.sample(fc.tuple(text, text), { seed: 1, numRuns: 200 });
    const box = new Sandbox(Object.fromEntries(pairs.map(([before], index) => [`${index}.swift`, before])));
    box.apply(
      unifiedDiff(
        pairs.map(([before, after], index) => ({ path: box.path(`${index}.swift`), before, after })),
        box.root,
      ),
    );
    expect(box.snapshot()).toEqual(
      Object.fromEntries(pairs.map(([, after], index) => [`${index}.swift`, after])),
    );
  });
});

it("shows three lines of context, and starts a new hunk after a longer gap", () => {
  const before = "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n";
  const diff = diffOf(
    { path: "/p/A.swift", before, after: before.replace("1\n", "one\n").replace("9\n", "") },
    "/p",
  );
  expect(diff.toString()).toBe(
    "--- a/A.swift\n+++ b/A.swift\n@@ -1,4 +1,4 @@\n-1\n+one\n 2\n 3\n 4\n@@ -6,5 +6,4 @@\n 6\n 7\n 8\n-9\n 10\n",
  );
});

it("colours removed and added lines", () => {
  const diff = diffOf({ path: "/p/A.swift", before: "a\n", after: "b\n" }, "/p", coloursFor(true, {}));
  expect(diff.toString()).toContain("\u001b[31m-a\u001b[39m\n\u001b[32m+b\u001b[39m\n");
});

it("tells apart so many lines that some share a hash", () => {
  const lines = Array.from({ length: 100_000 }, (_, line) => `${Math.sin(line)}\n`);
  const text = lines.join("");
  const { firsts } = diffLines(text, text);
  expect(firsts.filter((first, line) => first !== line % lines.length)).toEqual([]);
});

describe("lineChanges", () => {
  it("turns any list of lines into any other", () => {
    const lines = fc.array(
      fc.nat(12).map((number) => `${number}\n`),
      { maxLength: 400, size: "max" },
    );
    const rebuilds = fc.property(lines, lines, (before, after) => {
      const rebuilt = [...before];
      const changes = lineChanges(diffLines(before.join(""), after.join("")));
      for (const { oldStart, oldEnd, newStart, newEnd } of changes.reverse()) {
        rebuilt.splice(oldStart, oldEnd - oldStart, ...after.slice(newStart, newEnd));
      }
      expect(rebuilt).toEqual(after);
    });
    fc.assert(rebuilds, { seed: 1, numRuns: 300 });
  });

  it("keeps the unchanged lines of a long file in which no line is unique", () => {
    const file = (assertion: string): string => `${assertion}\n}\n\n`.repeat(20_000);
    const changes = lineChanges(diffLines(file("XCTAssert(a)"), file("#expect(a)")));
    expect(changes).toHaveLength(20_000);
    expect(changes.every(({ oldStart, oldEnd }) => oldEnd - oldStart === 1)).toBe(true);
  });
});
