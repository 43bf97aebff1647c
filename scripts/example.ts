/** Migrates a copy of the bundled package, and shows what changed. Arguments go to xctest-migrate. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const copy = join(mkdtempSync(join(tmpdir(), "xctest-migrate-")), "Shop");
cpSync("examples/Shop", copy, { recursive: true, filter: (path) => !path.endsWith(".build") });

function run(flags: readonly string[], report: "inherit" | "ignore"): number {
  const args = [resolve("dist/bin/xctest-migrate.cjs"), ...flags, "./Tests"];
  return spawnSync(process.execPath, args, { cwd: copy, stdio: ["ignore", "inherit", report] }).status ?? 1;
}

const flags = process.argv.slice(2);
run(["--dry-run", ...flags], "ignore");
console.log(`\n$ xctest-migrate ${[...flags, "./Tests"].join(" ")}`);
process.exitCode = run(flags, "inherit");
console.log(`\nThe migrated copy is in ${copy}. Run \`swift test\` there.`);
