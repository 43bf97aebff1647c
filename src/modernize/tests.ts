/** The `@Test` functions of a file, and the other functions beside them. */
import type { Scope } from "../model/inference.js";
import { withLocals } from "../model/local-declarations.js";
import { attribute, functionAt, typeDeclarationAt, type FunctionView } from "../syntax/declarations.js";
import { commentsAbove, commentsIn, textOf } from "../syntax/lines.js";
import { bodyOf } from "../syntax/scopes.js";
import { Locals } from "../syntax/locals.js";
import { nameOf, topLevel } from "../syntax/tokens.js";
import type { Block, Range, SourceFile, Span, Statement } from "../syntax/tree.js";
import type { Symbols } from "./symbols.js";

/** What all the files of one test module share. */
export interface TestModule {
  readonly symbols: Symbols;
  readonly isStrictlyConcurrent: boolean;
  /** Whether a call to this function was rewritten away in this run. */
  lostCallsTo(name: string): boolean;
}

/** A function with a body, at the top of a file or in a type. */
export interface Routine extends Scope {
  readonly file: SourceFile;
  readonly module: TestModule;
  readonly statement: Statement;
  readonly view: FunctionView;
  readonly body: Block;
  readonly name: string;
  /** The enclosing types, outermost first. */
  readonly suitePath: readonly string[];
  readonly locals: Locals;
}

export interface TestFunction extends Routine {
  /** `@Test` with its arguments. */
  readonly marker: Span;
}

export interface TestFile {
  readonly source: SourceFile;
  readonly routines: readonly Routine[];
  readonly tests: readonly TestFunction[];
}

const KEEP = "xctest-migrate:keep";

function saysKeep(file: SourceFile, comments: readonly Range[]): boolean {
  return comments.some((comment) => textOf(file, comment).includes(KEEP));
}

function routinesIn(block: Block, suitePath: string[], file: SourceFile, module: TestModule): Routine[] {
  return block.statements.flatMap((statement): Routine[] => {
    const body = bodyOf(statement);
    if (!body || saysKeep(file, commentsAbove(file, statement.start))) return [];
    if (statement.kind === "type") {
      const names = topLevel(typeDeclarationAt(statement.first).name).filter(({ kind }) => kind === "word");
      return routinesIn(body, [...suitePath, ...names.map(nameOf)], file, module);
    }
    if (statement.kind !== "function") return [];
    const view = functionAt(statement.first);
    let locals: Locals | undefined;
    const marker = attribute(view, "@Test");
    return [
      {
        ...{ file, module, statement, view, body, suitePath, name: nameOf(view.name) },
        ...(marker && { marker }),
        get locals() {
          return (locals ??= new Locals(statement));
        },
        get known() {
          return withLocals(module.symbols.known, this.locals);
        },
      },
    ];
  });
}

function isTest(routine: Routine): routine is TestFunction {
  return "marker" in routine;
}

/** What a keep comment covers is left out. */
export function readTestFile(source: SourceFile, module: TestModule): TestFile {
  const header = commentsIn(source, { start: 0, end: source.root.first.next.start });
  const routines = saysKeep(source, header) ? [] : routinesIn(source.root, [], source, module);
  return { source, routines, tests: routines.filter(isTest) };
}

/** As `CartTests.addsItem`. */
export function pathOf({ suitePath, name }: Routine): string {
  return [...suitePath, name].join(".");
}
