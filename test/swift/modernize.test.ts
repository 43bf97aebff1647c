/** Compiles and runs the idioms' fixtures before and after every rule, with the `swift` on PATH. */
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { IDIOMS } from "../../rules/modernize/index.js";
import { CASES, isBuilt } from "../fixtures/cases.js";
import { rewritten } from "../modernize/run.js";

const MANIFEST = `// swift-tools-version:6.0
import PackageDescription

let package = Package(name: "Idioms", targets: [.testTarget(name: "Before"), .testTarget(name: "After"), .testTarget(name: "Examples")])
`;
const BUILD_TIMEOUT = 900_000;

const fixtures = CASES.filter((fixture) => fixture.isIdiom && isBuilt(fixture));
let root: string;
let build: Awaited<ReturnType<typeof swift>>;

/** Not `spawnSync`: vitest fails a run whose worker is blocked for a minute. */
function swift(...args: string[]): Promise<{ status: number | null; output: string }> {
  return new Promise((resolve, reject) => {
    const child = execFile("swift", args, { cwd: root, maxBuffer: 1 << 26 }, (error, stdout, stderr) => {
      if (typeof error?.code === "string") reject(error);
      else resolve({ status: child.exitCode, output: stdout + stderr });
    });
  });
}

function write(path: string, text: string): void {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

/** The examples all declare the same names, so each goes into a type of its own. */
function inNamespace(example: string, name: string): string {
  const body = example.replace("import Testing\n", "").replace(/^func /gm, "static func ");
  return `import Testing\n\nenum ${name} {${body}}\n`;
}

/** The tests that fail, as `file test`. A merged case goes by the name of the test that it was. */
async function failuresIn(target: string): Promise<string[]> {
  const { output } = await swift("test", "--skip-build", "--filter", `^${target}\\.`);
  expect(output).toMatch(/Test run with \d+ tests/);
  const issues = output.matchAll(
    /Test (?:"(.+?)"|(\w+)\(.*?\)) recorded an issue (?:with 1 argument testCase → (.+?) |with .*? )?at (\S+)\.swift:/g,
  );
  return [
    ...new Set([...issues].map(([, title, name, merged, file]) => `${file} ${merged ?? name ?? title}`)),
  ].sort();
}

beforeAll(async () => {
  root = mkdtempSync(join(tmpdir(), "idioms-"));
  write("Package.swift", MANIFEST);
  for (const { folder: rule, name, input = "" } of fixtures) {
    write(`Tests/Before/${rule}-${name}.swift`, input);
    write(`Tests/After/${rule}-${name}.swift`, rewritten(input));
  }
  for (const { id, example } of IDIOMS)
    write(`Tests/Examples/${id}.swift`, inNamespace(example.after, id.replaceAll("-", "_")));
  build = await swift("build", "--build-tests");
}, BUILD_TIMEOUT);

afterAll(() => rmSync(root, { recursive: true, force: true }));

it("builds with no warnings", () => {
  expect(build.output.split("\n").filter((line) => /\b(?:warning|error): /.test(line))).toEqual([]);
  expect(build.status).toBe(0);
});

it("fails the same tests before and after", async () => {
  const before = await failuresIn("Before");
  const meantToFail = fixtures.flatMap(({ input }) => input?.match(/func \w+Fails\(/g) ?? []);
  expect(before).toHaveLength(meantToFail.length);
  expect(await failuresIn("After")).toEqual(before);
});

it("passes the examples", async () => {
  expect(await failuresIn("Examples")).toEqual([]);
});
