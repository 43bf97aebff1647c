/** Applies the rules to one file, pass after pass, until none of them finds anything. */
import { asSaved } from "../edit/carriage-returns.js";
import { EditConflict, insertAfter, render, type Edit } from "../edit/edits.js";
import { keepingComments } from "../edit/lost-comments.js";
import { parse } from "../syntax/parse.js";
import { SwiftSyntaxError, type Range, type SourceFile } from "../syntax/tree.js";
import type { Firing, Idiom } from "./idiom.js";
import { readTestFile, type Routine, type TestModule } from "./tests.js";

export interface Applied extends Firing {
  readonly rule: string;
}

export interface Rewritten {
  readonly source: SourceFile;
  readonly applied: readonly Applied[];
  /** Why a pass was thrown away. It is a fault of ours, and the passes before it stand. */
  readonly fault?: string;
}

function overlap(one: Range, other: Range): boolean {
  return one.start < other.end && other.start < one.end;
}

function declaredPaths({ at, declares = [] }: Firing): string[] {
  return declares.map((name) => [...at.suitePath, name].join("."));
}

/** The firings that can be applied together. Earlier rules go first. */
function compatible(found: readonly Applied[], declared: Set<string>): Applied[] {
  const claimed: Range[] = [];
  return found.filter((firing) => {
    const paths = declaredPaths(firing);
    if (
      paths.some((path) => declared.has(path)) ||
      firing.claims.some((claim) => claimed.some((other) => overlap(claim, other)))
    )
      return false;
    claimed.push(...firing.claims);
    for (const path of paths) declared.add(path);
    return true;
  });
}

function markThrowing({ view }: Routine): Edit[] {
  return view.throws || !view.open ? [] : [insertAfter(view.async ?? view.open.partner, " throws")];
}

function editsOf({ at, edits, dropsRepeatedComments }: Firing): readonly Edit[] {
  return dropsRepeatedComments ? edits : keepingComments(at.file, edits);
}

/** `declared` holds the members that rules have added to the module's suites, which its symbols lack as yet. */
export function rewriteFile(
  original: SourceFile,
  module: TestModule,
  idioms: readonly Idiom[],
  declared: Set<string>,
): Rewritten {
  const applied: Applied[] = [];
  for (let source = original; ;) {
    const file = readTestFile(source, module);
    const firings = compatible(
      idioms.flatMap((idiom) => idiom.find(file).map((firing) => ({ ...firing, rule: idiom.id }))),
      declared,
    );
    if (firings.length === 0) return { source, applied };
    const throwing = new Set(firings.filter(({ addsTry }) => addsTry).map(({ at }) => at));
    try {
      const edits = [...firings.flatMap(editsOf), ...[...throwing].flatMap(markThrowing)];
      const text = render(source.text, edits);
      if (text === source.text) return { source, applied, fault: "it changed nothing" };
      source = parse(source.path, asSaved(source, text));
    } catch (error) {
      if (!(error instanceof SwiftSyntaxError || error instanceof EditConflict)) throw error;
      return { source, applied, fault: error.message };
    }
    applied.push(...firings);
  }
}
