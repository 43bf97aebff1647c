/** Turns text into a `SourceFile`: tokens from the lexer, hung on the grammar's outline. */
import { appended, NONE } from "../base/lists.js";
import { tokenize } from "./lexer.js";
import { withLineFeeds } from "./lines.js";
import type { Language } from "./conditions.js";
import { mask } from "./mask.js";
import { outline, type Outline } from "./outline.js";
import { lastOfHiddenPrefix } from "./quirks.js";
import type { Block, SourceFile, Statement, StatementKind, Token } from "./tree.js";

type Growing<Node> = { -readonly [Key in keyof Node]: Node[Key] };

interface Outlined {
  readonly own: Outline;
  /** By its `{`, each closure that `own` does not show. */
  readonly hidden: ReadonlyMap<Token, Outlined>;
}

/** Of a file between its edges, or of a closure between its braces. */
function outlineBetween(first: Token, last: Token): Outlined {
  const masked = mask(first, last);
  const own = outline(masked, first.kind === "edge" ? "file" : "closure");
  return { own, hidden: new Map(masked.hidden.map((open) => [open, outlineBetween(open, open.partner)])) };
}

/** Whether `token` is the first of the statement that the grammar saw start at `offset`. */
function begins(token: Token, offset: number): boolean {
  let next = token;
  for (let hidden; next.start < offset && (hidden = lastOfHiddenPrefix(next));) next = hidden.next;
  return token.kind !== "directive" && next.start >= offset;
}

/** Whether a token that the grammar left out of a statement, as it does `throws`, still belongs to it. */
function trails(token: Token, statement: Statement): boolean {
  if (token.group !== statement.first.group) return token.text !== "}";
  if (token.kind === "close") return true;
  return !token.startsLine && ["async", "throws", "rethrows", "(", "<"].includes(token.text);
}

function statementAt(first: Token, outlined: StatementKind, parent: Block): Growing<Statement> {
  const { text, start, end } = first;
  const kind = text === "defer" && first.next.text === "{" ? "defer" : text === "throw" ? "jump" : outlined;
  return { first, last: first, start, end, kind, parent, blocks: NONE, node: undefined, locals: undefined };
}

function blockBetween(first: Token, last: Token, isClosure: boolean, owner?: Statement): Growing<Block> {
  return { first, last, start: first.start, end: last.end, isClosure, owner, statements: NONE };
}

/** Fills `root` with its statements. */
function assemble(root: Growing<Block>, { own, hidden }: Outlined): void {
  const { kinds, starts, ends, closures } = own;
  const { first, last } = root;
  let block = root;
  let statement: Growing<Statement> | undefined = root.owner;
  /** Where the grammar saw `statement` end. */
  let end = last.end;
  const outerBlocks: Growing<Block>[] = [];
  const outerStatements: (Growing<Statement> | undefined)[] = [];
  const outerEnds: number[] = [];
  let upcoming = 0;
  let closure = 0;

  for (let token = first.next; token !== last; token = token.next) {
    while (statement && token.start >= end && !trails(token, statement)) {
      statement = outerStatements.pop();
      end = outerEnds.pop() ?? 0;
    }

    if (
      statement?.parent !== block &&
      upcoming < starts.length &&
      begins(token, starts[upcoming] as number)
    ) {
      const start = starts[upcoming] as number;
      outerStatements.push(statement);
      outerEnds.push(end);
      statement = statementAt(token, kinds[upcoming] as StatementKind, block);
      end = ends[upcoming] as number;
      block.statements = appended(block.statements, statement);
      while (upcoming < starts.length && (starts[upcoming] as number) <= start) upcoming++;
    }

    const { kind } = token;
    token.statement = statement;
    if (statement && kind !== "directive") {
      statement.last = token;
      statement.end = token.end;
    }
    if (kind === "close" && token.text === "}") {
      block = outerBlocks.pop() ?? root;
    } else if (kind === "open" && token.text === "{") {
      while (closure < closures.length && (closures[closure] as number) < token.start) closure++;
      const inner = hidden.get(token);
      const isClosure = closure < closures.length && closures[closure] === token.start;
      outerBlocks.push(block);
      block = blockBetween(
        token,
        token.partner,
        !!inner || (isClosure && statement?.kind !== "defer"),
        statement,
      );
      if (statement) statement.blocks = appended(statement.blocks, block);
      if (inner) {
        assemble(block, inner);
        token = block.last.previous;
      }
    }
  }
}

/** Throws a `SwiftSyntaxError` for text that does not parse. */
export function parse(path: string, savedText: string, language: Language = 5): SourceFile {
  const text = withLineFeeds(savedText);
  const tokens = tokenize(text, language);
  const words = tokens.indexWords();
  const root = blockBetween(tokens.first, tokens.last, false);
  assemble(root, outlineBetween(root.first, root.last));
  const { comments, directives, neverCompiled } = tokens;
  return { path, text, savedText, language, root, comments, directives, neverCompiled, words };
}

/** Throws a `SwiftSyntaxError` where `parse` would, without building the tree. */
export function checkSyntax(text: string): void {
  const { first, last } = tokenize(text);
  outlineBetween(first, last);
}
