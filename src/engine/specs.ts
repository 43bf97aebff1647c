/**
 * Plans a group of targets that may hold Quick specs. Their examples are written as XCTest classes, in memory, and
 * planned with the other tests. An example that the plan keeps goes back into its spec, and the plan is made again.
 */
import { basename } from "node:path";
import { withAttributes, type Arguments } from "../../rules/quick/attributes.js";
import type { Move } from "../../rules/quick/classes.js";
import { lowered, type Lowered } from "../../rules/quick/file.js";
import { causesIn, heldBy, movesWhole, type ReadSpec } from "../../rules/quick/sides.js";
import {
  examplesUnder,
  fullNameOf,
  itemsUnder,
  ofKind,
  type Example,
  type Group,
} from "../../rules/quick/spec.js";
import { specsAmong } from "../../rules/quick/target.js";
import { freeName } from "../../rules/quick/titles.js";
import { groupBy, Multimap } from "../base/multimap.js";
import type { TargetGroup } from "../analysis/units/groups.js";
import {
  testSpellings,
  type Finding,
  type KeepRequest,
  type Outcome,
  type TestRecord,
} from "../base/outcome.js";
import type { RewriteOptions } from "../base/options.js";
import { KEEP_REASONS, type Blocker } from "../analysis/reasons.js";
import { placedAfter } from "./places.js";
import { positionIn, textOf } from "../syntax/lines.js";
import { SwiftSyntaxError, type SourceFile } from "../syntax/tree.js";
import { checkSyntax } from "../syntax/parse.js";
import { EditConflict } from "../edit/edits.js";
import type { Sources, Target } from "../base/workspace.js";

interface Inputs {
  readonly sources: Sources;
  readonly options: RewriteOptions;
  readonly keepRequests: readonly KeepRequest[];
}

interface Planned extends Pick<Outcome, "findings" | "tests"> {
  readonly changes: Outcome["changes"][number];
}

/** Why an example stays. `reason` completes its title. */
type Kept = Pick<Finding, "rule" | "advice" | "cause" | "origin"> & { readonly reason: string };

function keptBy({ rule, reason, advice, at }: Blocker, file: SourceFile, example: Example): Kept {
  const place = { file: file.path, ...positionIn(file, at.start) };
  const isOwn = example.place.start <= at.start && at.end <= example.place.end;
  return isOwn
    ? { rule, advice, reason }
    : { rule, advice, reason: `${reason} (${basename(file.path)}:${place.line})` };
}

class SpecPlan {
  readonly kept = new Map<Example, Kept>();
  readonly examples: readonly Example[];

  constructor(
    readonly spec: ReadSpec,
    readonly targets: readonly Target[],
    private readonly isTaken: (name: string) => boolean,
  ) {
    this.examples = examplesUnder(spec.root);
  }

  keep(examples: Iterable<Example>, cause: Kept): void {
    for (const example of examples) if (!this.kept.has(example)) this.kept.set(example, cause);
  }

  keepFor(causes: ReadonlyMap<Example, Blocker>): void {
    for (const [example, cause] of causes) this.keep([example], keptBy(cause, this.spec.file, example));
  }

  /** Absent where nothing is left to move. */
  move(): Move | undefined {
    const { spec, kept } = this;
    for (let held; (held = heldBy(spec, new Set(kept.keys()))).size > 0;) this.keepFor(held);
    const examples = this.examples.filter((example) => !kept.has(example));
    const isWhole = movesWhole(spec, new Set(kept.keys()));
    const name = isWhole ? spec.name : freeName(`${spec.name}Suite`, this.isTaken);
    const isStrictlyConcurrent = this.targets.some((target) => target.isStrictlyConcurrent);
    return examples.length > 0 ? { examples, isWhole, name, isStrictlyConcurrent } : undefined;
  }
}

function plansIn(targets: readonly Target[], { sources, keepRequests }: Inputs): SpecPlan[] {
  const paths = [...new Set(targets.flatMap(({ files }) => files))];
  const { specs, cause } = specsAmong(paths, sources);
  const isTaken = (name: string): boolean => paths.some((path) => sources.read(path).text.includes(name));
  return specs.map((spec) => {
    const plan = new SpecPlan(
      spec,
      targets.filter(({ files }) => files.includes(spec.file.path)),
      isTaken,
    );
    if (cause) {
      const { rule, advice, reason, at } = cause.blocker;
      plan.keep(plan.examples, {
        rule,
        advice,
        reason: `${reason} (${basename(cause.file.path)}:${positionIn(cause.file, at.start).line})`,
      });
    }
    plan.keepFor(causesIn(spec));
    const byName = new Multimap<string, Example>();
    for (const example of keepRequests.length > 0 ? plan.examples : [])
      for (const name of testSpellings(fullNameOf(example))) byName.addUnlessLast(name, example);
    for (const { target, suite = spec.name, name, ...request } of keepRequests)
      if (suite === spec.name && targets.some((one) => one.name === target))
        plan.keep(name ? byName.get(name) : plan.examples, request);
    return plan;
  });
}

