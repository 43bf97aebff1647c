import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prove } from "../../scripts/prove/proof.js";
import { CART, Sandbox, SHOP } from "../sandbox.js";

const LIBRARY = `public func isFree(_ total: Int) -> Bool { return total >= limit }
public func isEmpty(_ items: [String]) -> Bool { return items.count == none }
public func sum(_ items: [Int]) -> Int {
    let total: Int
    total = items.reduce(none, +)
    return total
}
let (none, limit) = (0, 50)
`;

const TESTS = `import XCTest
import Shop

final class CartTests: XCTestCase {
    func testShipsFree() { XCTAssertTrue(isFree(60)) }
    func testStartsEmpty() { XCTAssertTrue(isEmpty([])) }
}
`;

test("the proof catches an assertion that checks nothing, and no other", { timeout: 900_000 }, async () => {
  const shop = new Sandbox({ ...SHOP, "Sources/Shop/Sum.swift": LIBRARY, [CART]: TESTS });
  const tamper = (root: string): void => {
    const text = readFileSync(join(root, CART), "utf8");
    writeFileSync(join(root, CART), `import XCTest\n${text.replace("#expect(isFree", "XCTAssert(isFree")}`);
  };
  const proof = await prove({
    folder: shop.root,
    scratch: new Sandbox().root,
    faults: 5,
    seed: "1",
    timeout: 300,
    tamper,
  });
  expect(proof).toMatchObject({ faults: 2, noticed: 2, unsteady: [], newWarnings: [] });
  expect(proof.changed).toEqual([
    {
      fault: "Sources/Shop/Sum.swift:1 negated",
      test: "ShopTests.CartTests/testShipsFree",
      before: "failed",
      after: "passed",
    },
  ]);
});
