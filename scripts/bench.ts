/** Measures the built command, and prints the tables of docs/benchmark.md. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { generatePackage, type Layout } from "./bench/generate.js";
import { growth, memory, oneFile, scaling, startUp, throughput, type Row } from "./bench/tables.js";

const GENERATED_MEGABYTES = 5;
const TABLES = ["throughput", "one-file", "growth", "memory", "start-up", "scaling"] as const;
type Table = (typeof TABLES)[number];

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
  .addOption(
    new Option("--tables <names...>", "the first two for given folders, and else all but scaling").choices(
      TABLES,
    ),
  )
  .addOption(
    new Option("--scaling", "only that table, which goes up to 200 MB").implies({ tables: ["scaling"] }),
  )
  .option("--runs <count>", "how often each command runs; the fastest counts", Number, 1)
  .parse();
const options = command.opts<{ tables?: Table[]; runs: number }>();
const bench = {
  scratch: realpathSync(mkdtempSync(join(tmpdir(), "xctest-migrate-bench-"))),
  runs: options.runs,
};

// npm runs scripts in the package's folder.
const given = command.args.map((folder) => resolve(process.env.INIT_CWD ?? ".", folder));

function foldersOr(layout: Layout): string[] {
  if (given.length > 0) return given;
  const folder = join(bench.scratch, layout);
  generatePackage(folder, GENERATED_MEGABYTES, layout);
  return [folder];
}

const ROWS: Record<Table, () => Iterable<Row> | AsyncIterable<Row>> = {
  throughput: () => throughput(foldersOr("many targets"), bench),
  "one-file": () => oneFile(foldersOr("one target"), bench),
  growth: () => growth(bench),
  memory: () => memory(bench),
  "start-up": () => startUp(bench),
  scaling: () => scaling(bench),
};

try {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  const usual = TABLES.slice(0, given.length > 0 ? 2 : -1);
  for (const table of options.tables ?? usual) await print(ROWS[table]());
} finally {
  rmSync(bench.scratch, { recursive: true, force: true });
}
