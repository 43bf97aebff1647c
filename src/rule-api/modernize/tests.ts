/** The `@Test` functions of a file, and the other functions beside them. */
import type { Footprints } from "../../analysis/footprint/index.js";
import { lineNumberCauseIn } from "../../analysis/line-numbers.js";
import { compactMap, concatMap } from "../../base/lists.js";
import { groupBy, type Multimap } from "../../base/multimap.js";
import type { Range } from "../../base/ranges.js";
import type { Index } from "../../analysis/units/index.js";
import { ownerOf, type Module, type ModuleFile, type Unit } from "../../analysis/units/units.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attribute, type FunctionView } from "../../syntax/declarations.js";
import { gapAfter } from "../../syntax/gaps.js";
import { commentsAbove, commentsIn, textOf } from "../../syntax/lines.js";
import { Locals } from "../../syntax/locals.js";
import { bodyOf } from "../../syntax/scopes.js";
import { isLabel, nameOf, tokensIn } from "../../syntax/tokens.js";
import type { Block, SourceFile, Span, Statement, Token } from "../../syntax/tree.js";

/** What all the files of one test module share. */
export class TestModule {
  readonly files: readonly TestFile[];
  private words: Multimap<string, Token> | undefined;

  constructor(
    private readonly module: Module,
    readonly index: Index,
    readonly footprints: Footprints,
    /** The module before any rule changed it. */
    private readonly original: TestModule | undefined,
  ) {
    this.files = module.files.map((file) => readTestFile(file, this));
  }

  /** Every word with this name but a label, declarations included. */
  mentions(name: string): readonly Token[] {
    const wordsIn = ({ span }: Unit): Token[] =>
      tokensIn(span, (token) => token.kind === "word" && !isLabel(token));
    return (this.words ??= groupBy(concatMap(this.module.units, wordsIn), nameOf)).get(name);
  }

  /** Whether a call to this function was rewritten away in this run. */
  lostCallsTo(name: string): boolean {
    return this.mentions(name).length < (this.original ?? this).mentions(name).length;
  }
}

/** A function with a body, at the top of a file or in a type. */
export interface Routine {
  readonly model: SemanticModel;
  readonly file: SourceFile;
  readonly unit: Unit;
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

function isKept(unit: Unit | undefined): boolean {
  if (!unit) return false;
  const { source } = unit.file;
  return saysKeep(source, commentsAbove(source, unit.statement.start)) || isKept(unit.block?.header);
}

function routineOf(unit: Unit, module: TestModule): Routine | undefined {
  const { statement, function: view, name, file } = unit;
  const body = bodyOf(statement);
  if (!view || !body || isKept(unit)) return undefined;
  const marker = attribute(view, "@Test");
  const suitePath = ownerOf(unit)?.path.split(".") ?? [];
  const locals = unit.locals ?? new Locals(statement);
  return {
    unit,
    file: file.source,
    module,
    statement,
    view,
    body,
    name,
    suitePath,
    locals,
    model: file.module.model,
    ...(marker && { marker }),
  };
}

function isTest(routine: Routine): routine is TestFunction {
  return "marker" in routine;
}

/** What a keep comment covers is left out, and so is all of a file whose line numbers matter. */
function readTestFile(file: ModuleFile, module: TestModule): TestFile {
  const { source, units } = file;
  const header = commentsIn(source, { start: 0, end: gapAfter(source.root.first).end });
  const isFixed = saysKeep(source, header) || !!lineNumberCauseIn(file, new Set());
  const routines = isFixed ? [] : compactMap(units, (unit) => routineOf(unit, module));
  return { source, routines, tests: routines.filter(isTest) };
}

/** As `CartTests.addsItem`. */
export function pathOf({ suitePath, name }: Routine): string {
  return [...suitePath, name].join(".");
}
