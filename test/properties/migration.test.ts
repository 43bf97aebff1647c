/** What must hold for any test file. */
import fc from "fast-check";
import { expect, it } from "vitest";
import type { MigrateOptions } from "../../src/index.js";
import { parse } from "../../src/syntax/parse.js";
import { LIBRARY } from "../fixtures/cases.js";
import { inPackage, migrated, TEST_FILE, type Migrated } from "../migrated.js";
import { commentsIn } from "../swift-text.js";
import { reachOf } from "./reach.js";
import { runs } from "./runs.js";
import { testFiles } from "./test-files.js";

const options: fc.Arbitrary<MigrateOptions> = fc.record({
  swiftVersion: fc.constantFrom("6.0", "6.1", "6.3"),
  names: fc.constantFrom("strip", "keep", "display"),
  suiteType: fc.constantFrom("auto", "class"),
  modernize: fc.boolean(),
});

interface Sample extends Migrated {
  readonly before: string;
  readonly after: string;
  readonly chosen: MigrateOptions;
}

function forAnyFile(check: (sample: Sample) => void | Promise<void>): Promise<void> {
  const property = fc.asyncProperty(testFiles(), options, async (before, chosen) => {
    const result = await migrated(inPackage({ ...LIBRARY, [TEST_FILE]: before }), chosen);
    await check({ ...result, before, after: result.files[TEST_FILE] ?? "", chosen });
  });
  return fc.assert(property, runs(60));
}

function assertionsIn(text: string): string[] {
  return reachOf(text)
    .map((test) => `${test.id}: ${test.assertions.join(" ")}`)
    .sort();
}

function silentChecksIn(text: string): string[] {
  return reachOf(text).flatMap(({ id, library, checks }) =>
    checks
      .filter((check) => check.startsWith("XCT") !== (library === "xctest"))
      .map((check) => `${id}: ${check}`),
  );
}

it("any output parses, and no rewrite is cancelled", () =>
  forAnyFile(({ files, report }) => {
    expect(report).not.toMatch(/error: |\[(?:rewrite-failed|modernize-fault)\]/);
    for (const [path, text] of Object.entries(files)) expect(() => parse(path, text)).not.toThrow();
  }));

it("a second run changes nothing", () =>
  forAnyFile(async ({ files, chosen }) => {
    expect((await migrated(files, chosen)).files).toEqual(files);
  }));

it("no comment is lost", () =>
  forAnyFile(({ before, after }) => {
    const numbers = (text: string): string[] =>
      commentsIn(text)
        .join()
        .match(/note \d+/g) ?? [];
    expect(new Set(numbers(after))).toEqual(new Set(numbers(before)));
  }));

it("no test is lost or gained, and each reaches the assertions that it did", () =>
  forAnyFile(({ before, after }) => {
    expect(assertionsIn(after)).toEqual(assertionsIn(before));
  }));

it("no test reaches a check of the other library, and the report says which one runs it", () =>
  forAnyFile(({ after, summary }) => {
    expect(silentChecksIn(after)).toEqual([]);
    expect(reachOf(after).filter(({ library }) => library === "testing")).toHaveLength(summary.moved);
  }));

it("both hold where some tests move only in a second run", () =>
  forAnyFile(async ({ before, chosen }) => {
    const keep = "// xctest-migrate:keep\n";
    const marked = before.replace(/^(?= *func testCase\d*[02468]\()/gm, keep);
    const { files } = await migrated(inPackage({ ...LIBRARY, [TEST_FILE]: marked }), chosen);
    const freed = files[TEST_FILE]?.replaceAll(keep, "") ?? "";
    const after = (await migrated({ ...files, [TEST_FILE]: freed }, chosen)).files[TEST_FILE] ?? "";
    expect(assertionsIn(after)).toEqual(assertionsIn(before));
    expect(silentChecksIn(after)).toEqual([]);
  }));

it("the generated files are ones in which many tests move and some stay", async () => {
  const [totals, files] = [{ moved: 0, kept: 0 }, fc.sample(testFiles(), { seed: 1, numRuns: 30 })];
  for (const text of files) {
    const { summary } = await migrated(inPackage({ ...LIBRARY, [TEST_FILE]: text }));
    totals.moved += summary.moved;
    totals.kept += summary.kept;
  }
  expect(totals.kept).toBeGreaterThan(0);
  expect(totals.moved).toBeGreaterThan(totals.kept);
});
