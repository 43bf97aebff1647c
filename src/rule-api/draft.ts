/** The Swift Testing form of one unit, as the rules build it up. The plan decides whether it is used. */
import { appended, NONE } from "../base/lists.js";
import type { Edit } from "../edit/edits.js";
import type { Module, Unit } from "../analysis/units/units.js";
import { isAtLeast } from "../base/options.js";
import type { Analysis } from "../analysis/analysis.js";
import { blocker, type Blocker, type ReasonId } from "../analysis/reasons.js";
import { within } from "../base/ranges.js";
import { isMemberName } from "../syntax/tokens.js";
import type { Range, SourceFile, Statement, Token } from "../syntax/tree.js";
import type { SupportPart } from "./support/part.js";

/** What XCTest kept for each test, and a suite must now hold itself. */
export type TestState =
  "knownIssues" | "confirmations" | "unwaitedConfirmations" | "teardownBlocks" | "asyncTeardownBlocks";

type Effect = "try" | "await";

/** Most of a draft's collections stay empty, and empty ones of its own would take much memory. */
const NO_MEMBERS = new Set<never>();
const NO_MARKS: ReadonlyMap<Token, Set<Effect>> = new Map();

function withMember<Item>(set: ReadonlySet<Item>, item: Item): Set<Item> {
  return (set === NO_MEMBERS ? new Set<Item>() : (set as Set<Item>)).add(item);
}

export class Draft {
  edits: readonly Edit[] = NONE;
  support: readonly SupportPart[] = NONE;
  state: ReadonlySet<TestState> = NO_MEMBERS;
  /** For a test, or for set-up that hands them to its suite. */
  traits: readonly string[] = NONE;
  /** For set-up that skips the tests of its own class, and of no subclass. */
  ownClassTrait: string | undefined;
  attributes: readonly string[] = NONE;
  /** Instance properties that its traits read, and that so need a static copy. */
  staticCopies: readonly Unit[] = NONE;
  /** New members of its suite, for its traits to call. */
  staticFunctions: readonly string[] = NONE;
  /** By their first tokens, expressions that take the place of the whole statement around them. */
  standIns: ReadonlySet<Token> = NO_MEMBERS;
  /** Code that ends up in a synchronous closure, even if the function becomes async. */
  synchronous: readonly Range[] = NONE;
  /** Assertions that end up as calls of a function, where others become a macro. */
  functionCalls: readonly Range[] = NONE;
  /** Statements that end up as the only one in a new closure. */
  enclosed: readonly Statement[] = NONE;
  /** Statements to remove. They go together, so that no double blank line is left. */
  dropped: readonly Statement[] = NONE;
  blocker: Blocker | undefined;
  addsAsync: boolean;
  addsThrows = false;
  private marks: Map<Token, Set<Effect>> | undefined;
  private unclaimed: Set<Token>;
  private newLocals: ReadonlySet<string> = NO_MEMBERS;

  constructor(
    readonly unit: Unit,
    readonly analysis: Analysis,
  ) {
    this.unclaimed = unit.symbols.length > 0 ? new Set(unit.symbols) : NO_MEMBERS;
    this.addsAsync = analysis.effects.becomesAsync.has(unit);
  }

  get file(): SourceFile {
    return this.unit.file.source;
  }

  get module(): Module {
    return this.unit.file.module;
  }

  get model(): Module["model"] {
    return this.module.model;
  }

  get locals(): Unit["locals"] {
    return this.unit.locals;
  }

  get isAsync(): boolean {
    return this.addsAsync || !!this.unit.function?.async;
  }

  get throws(): boolean {
    return this.addsThrows || !!this.unit.function?.throws;
  }

  hasSwift(major: number, minor: number): boolean {
    return isAtLeast(this.analysis.workspace.swiftVersion, major, minor);
  }

  /** The XCTest symbols that no rule has claimed yet. */
  get symbols(): ReadonlySet<Token> {
    return this.unclaimed;
  }

  /** The names of calls that now need `try` or `await`, until a rule writes it. */
  get unmarked(): ReadonlyMap<Token, Set<Effect>> {
    return this.marks ?? NO_MARKS;
  }

  /** Takes responsibility for an XCTest symbol. */
  claim(token: Token): void {
    if (this.unclaimed.delete(token) && this.unclaimed.size === 0) this.unclaimed = NO_MEMBERS;
  }

  claimAllIn(range: Range): void {
    for (const token of within(this.unit.symbols, range)) this.claim(token);
  }

  edit(...edits: readonly Edit[]): void {
    for (const edit of edits) this.edits = appended(this.edits, edit);
  }

  /** Of the insertions at one offset, this one comes first. */
  editFirst(edit: Edit): void {
    this.edits = [edit, ...this.edits];
  }

  drop(...statements: readonly Statement[]): void {
    for (const statement of statements) this.dropped = appended(this.dropped, statement);
  }

  addTraits(...traits: readonly string[]): void {
    this.traits = this.traits.concat(traits);
  }

  addAttributes(...attributes: readonly string[]): void {
    for (const attribute of attributes) this.attributes = appended(this.attributes, attribute);
  }

  /** Asks for a part of the support file. */
  need(part: SupportPart): void {
    if (!this.support.includes(part)) this.support = appended(this.support, part);
  }

  useState(state: TestState): void {
    this.state = withMember(this.state, state);
  }

  standIn(first: Token): void {
    this.standIns = withMember(this.standIns, first);
  }

  /** Keeps every test that reaches this unit. The first reason is the one reported. */
  keep(rule: ReasonId, reason: string, at: Token, advice?: string): void {
    this.blocker ??= blocker(rule, reason, at, advice);
  }

  /** Notes that these statements become the body of a new closure. */
  enclose(statements: readonly Statement[]): void {
    if (statements.length === 1) this.enclosed = appended(this.enclosed, statements[0] as Statement);
  }

  mark(name: Token, effect: Effect): void {
    (this.marks ??= new Map()).set(name, (this.unmarked.get(name) ?? new Set<Effect>()).add(effect));
  }

  /** A name for a new local that hides nothing which the unit uses. */
  freshName(base: string): string {
    const { foreign, references, locals } = this.unit;
    const used = [...foreign, ...references.map(({ token }) => token)].filter(
      (token) => !isMemberName(token),
    );
    const isTaken = (name: string): boolean =>
      this.newLocals.has(name) || !!locals?.declares(name) || used.some(({ text }) => text === name);
    let name = base;
    for (let number = 2; isTaken(name); number++) name = `${base}${number}`;
    this.newLocals = withMember(this.newLocals, name);
    return name;
  }
}