/** A file that would not parse keeps its examples. */
function loweredFiles(plans: readonly SpecPlan[]): Lowered[] {
  return [...groupBy(plans, ({ spec }) => spec.file).entries()].flatMap(([file, own]) => {
    const moves = new Map(
      own.flatMap((plan) => [plan.move() ?? []].flat().map((move) => [plan.spec, move] as const)),
    );
    if (moves.size === 0) return [];
    try {
      const result = lowered(file, moves);
      checkSyntax(result.text);
      return result;
    } catch (error) {
      if (!(error instanceof SwiftSyntaxError || error instanceof EditConflict)) throw error;
      const reason = `is in a file whose rewrite failed (${error.message})`;
      for (const plan of own)
        plan.keep(plan.examples, { rule: "rewrite-failed", reason, ...KEEP_REASONS["rewrite-failed"] });
      return [];
    }
  });
}

/** An example as the plan of its XCTest form has it. */
interface StandIn {
  readonly plan: SpecPlan;
  readonly example: Example;
  readonly name: string;
  readonly findings: readonly Finding[];
  readonly records: readonly TestRecord[];
}

function standInsOf(
  files: readonly Lowered[],
  plans: readonly SpecPlan[],
  { findings, tests }: Planned,
): StandIn[] {
  const bySubject = groupBy(findings, ({ file, subject }) => `${file} ${subject}`);
  const byName = groupBy(tests, ({ file, suite, name }) => `${file} ${suite} ${name}`);
  return files.flatMap(({ file, marked, names }) =>
    marked.flatMap(({ spec, item: example }) => {
      const [plan, own] = [plans.find((one) => one.spec === spec), names.get(spec)];
      if (example.kind !== "example" || !plan || !own) return [];
      const [path, name] = [own.pathOf(example.group), own.of(example)];
      const found = bySubject
        .get(`${file.path} ${path.join(".")}.${name}`)
        .filter(({ kind }) => kind === "kept" || kind === "movable");
      const records = byName
        .get(`${file.path} ${path.at(-1)} ${name}`)
        .filter(({ line }) => found.some((one) => one.kind === "movable" && one.line === line));
      return { plan, example, name, findings: found, records };
    }),
  );
}

/** Whether any was kept. Some stay only because their class would be split, which the next plan no longer needs. */
function keepAmong(standIns: readonly StandIn[], files: readonly Lowered[]): boolean {
  const staying = standIns.filter(({ records }) => !records[0]?.movedTo);
  const direct = staying.filter(({ findings }) => findings[0]?.rule !== "shared-class");
  const chosen = direct.length > 0 ? direct : staying;
  const placed = placedInSpecs(
    files,
    chosen.flatMap(({ findings }) => findings.slice(0, 1)),
  );
  for (const { plan, example, name, findings } of chosen) {
    const {
      rule = "rewrite-failed",
      advice,
      cause,
      origin,
      message = "could not be planned",
    } = (findings.length > 0 && placed.shift()) || {};
    plan.keep([example], { rule, advice, cause, origin, reason: message.replace(`${name}() `, "") });
  }
  return chosen.length > 0;
}

function placedInSpecs(files: readonly Lowered[], findings: readonly Finding[]): Finding[] {
  return placedAfter(
    files.map(({ file, text }) => ({ path: file.path, before: text, after: file.savedText })),
    findings,
  );
}

function argumentsOf(spec: ReadSpec, item: Group | Example, isOrdered: boolean): Arguments {
  const hasSharedState =
    !item.group && ofKind(itemsUnder(spec.root), "declaration").some((one) => spec.state.shared.has(one));
  return {
    displayName: item.title?.text.trim() ? item.title.literal : undefined,
    traits: [
      ...(item.isPending ? [".disabled()"] : []),
      ...(hasSharedState || (!item.group && isOrdered) ? [".serialized"] : []),
    ],
    cases: item.kind === "example" && item.loop ? textOf(spec.file, item.loop.values) : undefined,
  };
}

