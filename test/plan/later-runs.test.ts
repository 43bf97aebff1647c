/** A later run builds on what an earlier one wrote. */
import { expect, it } from "vitest";
import { migrated, type Migrated } from "../migrated.js";
import { migratedTarget } from "../target.js";

const KEEP = "// xctest-migrate:keep";

/** Moves `A`, and then `B`, which stands in the file `1.swift`. */
async function inTwoRuns(helpers: string, first: string, second: string): Promise<Migrated> {
  const { files } = await migratedTarget([
    `class A: XCTestCase { func testA() { ${first} } }`,
    `${KEEP}\nclass B: XCTestCase { func testB() { ${second} } }`,
    helpers,
  ]);
  const freed = Object.entries(files).map(([path, text]) => [path, text.replace(KEEP, "")]);
  return migrated(Object.fromEntries(freed));
}

const HELPERS = `extension XCTestCase {
  func plain() { XCTAssertTrue(Till().isOpen) }
  func track() { addTeardownBlock { Till().close() } }
  func watch() { deliver("tea") { [weak self] _ in self?.plain() } }
}`;

it.each([
  ["state", "track()", "let teardownBlocks = TeardownBlocks()"],
  ["an object", "watch()", "class B: SuiteHelpers"],
])("a suite has %s if the helpers' protocol already asks for it", async (_, call, code) => {
  const { files } = await inTwoRuns(HELPERS, call, "plain()");
  expect(files["Tests/MarketTests/1.swift"]).toContain(code);
});

it.each(["track()", "watch()"])(
  "%s stays where the helpers' protocol does not ask for enough",
  async (call) => {
    const { tests } = await inTwoRuns(HELPERS, "plain()", call);
    expect(tests.map(({ keptBy }) => keptBy)).toEqual(["shared-helper"]);
  },
);
