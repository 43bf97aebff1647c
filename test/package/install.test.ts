/** Installs the package outside the checkout as a user would, from a copy of the files that git tracks. */
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { writeTexts } from "../migrated.js";
import { CART, REPOSITORY, SHOP, suite } from "../sandbox.js";

const TIMEOUT = 900_000;
const root = realpathSync(mkdtempSync(join(tmpdir(), "install-")));
const clone = join(root, "clone");

/** `npm run` points its children at this checkout, by PATH and by variables. The user's registry settings stay. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_local_prefix$/.test(name)),
  ),
  PATH: process.env.PATH?.split(":")
    .filter((folder) => !folder.endsWith("node_modules/.bin"))
    .join(":"),
  TMPDIR: root,
  NO_COLOR: "1",
};

/** A failure shows the standard output too, which is where `tsc` prints its errors. */
function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return promisify(execFile)(command, args, { cwd, env, maxBuffer: 1 << 26 }).then(
    ({ stdout }) => stdout,
    (error: Error & { stdout?: string }) => Promise.reject(new Error(error.message + (error.stdout ?? ""))),
  );
}

function npm(cwd: string, ...args: string[]): Promise<string> {
  return run(cwd, "npm", "--prefer-offline", "--no-audit", "--no-fund", ...args);
}

async function projectWith(name: string, source: string): Promise<string> {
  const folder = join(root, name);
  writeTexts(folder, { ...(SHOP as Record<string, string>), "package.json": '{ "type": "module" }' });
  await npm(folder, "install", source);
  return folder;
}

async function migratedBy(folder: string): Promise<string> {
  await run(folder, join(folder, "node_modules/.bin/xctest-migrate"), "Tests");
  return readFileSync(join(folder, CART), "utf8");
}

beforeAll(async () => {
  const tracked = (await run(REPOSITORY, "git", "ls-files", "-z")).split("\0");
  for (const path of tracked.filter((it) => it && existsSync(join(REPOSITORY, it))))
    cpSync(join(REPOSITORY, path), join(clone, path));
  await run(clone, "git", "init");
  await run(clone, "git", "add", "--all");
  await run(
    clone,
    "git",
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--message=Copy",
  );
  await npm(clone, "ci");
}, TIMEOUT);

afterAll(() => rmSync(root, { recursive: true, force: true }), TIMEOUT);

it("a fresh clone migrates the example", async () => {
  expect(await npm(clone, "run", "example")).toMatch(/^\+\s+@Test func /m);
  expect(await run(clone, "git", "status", "--porcelain")).toBe("");
});

describe("the tarball", { timeout: TIMEOUT }, () => {
  let folder: string;

  beforeAll(async () => {
    // `npm ci` has built it already.
    const printed = await npm(clone, "pack", "--ignore-scripts", "--pack-destination", root);
    const tarball = printed.trim().split("\n").at(-1) ?? "";
    folder = await projectWith("from-tarball", join(root, tarball));
  }, TIMEOUT);

  it("migrates a file", async () => {
    expect(await migratedBy(folder)).toContain("@Test func adds()");
  });

  it("exports migrate() with its types", async () => {
    const script = `import { migrate, type Migration } from "xctest-migrate";

const { summary }: Migration = await migrate({ mode: "dry-run", paths: ["More"] });
const moved: number = summary.moved;
console.log(moved);

// @ts-expect-error: there is no such style.
export const wrong = () => migrate({ names: "short" });
`;
    writeTexts(folder, { "use.ts": script, "More/Tests/MoreTests.swift": suite("MoreTests") });
    const tsc = join(clone, "node_modules/typescript/bin/tsc");
    await run(
      folder,
      process.execPath,
      tsc,
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.ts",
    );
    expect(await run(folder, process.execPath, "use.js")).toBe("1\n");
  });
});

it("an install from git migrates a file", { timeout: TIMEOUT }, async () => {
  const folder = await projectWith("from-git", `git+${pathToFileURL(clone).href}`);
  expect(await migratedBy(folder)).toContain("@Test func adds()");
});
