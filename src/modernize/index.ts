/** The second pass: Swift Testing's idioms, for code that is Swift Testing already. */
import { IDIOMS } from "../../rules/modernize/index.js";
import type { RewriteOptions } from "../options.js";
import type { Outcome } from "../outcome.js";
import { parse } from "../syntax/parse.js";
import { SwiftSyntaxError, type SourceFile } from "../syntax/tree.js";
import type { Sources, Target, Workspace } from "../workspace.js";
import type { Idiom } from "./idiom.js";
import { Ledger } from "./ledger.js";
import { Modules, testTargetGroups } from "./modules.js";
import { rewriteFile } from "./rewrite.js";
import { readTestFile, type TestModule } from "./tests.js";

/** The files that a rule could change. One that does not parse is the migration's to report. */
function candidatesIn(
  files: ReadonlyMap<string, string | undefined>,
  modules: Modules,
): Map<string, SourceFile> {
  const parsed = new Map<string, SourceFile>();
  for (const [path, text] of files) {
    if (!text || !/@Test|Issue\.record|#expect/.test(text) || !modules.isWritable(path)) continue;
    try {
      parsed.set(path, parse(path, text));
    } catch (error) {
      if (!(error instanceof SwiftSyntaxError)) throw error;
    }
  }
  return parsed;
}

/** A change to one file can let a rule fire in another, so the files are gone through until none changes. */
function modernizeTargets(
  targets: readonly Target[],
  idioms: readonly Idiom[],
  modules: Modules,
  ledger: Ledger,
): void {
  const files = modules.filesOf(targets);
  const candidates = candidatesIn(files, modules);
  if (candidates.size === 0) return;
  const original = modules.symbolsOf(targets, files);
  const changed = new Set<string>();
  let isOneUnit = false;

  for (let symbols = original, isSettled = false; !isSettled;) {
    const { own } = symbols;
    const module: TestModule = {
      symbols,
      isStrictlyConcurrent: targets.some((target) => target.isStrictlyConcurrent),
      lostCallsTo: (name) => own.mentions(name).length < original.own.mentions(name).length,
    };
    const declared = new Set<string>();
    isSettled = true;
    for (const [path, before] of candidates) {
      if (symbols === original) ledger.remember(readTestFile(before, module).routines);
      const { source, applied, fault } = rewriteFile(before, module, idioms, declared);
      if (fault) {
        ledger.fault(path, fault);
        candidates.delete(path);
      }
      if (applied.length === 0) continue;
      if (!fault) candidates.set(path, source);
      files.set(path, source.savedText);
      changed.add(path);
      ledger.change(path, before.savedText, source.savedText);
      for (const firing of applied) ledger.record(firing, targets);
      isOneUnit ||= applied.some(({ needsWholeModule }) => needsWholeModule);
      isSettled = false;
    }
    if (!isSettled) symbols = modules.symbolsOf(targets, files);
  }
  if (isOneUnit) ledger.join(changed);
}

/** Applies the rules that `options` ask for to each writable file of the test targets, as `outcome` leaves it. */
export function modernize(
  outcome: Outcome,
  workspace: Workspace,
  sources: Sources,
  options: RewriteOptions,
): Outcome {
  const idioms = IDIOMS.filter(({ id, option }) => options[option] && options.rules[id] !== false);
  if (idioms.length === 0) return outcome;
  const modules = new Modules(workspace, sources, outcome.changes.flat());
  const ledger = new Ledger(outcome);
  for (const targets of testTargetGroups(workspace)) modernizeTargets(targets, idioms, modules, ledger);
  return ledger.outcome;
}
