/** Renders a group's files, and parses each again to see that it is still Swift. */
import { EditConflict } from "../edit/edits.js";
import { concatMap, NONE } from "../lists.js";
import type { Module, ModuleFile } from "../model/units.js";
import type { FileChange } from "../outcome.js";
import type { Twins } from "../plan/twins.js";
import { lineStart, nextLineStart } from "../syntax/lines.js";
import { checkSyntax } from "../syntax/parse.js";
import { SwiftSyntaxError } from "../syntax/tree.js";
import type { Sources } from "../workspace.js";
import { rewriteFile } from "./file.js";
import type { Planned } from "./suite-draft.js";
import { supportChanges } from "./support/file.js";

/** A file whose new text is not sound, through a fault of ours. */
export interface Failure {
  readonly file: ModuleFile;
  readonly problem: string;
}

function moduleChanges(module: Module, context: Planned, twins: Twins, failures: Failure[]): FileChange[] {
  const { moved, moving } = context.plan;
  const tests = module.units.filter(({ role }) => role === "test");
  const isFinished = tests.length > 0 && tests.every((test) => moved.has(test));
  const isTouched = module.units.some((unit) => moving.has(unit) || context.isObsolete(unit));
  return module.files.flatMap((file): FileChange[] => {
    const { path, text } = file.source;
    if (!file.isWritable || !isTouched) return [];
    let after: string | undefined;
    try {
      after = rewriteFile(file, context, twins, isFinished);
      if (after === text) return [];
      if (after !== undefined) checkSyntax(after);
      return [{ path, before: text, after }];
    } catch (error) {
      if (!(error instanceof SwiftSyntaxError || error instanceof EditConflict)) throw error;
      const written = after ?? text;
      const line = written
        .slice(lineStart(written, error.offset), nextLineStart(written, error.offset))
        .trim();
      failures.push({ file, problem: `${error.message}, at \`${line.slice(0, 80)}\`` });
      return [];
    }
  });
}

export function changesOf(
  context: Planned,
  twins: Twins,
  sources: Sources,
): { changes: FileChange[]; failures: Failure[] } {
  const { index, workspace } = context.analysis;
  const failures: Failure[] = [];
  const changes = index.modules.flatMap((module) => {
    const own = moduleChanges(module, context, twins, failures);
    const used = concatMap(module.units, (unit) =>
      context.plan.moving.has(unit) || unit.heads?.type.role === "test-case"
        ? [...context.draftOf(unit).support]
        : NONE,
    );
    const support = own.length > 0 ? supportChanges(module, used, workspace, sources) : [];
    return [...own.filter(({ path }) => !support.some((change) => change.path === path)), ...support];
  });
  return { changes, failures };
}
