/** Conditional compilation around a place in a file. */
import type { SourceFile, Token } from "./tree.js";

/** One branch of an `#if`. */
export interface Branch {
  /** The directives of the same `#if`, from the first up to the one that opens this branch. */
  readonly directives: readonly Token[];
}

export function conditionOf(directive: Token): string {
  return directive.text.replace(/^#\w+\s*/, "").replace(/\s+/g, " ");
}

/** The branches that hold `offset`, outermost first, counting only those that open at or after `from`. */
export function branchesAt(file: SourceFile, offset: number, from = 0): Branch[] {
  const open: Token[][] = [];
  for (const directive of file.directives) {
    if (directive.start >= offset) break;
    if (directive.start < from) continue;
    if (directive.text.startsWith("#if")) open.push([directive]);
    else if (directive.text === "#endif") open.pop();
    else open.at(-1)?.push(directive);
  }
  return open.map((directives) => ({ directives }));
}

/** One `#if` condition that holds exactly where all of `branches` are compiled. */
export function combinedCondition(branches: readonly Branch[]): string {
  const terms = branches.flatMap(({ directives }) =>
    directives
      .map((directive, index) => ({
        condition: conditionOf(directive),
        isTaken: index === directives.length - 1,
      }))
      .filter(({ condition }) => condition !== ""),
  );
  return terms
    .map(({ condition, isTaken }) => {
      const isCompound = /\|\||&&/.test(condition);
      if (!isTaken) return isCompound || condition.startsWith("!") ? `!(${condition})` : `!${condition}`;
      return isCompound && terms.length > 1 ? `(${condition})` : condition;
    })
    .join(" && ");
}
