/** XCTest runs a method that returns `Void`, however that is spelt, and no other. */
import { expect, it } from "vitest";
import { inPackage, migrated, TEST_FILE } from "../migrated.js";

async function isTest(result: string): Promise<boolean> {
  const { summary } = await migrated(
    inPackage({
      "Sources/Market/Names.swift":
        "public typealias Blank = Void\npublic enum Till { public typealias Data = Void }",
      [TEST_FILE]: `import XCTest
        import Market
        typealias Nothing = ()
        typealias Hidden = Void
        typealias Count = Int
        typealias Loop = Loop
        enum Job { typealias Output = Void; typealias Count = Void }
        class Base: XCTestCase { typealias Inherited = Nothing }
        class A: Base {
          typealias Done = Nothing
          struct Hidden {}
          func testB() -> ${result} { fatalError() }
        }`,
    }),
  );
  return summary.tests === 1;
}

it.each([
  "( Void )",
  "( )",
  "(/* nothing */)",
  "Nothing",
  "(Nothing)",
  "Done",
  "Self.Done",
  "Inherited",
  "Job.Output",
  "MarketTests.Nothing",
  "Blank",
  "Till.Data",
])("a method that returns %s is a test", async (result) => {
  expect(await isTest(result)).toBe(true);
});

it.each(["Void?", "Never", "[Nothing]", "() -> Nothing", "Count", "Hidden", "Data", "Loop"])(
  "a method that returns %s is none",
  async (result) => {
    expect(await isTest(result)).toBe(false);
  },
);
