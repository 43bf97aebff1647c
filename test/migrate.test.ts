import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { migrate, migrateText, UsageError, type MigrateOptions, type Progress } from "../src/index.js";
import { CART, REPOSITORY, Sandbox, SHOP, suite } from "./sandbox.js";

it("gives the changes of a dry run, and writes them by default", async () => {
  const box = new Sandbox(SHOP);
  const { changes, summary, tests } = await migrate({ cwd: box.root, mode: "dry-run" });
  expect(summary).toMatchObject({ tests: 1, moved: 1, kept: 0, filesChanged: 1 });
  expect(tests).toMatchObject([{ name: "testAdds", movedTo: { name: "adds()" } }]);
  expect(box.snapshot()).toEqual(SHOP);
  await migrate({ cwd: box.root });
  expect(changes).toEqual([{ path: box.path(CART), before: SHOP[CART], after: box.read(CART) }]);
});

it("counts progress across workspaces", async () => {
  const nested = ["A", "B"].flatMap((folder) =>
    Object.entries(SHOP).map(([name, text]) => [`${folder}/${name}`, text]),
  );
  const seen: Progress[] = [];
  await migrate({
    cwd: new Sandbox(Object.fromEntries(nested)).root,
    onProgress: (progress) => seen.push(progress),
  });
  expect([...new Set(seen.map(({ done, total }) => `${done} of ${total}`))]).toEqual([
    "0 of 2",
    "1 of 2",
    "2 of 2",
  ]);
});

it("refuses an unknown option before it writes", async () => {
  const box = new Sandbox(SHOP);
  await expect(migrate({ cwd: box.root, dryRun: true } as MigrateOptions)).rejects.toThrow(UsageError);
  expect(box.snapshot()).toEqual(SHOP);
});

it("migrates text", async () => {
  expect((await migrateText(suite("A"), { names: "keep" })).text).toContain("@Test func testAdds()");
});

it("is exported under the package's name", () => {
  const script = `const { migrateText } = await import("xctest-migrate"); console.log((await migrateText(${JSON.stringify(suite("A"))})).text)`;
  expect(
    execFileSync(process.execPath, ["--input-type=module", "--eval", script], {
      cwd: REPOSITORY,
      encoding: "utf8",
    }),
  ).toContain("#expect");
});
