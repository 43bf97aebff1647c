import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { generatePackage } from "../../scripts/bench/generate.js";
import type { Progress } from "../../src/index.js";
import { REPOSITORY, Sandbox } from "../sandbox.js";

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

it("prints the same diff with any number of threads", { timeout: 120_000 }, () => {
  const box = twoPackages();
  const [one, three] = ["1", "3"].map((threads) => box.run(["--dry-run", "--threads", threads]).stdout);
  expect(one).toContain("+import Testing");
  expect(three).toBe(one);
});

it("tells of the workers' progress, which grows to all files", { timeout: 120_000 }, () => {
  const program = `
    import { migrate } from "xctest-migrate";
    const seen = [];
    await migrate({ cwd: process.argv[1], mode: "check", threads: 2, onProgress: (now) => seen.push(now) });
    console.log(JSON.stringify(seen));`;
  const args = ["--input-type=module", "--eval", program, twoPackages().root];
  const seen: Progress[] = JSON.parse(
    execFileSync(process.execPath, args, { cwd: REPOSITORY, encoding: "utf8" }),
  );
  const counts = seen.map(({ done }) => done);
  expect(counts).toEqual(counts.toSorted((a, b) => a - b));
  expect([counts[0], counts.at(-1)]).toEqual([0, seen[0]?.total]);
  expect(new Set(counts).size).toBeGreaterThan(2);
});