function resultsOf(plan: SpecPlan, standIns: readonly StandIn[]): Pick<Planned, "findings" | "tests"> {
  const { spec, targets, kept } = plan;
  const taken = new Set<string>();
  const results = plan.examples.map((example) => {
    let name = fullNameOf(example);
    for (let number = 2; taken.has(name); number++) name = `${fullNameOf(example)} (${number})`;
    taken.add(name);
    const place = { file: spec.file.path, ...positionIn(spec.file, example.token.start) };
    const cause = kept.get(example);
    const record = cause ? undefined : standIns.find((one) => one.example === example)?.records[0];
    const labels = example.loop?.parameters.map(({ token }) => `${token.text}:`).join("") ?? "";
    const movedTo = record?.movedTo && {
      ...record.movedTo,
      name: record.movedTo.name.replace(/\)$/, `${labels})`),
      displayName: example.title.text,
    };
    const { reason = "can move to Swift Testing", ...about } = cause ?? { rule: "test" };
    const finding: Finding = {
      kind: cause ? "kept" : "movable",
      ...about,
      ...place,
      subject: `${spec.name}.${name}`,
      message: `${JSON.stringify(example.title.text)} ${reason}`,
    };
    const common = {
      suite: spec.name,
      name,
      file: place.file,
      line: place.line,
      movedTo,
      keptBy: cause?.rule,
      usesExpectations: !!record?.usesExpectations,
    };
    return {
      finding,
      tests: targets.map((target): TestRecord => ({ target: target.name, ...common, isExample: true })),
    };
  });
  return { findings: results.map(({ finding }) => finding), tests: results.flatMap(({ tests }) => tests) };
}

function finished<Result extends Planned>(
  outcome: Result,
  files: readonly Lowered[],
  plans: readonly SpecPlan[],
  standIns: readonly StandIn[],
): Result {
  const changes = outcome.changes.map((change) => {
    const own = files.find(({ file }) => file.path === change.path);
    if (!own || change.after === undefined) return change;
    const after = withAttributes(change.path, change.after, (mark) => {
      const { spec, item } = own.marked[mark] as Lowered["marked"][number];
      const root = own.names.get(spec)?.of(spec.root);
      // Quick ran them in the order that they are written, which only a serialized suite keeps.
      const isOrdered = outcome.findings.some(
        ({ rule, subject }) => rule === "serialized" && subject?.split(".")[0] === root,
      );
      return argumentsOf(spec, item, isOrdered);
    });
    return { ...change, before: own.file.savedText, after };
  });
  const replaced = new Set<Finding | TestRecord>(
    standIns.flatMap(({ findings, records }) => [...findings, ...records]),
  );
  const others = outcome.tests.filter((test) => !replaced.has(test));
  const lines = placedInSpecs(
    files,
    others.map(({ file, line }) => ({ kind: "note", rule: "", message: "", file, line, column: 1 })),
  );
  const results = plans.map((plan) => resultsOf(plan, standIns));
  return {
    ...outcome,
    changes,
    findings: [
      ...placedInSpecs(
        files,
        outcome.findings.filter((one) => !replaced.has(one)),
      ),
      ...results.flatMap(({ findings }) => findings),
    ],
    tests: [
      ...others.map((test, at) => ({ ...test, line: lines[at]?.line ?? test.line })),
      ...results.flatMap(({ tests }) => tests),
    ],
  };
}

export function planWithSpecs<Given extends Inputs, Result extends Planned>(
  group: TargetGroup,
  given: Given,
  plan: (inputs: Given) => Result,
): Result {
  const plans = group.flatMap((targets) => plansIn(targets, given));
  if (plans.length === 0) return plan(given);
  for (;;) {
    const files = loweredFiles(plans);
    const texts = new Map(files.map(({ file, text }) => [file.path, text]));
    const sources: Sources = {
      exists: (path) => given.sources.exists(path),
      read: (path) => ({ ...given.sources.read(path), ...(texts.has(path) && { text: texts.get(path) }) }),
    };
    // A run asks by the name of the spec, and each of its groups is a suite.
    const isolationRequests = given.options.isolationRequests.flatMap((request) => [
      request,
      ...files.flatMap(({ marked, names }) =>
        marked.flatMap(({ spec, item }) =>
          spec.name === request.suite && item.kind === "group"
            ? { ...request, suite: names.get(spec)?.of(item) ?? "" }
            : [],
        ),
      ),
    ]);
    const outcome = plan({ ...given, sources, options: { ...given.options, isolationRequests } });
    const standIns = standInsOf(files, plans, outcome);
    if (!keepAmong(standIns, files)) return finished(outcome, files, plans, standIns);
  }
}
