/** Turns text into a `SourceFile`: tokens from the lexer, hung on the grammar's outline. */
import { appended, NONE } from "../lists.js";
import { tokenize, type Tokens } from "./lexer.js";
import { mask } from "./mask.js";
import { outline, type Outline } from "./outline.js";
import { lastOfHiddenPrefix } from "./quirks.js";
import { lastingToken } from "./token-makers.js";
import type { Block, SourceFile, Statement, StatementKind, Token } from "./tree.js";

type Growing<Node> = { -readonly [Key in keyof Node]: Node[Key] };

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
  return { first, last: first, start, end, kind, parent, blocks: NONE };
}

function blockBetween(first: Token, last: Token, isClosure: boolean, owner?: Statement): Growing<Block> {
  return { first, last, start: first.start, end: last.end, isClosure, owner, statements: NONE };
}

function assemble({ first, last }: Tokens, { kinds, starts, ends, closures }: Outline): Block {
  const root = blockBetween(first, last, false);
  let block = root;
  let statement: Growing<Statement> | undefined;
  /** Where the grammar saw `statement` end. */
  let end = 0;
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
      const isClosure = closure < closures.length && closures[closure] === token.start;
      outerBlocks.push(block);
      block = blockBetween(token, token.partner, isClosure && statement?.kind !== "defer", statement);
      if (statement) statement.blocks = appended(statement.blocks, block);
    }
  }
  return root;
}

/** Throws a `SwiftSyntaxError` for text that does not parse. */
export function parse(path: string, text: string): SourceFile {
  const tokens = tokenize(text, lastingToken);
  const root = assemble(tokens, outline(mask(tokens)));
  return { path, text, root, comments: tokens.comments, directives: tokens.directives, words: tokens.words };
}

/** Throws a `SwiftSyntaxError` where `parse` would, without building the tree. */
export function checkSyntax(text: string): void {
  outline(mask(tokenize(text)));
}
