/** One copy of the package, before or after the migration, which is built once and then run under each fault. */
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { Multimap } from "../../src/base/multimap.js";
import type { Outcome } from "../../src/base/outcome.js";
import { currentText } from "../../src/workspace/replace-files.js";
import { warningsIn, type Warning } from "../../src/verify/new-warnings.js";
import type { TestName } from "../../src/verify/output/test-results.js";
import type { Build } from "../../src/verify/run/driver.js";
import { SwiftTest } from "../../src/verify/run/swift-test.js";
import { TestMatcher } from "../../src/verify/test-matcher.js";
import { TestRunner, type FullRun } from "../../src/verify/test-runner.js";
import { Tracer } from "../../src/verify/trace.js";
import type { Expected, TestKey, Verdicts } from "../../src/verify/verdicts.js";
import type { Workspace } from "../../src/base/workspace.js";

export interface SideBuild extends Build {
  /** Those of the tests, named so that the two sides compare. */
  readonly warnings: readonly Warning[];
}

interface RunSettings {
  readonly timeout: number;
  readonly expected?: Expected;
  /** Tests that are not run, with the verdicts that they count as having. */
  readonly skip?: Verdicts;
  /** Whether to run again without each test that crashes or hangs, until the rest have verdicts. */
  readonly goesOn: boolean;
}

export class Side {
  private readonly settings: { readonly folder: string; variables?: Readonly<Record<string, string>> };
  private readonly driver: SwiftTest;
  private readonly tracer: Tracer;
  private readonly unplanned = new Map<TestKey, TestName>();

  constructor(
    readonly workspace: Workspace,
    private readonly outcome: Outcome,
  ) {
    this.settings = { folder: workspace.root };
    this.driver = new SwiftTest([], this.settings);
    const changes = new Map(outcome.changes.flat().map((change) => [change.path, change]));
    const textOf = (path: string): string => currentText(path) ?? "";
    this.tracer = new Tracer(workspace, { outcome, changes, textOf, testsReaching: () => new Set() });
  }

  /** `path` is a file of the other side, or of this one. */
  write(path: string, from: Side, text: string): void {
    writeFileSync(join(this.workspace.root, relative(from.workspace.root, path)), text);
  }

  async build(): Promise<SideBuild> {
    const { root, targets } = this.workspace;
    const build = await this.driver.build();
    const tests = targets.filter(({ kind }) => kind !== "library").flatMap(({ files }) => files);
    const watched = new Set([...tests, ...this.outcome.changes.flat().map(({ path }) => path)]);
    const warnings = warningsIn(build.diagnostics, this.tracer, watched);
    return { ...build, warnings: warnings.map((it) => ({ ...it, kind: it.kind.replace(root, "") })) };
  }

  async run(
    variables: Readonly<Record<string, string>>,
    { timeout, expected = new Map(), skip = new Map(), goesOn }: RunSettings,
  ): Promise<FullRun> {
    const matcher = new TestMatcher(
      this.outcome.tests,
      this.tracer,
      expected,
      this.unplanned,
      new Multimap(),
    );
    this.settings.variables = variables;
    if (goesOn) return new TestRunner(this.driver, matcher, timeout, { skip }).runAll();
    const run = await this.driver.run({ skip: [...skip.keys()].map((key) => matcher.nameOf(key)) }, timeout);
    return { ...run, verdicts: new Map([...matcher.verdictsOf(run), ...skip]), isComplete: !run.isCutShort };
  }
}
