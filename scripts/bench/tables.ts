/** The benchmark's tables. Each yields its heading, then a row as soon as that is measured. */
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { groupTargets } from "../../src/analysis/units/groups.js";
import type { Target } from "../../src/base/workspace.js";
import { discover } from "../../src/workspace/discover.js";
import { select } from "../../src/workspace/selection.js";
import { bytesIn, SourceFiles } from "../../src/workspace/sources.js";
import { generatePackage, LAYOUTS, type Layout } from "./generate.js";
import { SERIES } from "./growth.js";
import { check, dryRun, measure, watched, type Command, type Measurement } from "./measure.js";

export type Row = readonly string[];

export interface Bench {
  /** A folder for generated files. */
  readonly scratch: string;
  readonly runs: number;
}

const SMALL_FILE = "examples/Shop/Tests/ShopTests/CartTests.swift";
/** Start-up is short and jittery, so it is run more often. */
const STARTS_PER_RUN = 10;
/** How many files of a project are checked alone. */
const SAMPLE = 5;
const VAST_MEGABYTES = 20;

const seconds = (it?: Measurement): string => (it ? `${it.seconds.toFixed(2)} s` : "–");
const milliseconds = (it?: Measurement): string => (it ? `${(it.seconds * 1000).toFixed(0)} ms` : "–");
const cpu = (it?: Measurement): string => (it?.usage ? `${it.usage.cpuSeconds.toFixed(2)} s` : "–");
const peak = (it?: Measurement): string => (it?.usage ? `${it.usage.peakMegabytes.toFixed(0)} MB` : "–");
const ratio = (it?: Measurement, base?: Measurement): string =>
  it && base ? (it.seconds / base.seconds).toFixed(2) : "–";

/** The targets that a run parses: those of tests, and the test support that they import. */
async function parsedTargets(folder: string): Promise<Target[]> {
  const files = new SourceFiles();
  const selection = await select({ cwd: folder, paths: ["."], exclude: [], changedSince: undefined });
  const { sites } = await discover(selection, files, undefined);
  const sources = { read: (path: string) => ({ ...files.read(path), isWritable: true }), exists: () => true };
  const targets = sites.flatMap(({ workspace }) => groupTargets(workspace, sources).flat(2));
  if (targets.length === 0) throw new Error(`${folder} holds no tests`);
  return targets;
}

function swiftFormat(list: string): Command[] {
  if (spawnSync("swiftformat", ["--version"]).error) return [];
  const options = "--rules preferSwiftTesting --swiftversion 6.0 --cache ignore --dryrun --quiet --filelist";
  return [["swiftformat", ...options.split(" "), list]];
}

export async function* throughput(folders: readonly string[], { scratch, runs }: Bench): AsyncGenerator<Row> {
  yield [
    "Input",
    "Files",
    "MB",
    "Bare parse",
    "Dry run",
    "Ratio",
    "CPU time",
    "Peak memory",
    "SwiftFormat's ratio",
  ];
  for (const folder of folders) {
    const files = [...new Set((await parsedTargets(folder)).flatMap((target) => target.files))];
    const list = join(scratch, "files.txt");
    writeFileSync(list, files.join("\n"));
    const bareParse: Command = [process.execPath, resolve("scripts/bench/bare-parse.cjs"), list];
    const [bare, ours, theirs] = measure(
      [watched(bareParse), watched(dryRun(folder)), ...swiftFormat(list)],
      runs,
    );
    const bytes = bytesIn(files);
    const input = [basename(folder), `${files.length}`, (bytes / 1e6).toFixed(1)];
    yield [
      ...input,
      seconds(bare),
      seconds(ours),
      ratio(ours, bare),
      cpu(ours),
      peak(ours),
      ratio(theirs, bare),
    ];
  }
}

/** Files of XCTest tests, evenly spread over the largest target, whose files take longest. */
async function sampleIn(folder: string): Promise<string[]> {
  const targets = (await parsedTargets(folder)).filter(({ kind }) => kind === "tests");
  const [largest] = targets.toSorted((a, b) => bytesIn(b.files) - bytesIn(a.files));
  const files = (largest?.files ?? []).filter((file) =>
    /XCTest[^]*func test/.test(readFileSync(file, "utf8")),
  );
  const places = Array.from({ length: SAMPLE }, (_, at) => Math.floor((files.length * (at + 0.5)) / SAMPLE));
  return [...new Set(places)].flatMap((place) => files[place] ?? []);
}

export async function* oneFile(folders: readonly string[], { runs }: Bench): AsyncGenerator<Row> {
  yield ["`--check`", "All tests", "Median file", "Share", "Slowest file", "Share"];
  for (const folder of folders) {
    const [all, ...files] = measure([folder, ...(await sampleIn(folder))].map(check), runs);
    const sorted = files.toSorted((a, b) => a.seconds - b.seconds);
    const shown = [sorted[Math.floor(sorted.length / 2)], sorted.at(-1)];
    yield [basename(folder), seconds(all), ...shown.flatMap((one) => [seconds(one), ratio(one, all)])];
  }
}

export function* growth({ scratch, runs }: Bench): Generator<Row> {
  yield ["In one file or test", "Count", "Smaller", "Larger", "Ratio"];
  for (const { name, count, textFor } of SERIES) {
    const counts = [count, 10 * count];
    const files = counts.map((one) => {
      const file = join(scratch, `${one} ${name}`, "GrowingTests.swift");
      mkdirSync(dirname(file));
      writeFileSync(file, textFor(one));
      return file;
    });
    const [small, large] = measure(files.map(dryRun), runs);
    yield [name, counts.join(" → "), seconds(small), seconds(large), ratio(large, small)];
  }
}

export function* memory({ scratch }: Bench): Generator<Row> {
  yield ["One target", "Dry run", "Peak memory"];
  const folder = join(scratch, "vast");
  generatePackage(folder, VAST_MEGABYTES, "one target");
  const [run] = measure([watched(dryRun(folder))], 1);
  yield [`${VAST_MEGABYTES} MB`, seconds(run), peak(run)];
}

export function* startUp({ scratch, runs }: Bench): Generator<Row> {
  yield ["One small file", "`node -e 0`", "Dry run", "Ratio"];
  const alone = join(scratch, "alone", basename(SMALL_FILE));
  mkdirSync(join(scratch, "alone"));
  copyFileSync(SMALL_FILE, alone);
  for (const [name, file] of Object.entries({ alone, "in a package": SMALL_FILE })) {
    const [node, ours] = measure([[process.execPath, "-e", "0"], dryRun(file)], runs * STARTS_PER_RUN);
    yield [name, milliseconds(node), milliseconds(ours), ratio(ours, node)];
  }
}

function scalingRow(layout: Layout, megabytes: number, { scratch, runs }: Bench): Row {
  const sizes = [megabytes, 10 * megabytes];
  const folderFor = (size: number): string => join(scratch, `${size} MB`);
  for (const size of sizes) generatePackage(folderFor(size), size, layout);
  const [small, large] = measure(
    sizes.map((size) => watched(dryRun(folderFor(size)))),
    runs,
  );
  for (const size of sizes) rmSync(folderFor(size), { recursive: true });
  return [layout, sizes.join(" → "), seconds(small), seconds(large), ratio(large, small), peak(large)];
}

export function* scaling(bench: Bench): Generator<Row> {
  yield ["Layout", "MB", "Smaller", "Larger", "Ratio", "Peak memory"];
  for (const layout of LAYOUTS) yield scalingRow(layout, 2, bench);
  yield scalingRow("many targets", 20, bench);
}
