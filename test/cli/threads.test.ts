import { expect, it } from "vitest";
import { generatePackage } from "../../scripts/bench/generate.js";
import { Sandbox } from "../sandbox.js";

/** Enough targets that the workers are up before the main thread has done them all. */
function twoPackages(): Sandbox {
  const box = new Sandbox({ "B/Tests/Shop0Tests/Cut.swift": "import XCTest\nclass Cut: XCTestCase {" });
  for (const name of ["A", "B"]) generatePackage(box.path(name), 0.2, "many targets");
  return box;
}

it("writes and reports the same with any number of threads", { timeout: 120_000 }, () => {
  const [one, three] = ["1", "3"].map((threads) => {
    const box = twoPackages();
    const { status, stderr } = box.run(["--threads", threads]);
    return { status, stderr, files: box.snapshot() };
  });
  expect(one?.stderr).toContain("Moved");
  expect(three).toEqual(one);
});
