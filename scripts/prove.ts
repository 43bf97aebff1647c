/** Shows that a package's migrated tests still notice faults. docs/proof.md describes it. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { prove, type Difference } from "./prove/proof.js";

const command = new Command("npm run prove --")
  .argument("<folder>", "a Swift package, which is copied and left as it is")
  .option("--faults <count>", "how many faults are compared", Number, 20)
  .option("--seed <text>", "picks the faults", "1")
  .option("--timeout <seconds>", "how long the first run of the tests may take", Number, 300)
  .option("--swift-version <X.Y>", "the toolchain that the output is for")
  .option("--keep", "leave the two copies on disk")
  .parse();
const { faults, seed, timeout, swiftVersion, keep } = command.opts<{
  faults: number;
  seed: string;
  timeout: number;
  swiftVersion?: string;
  keep?: true;
}>();
// npm runs scripts in the package's folder.
const folder = resolve(process.env.INIT_CWD ?? ".", command.args[0] ?? "");
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "xctest-migrate-proof-")));

function lineOf({ fault, test, before, after }: Difference): string {
  return `${test} ${before} before and ${after} after, under ${fault}`;
}

try {
  const proof = await prove({
    folder,
    scratch,
    faults,
    seed,
    timeout,
    options: { swiftVersion },
    onStep: console.error,
  });
  const { summary, buildError, newWarnings, changed, unsteady } = proof;
  const problems = [
    ...(buildError === undefined ? [] : [`does not build: ${buildError}`]),
    ...newWarnings.map((warning) => `new warning: ${warning}`),
    ...changed.map(
      (it) => `${it.before === "failed" && it.after === "passed" ? "silenced" : "changed"}: ${lineOf(it)}`,
    ),
  ];
  const row = {
    Package: basename(folder),
    Moved: `${summary.moved} of ${summary.unitTests}`,
    Builds: buildError === undefined ? "yes" : "no",
    "New warnings": newWarnings.length,
    Faults: proof.faults,
    Noticed: proof.noticed,
    "Changed verdicts": changed.length,
    Unsteady: unsteady.length,
  };
  const rows = [Object.keys(row), Object.keys(row).map(() => "---"), Object.values(row)];
  for (const line of [...problems, ...unsteady.map((it) => `unsteady: ${lineOf(it)}`)]) console.log(line);
  for (const cells of rows) console.log(`| ${cells.join(" | ")} |`);
  if (problems.length === 0 && proof.noticed === 0)
    throw new Error("no test noticed a fault, so nothing is proved");
  process.exitCode = problems.length > 0 ? 1 : 0;
} catch (error) {
  console.error(`${folder}: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 2;
} finally {
  if (keep) console.error(`The copies are in ${scratch}`);
  else rmSync(scratch, { recursive: true, force: true });
}
