/** Compares each test's verdict before and after a migration, under each of some seeded faults. */
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { migrate, type MigrateOptions, type Summary } from "../../src/index.js";
import { checked } from "../../src/app/checked-options.js";
import { discover } from "../../src/workspace/discover.js";
import { select } from "../../src/workspace/selection.js";
import { SourceFiles } from "../../src/workspace/sources.js";
import { parsedOrNothing } from "../../src/verify/declarations.js";
import { newWarnings } from "../../src/verify/new-warnings.js";
import type { FullRun } from "../../src/verify/test-runner.js";
import { endsTheRun, type Verdict } from "../../src/verify/verdicts.js";
import type { Workspace } from "../../src/base/workspace.js";
import { FAULT_VARIABLE, faultsIn, switchFor, TRACE_VARIABLE, withFaults, type Fault } from "./faults.js";
import { Side, type SideBuild } from "./side.js";

/** So many are planted, since the tests reach only some, and others crash the run. */
const PLANTED = 400;
const MOST_BUILDS = 12;

export interface Trial {
  readonly folder: string;
  /** An empty folder for the two copies. */
  readonly scratch: string;
  readonly faults: number;
  readonly seed: string;
  /** The seconds after which the first run counts as a hang. */
  readonly timeout: number;
  readonly options?: MigrateOptions;
  /** Edits the migrated copy, to show what the proof catches. */
  readonly tamper?: (root: string) => void;
  readonly onStep?: (step: string) => void;
}

export interface Difference {
  /** Where the fault is and what it does, or `no fault`. */
  readonly fault: string;
  readonly test: string;
  readonly before: Verdict | "missing";
  readonly after: Verdict | "missing";
}

export interface Proof {
  readonly summary: Summary;
  /** Why the migrated tests do not build. */
  buildError?: string;
  newWarnings: string[];
  /** The faults that were compared, and those of them that some test noticed before the migration. */
  faults: number;
  noticed: number;
  /** Those that showed in both of two runs, and those that showed in one or are of a test that is flaky in XCTest. */
  readonly changed: Difference[];
  readonly unsteady: Difference[];
}

async function copyOf({ folder, scratch }: Trial, name: string): Promise<Workspace> {
  // A package's identity is its folder's name.
  const cwd = join(scratch, name, basename(folder));
  const filter = (path: string): boolean => ![".build", ".git"].includes(basename(path));
  cpSync(folder, cwd, { recursive: true, verbatimSymlinks: true, filter });
  const { sites } = await discover(await select(checked({ cwd })), new SourceFiles(), undefined);
  const site = sites.find(({ workspace }) => workspace.kind === "package" && workspace.root === cwd);
  if (!site) throw new Error(`${folder} is no Swift package with tests`);
  return site.workspace;
}

function describe({ file, line, kind }: Fault, { root }: Workspace): string {
  return `${relative(root, file.path)}:${line} ${kind}`;
}

/** Plants the same faults on both sides, less those that the compiler refuses, and builds the first side. */
async function plant(before: Side, after: Side, seed: string): Promise<[Map<number, Fault>, SideBuild]> {
  const { root, targets } = before.workspace;
  const sources = new SourceFiles();
  const libraries = targets.filter(({ kind }) => kind === "library");
  // An Xcode project beside the package may compile the same files again.
  const modules = libraries
    .filter(
      ({ files }, at) =>
        !libraries.slice(0, at).some((one) => one.files.some((path) => files.includes(path))),
    )
    .filter(({ files }) => files.every((path) => path.startsWith(root + "/")))
    .map(({ files }) => files.filter((path) => !/^(?:main|Package)\.swift$/.test(basename(path))))
    .filter((files) => !files.some((path) => /\bimport (?:\w+ )?XCTest/.test(sources.read(path).text)))
    .map((files) => files.flatMap((path) => parsedOrNothing(path, sources.read(path).text) ?? []));
  const rankOf = (fault: Fault): string =>
    createHash("sha256")
      .update(`${seed} ${describe(fault, before.workspace)} ${fault.start}`)
      .digest("hex");
  const shuffled = new Map(
    modules
      .flat()
      .flatMap(faultsIn)
      .map((fault) => [rankOf(fault), fault]),
  );
  const faults = new Map<number, Fault>();
  for (const [, fault] of [...shuffled].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const overlaps = (other: Fault): boolean =>
      other.file === fault.file && other.start <= fault.end && fault.start <= other.end;
    if (faults.size < PLANTED && ![...faults.values()].some(overlaps)) faults.set(faults.size, fault);
  }

  const written = new Map<string, string>();
  for (let builds = 1; ; builds++) {
    for (const files of modules) {
      for (const file of files) {
        const text = withFaults(file, faults) + (file === files[0] ? switchFor(PLANTED) : "");
        if (text !== (written.get(file.path) ?? file.text))
          for (const side of [before, after]) side.write(file.path, before, text);
        written.set(file.path, text);
      }
    }
    const build = await before.build();
    if (build.hasSucceeded) return [faults, build];
    const refused = build.diagnostics.flatMap(({ severity, file, line }) => {
      const inFile = [...faults].filter(([, fault]) => severity === "error" && fault.file.path === file);
      const onLine = inFile.filter(([, fault]) => fault.line <= line && line <= fault.lastLine);
      // A statement that is left out shows further on, as a variable with no value or a missing return.
      const above = inFile
        .filter(([, fault]) => fault.kind === "left out" && fault.line < line && builds < MOST_BUILDS / 2)
        .sort(([, a], [, b]) => b.line - a.line);
      const nearest = inFile.sort(([, a], [, b]) => Math.abs(a.line - line) - Math.abs(b.line - line));
      return (
        [onLine, above.slice(0, 2), nearest.slice(0, 2 ** (builds - 2) + 1)].find(
          ({ length }) => length > 0,
        ) ?? []
      );
    });
    if (refused.length === 0 || builds === MOST_BUILDS)
      throw new Error(`the tests do not build before the migration: ${build.cause}`);
    for (const [number] of refused) faults.delete(number);
  }
}

