/** Renders a group's files. */
import { parallelSuiteSupport } from "../../rules/suites/parallel-suites.js";
import { asSaved } from "../edit/carriage-returns.js";
import { EditConflict } from "../edit/edits.js";
import { compactMap, concatMap, NONE } from "../base/lists.js";
import type { Module, ModuleFile } from "../analysis/units/units.js";
import type { FileChange } from "../base/outcome.js";
import type { Twins } from "../plan/twins.js";
import type { Sources } from "../base/workspace.js";
import { failureAt, type Failure } from "./failures.js";
import { rewriteFile } from "./file.js";
import type { Planned } from "../rule-api/suite-draft.js";
import { supportChanges } from "../rule-api/support/file.js";
import type { SupportPart } from "../rule-api/support/part.js";

export interface Rewritten {
  readonly changes: readonly FileChange[];
  /** The changes that are made of edits, and so may not be sound. */
  readonly edited: readonly FileChange[];
  readonly failures: readonly Failure[];
}

function moduleChanges(
  module: Module,
  context: Planned,
  twins: Twins,
  leftAlone: ReadonlySet<string>,
  failures: Failure[],
): FileChange[] {
  const { moved, moving } = context.plan;
  const tests = module.units.filter(({ role }) => role === "test");
  const isFinished = tests.length > 0 && tests.every((test) => moved.has(test));
  const isTouched = module.units.some(
    (unit) => moving.has(unit) || context.isObsolete(unit) || parallelSuiteSupport(unit, context).length > 0,
  );
  return compactMap(module.files, (file) => {
    const { source } = file;
    const { path, text } = source;
    if (!file.isWritable || !isTouched || leftAlone.has(path)) return undefined;
    try {
      const after = rewriteFile(file, context, twins, isFinished);
      return after === text
        ? undefined
        : { path, before: source.savedText, after: after && asSaved(source, after) };
    } catch (error) {
      if (!(error instanceof EditConflict)) throw error;
      failures.push(failureAt(path, text, error));
      return undefined;
    }
  });
}

export function changesOf(
  context: Planned,
  twins: Twins,
  sources: Sources,
  leftAlone: ReadonlySet<string>,
): Rewritten {
  const { index, workspace } = context.analysis;
  const failures: Failure[] = [];
  const edited = index.modules.map((module) => moduleChanges(module, context, twins, leftAlone, failures));
  const changes = index.modules.flatMap((module, at) => {
    const own = edited[at] ?? NONE;
    const usedIn = ({ units }: ModuleFile): readonly SupportPart[] =>
      concatMap(units, (unit) =>
        context.plan.moving.has(unit) || unit.heads?.type.role === "test-case"
          ? (context.draftIfAny(unit)?.support ?? NONE)
          : parallelSuiteSupport(unit, context),
      );
    const support = supportChanges(module, own, usedIn, workspace, sources);
    return [...own.filter(({ path }) => !support.some((change) => change.path === path)), ...support];
  });
  return { changes, edited: edited.flat(), failures };
}
