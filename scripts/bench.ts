/** Measures the built command, and prints the tables of docs/benchmark.md. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { generatePackage } from "./bench/generate.js";
import { scaling, startUp, throughput, type Row } from "./bench/tables.js";

const GENERATED_MEGABYTES = 20;

async function print(rows: Iterable<Row> | AsyncIterable<Row>): Promise<void> {
  let isHeading = true;
  for await (const row of rows) {
    console.log(`${isHeading ? "\n" : ""}| ${row.join(" | ")} |`);
    if (isHeading) console.log(`|${" --- |".repeat(row.length)}`);
    isHeading = false;
  }
}

const command = new Command("npm run bench --")
  .argument("[folders...]", "each gets a row; generated tests by default")
  .option("--scaling", "measure instead how time and memory grow, up to 200 MB")
  .option("--runs <count>", "how often each command runs; the fastest counts", Number, 3)
  .parse();
const options = command.opts<{ scaling?: true; runs: number }>();
const bench = {
  scratch: realpathSync(mkdtempSync(join(tmpdir(), "xctest-migrate-bench-"))),
  runs: options.runs,
};

try {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  if (options.scaling) {
    await print(scaling(bench));
  } else {
    // npm runs scripts in the package's folder.
    const folders = command.args.map((folder) => resolve(process.env.INIT_CWD ?? ".", folder));
    const generated = join(bench.scratch, "generated");
    if (folders.length === 0) generatePackage(generated, GENERATED_MEGABYTES, "many targets");
    await print(throughput(folders.length > 0 ? folders : [generated], bench));
    await print(startUp(bench));
  }
} finally {
  rmSync(bench.scratch, { recursive: true, force: true });
}