function differences(fault: string, before: FullRun, after: FullRun): Difference[] {
  const tests = new Set([...before.verdicts.keys(), ...after.verdicts.keys()]);
  const verdictIn = ({ verdicts }: FullRun, test: string): Difference["after"] =>
    verdicts.get(test)?.verdict ?? "missing";
  return [...tests]
    .map((test) => ({ fault, test, before: verdictIn(before, test), after: verdictIn(after, test) }))
    .filter((it) => it.before !== it.after);
}

export async function prove(trial: Trial): Promise<Proof> {
  const { onStep, scratch } = trial;
  const [original, copy] = [await copyOf(trial, "before"), await copyOf(trial, "after")];
  // The faults come second, since their switch is shared state that would change the migration.
  const { summary, changes, tests } = await migrate({ ...trial.options, cwd: copy.root, build: false });
  trial.tamper?.(copy.root);
  const unmoved = tests.map((test) => ({
    ...test,
    file: join(original.root, relative(copy.root, test.file)),
    movedTo: undefined,
  }));
  const before = new Side(original, { changes: [], findings: [], tests: unmoved });
  const after = new Side(copy, { changes: [changes], findings: [], tests });
  const proof: Proof = { summary, newWarnings: [], faults: 0, noticed: 0, changed: [], unsteady: [] };

  onStep?.("Building the tests as they are");
  const [faults, oldBuild] = await plant(before, after, trial.seed);
  onStep?.("Building the migrated tests");
  const newBuild = await after.build();
  if (!newBuild.hasSucceeded) return { ...proof, buildError: newBuild.cause };
  proof.newWarnings = newWarnings(oldBuild.warnings, newBuild.warnings).map(
    ({ file, line, message }) => `${relative(copy.root, file)}:${line}: ${message}`,
  );

  const trace = join(scratch, "reached");
  mkdirSync(trace);
  const clean = await before.run({ [TRACE_VARIABLE]: trace }, { timeout: trial.timeout, goesOn: true });
  if (clean.verdicts.size === 0) throw new Error("no test ran before the migration");
  const skip = new Map([...clean.verdicts].filter(([, { verdict }]) => endsTheRun(verdict)));
  const settings = { timeout: 30 + 5 * clean.seconds, skip, goesOn: true };

  /** The tests that got two verdicts from XCTest, under one fault. */
  const flaky = new Set<string>();
  async function compare(fault: string, variables: Record<string, string>, first: FullRun): Promise<void> {
    const against = async (run: FullRun): Promise<Difference[]> => {
      const expected = new Map([...run.verdicts].map(([test, { verdict }]) => [test, new Set([verdict])]));
      return differences(fault, run, await after.run(variables, { ...settings, expected }));
    };
    const once = await against(first);
    if (once.length === 0) return;
    const second = await before.run(variables, settings);
    for (const { test } of differences(fault, first, second)) flaky.add(test);
    const again = await against(second);
    // What differs with no fault would be counted again under each.
    const isKnown = (it: Difference): boolean =>
      proof.changed.some((old) => old.fault === "no fault" && old.test === it.test);
    for (const difference of once.filter((it) => !isKnown(it))) {
      const isSteady = again.some(
        ({ test, after }) => test === difference.test && after === difference.after,
      );
      (isSteady ? proof.changed : proof.unsteady).push(difference);
    }
  }

  await compare("no fault", {}, clean);
  const reached = new Set(readdirSync(trace).map(Number));
  for (const [number, fault] of faults) {
    if (!reached.has(number) || proof.faults === trial.faults) continue;
    const [variables, description] = [{ [FAULT_VARIABLE]: String(number) }, describe(fault, original)];
    onStep?.(`Fault ${proof.faults + 1} of ${trial.faults}: ${description}`);
    const run = await before.run(variables, { ...settings, goesOn: false });
    // A crash or a hang turns the run red in either library, and leaves most tests with no verdict.
    if (!run.isComplete) continue;
    proof.faults++;
    if (differences(description, clean, run).length > 0) proof.noticed++;
    await compare(description, variables, run);
  }
  const isFlaky = ({ test }: Difference): boolean => flaky.has(test);
  return {
    ...proof,
    changed: proof.changed.filter((it) => !isFlaky(it)),
    unsteady: [...proof.unsteady, ...proof.changed.filter(isFlaky)],
  };
}
