/** Turns text into a `SourceFile`: tokens from the lexer, hung on the grammar's outline. */
import { tokenize, type Tokens } from "./lexer.js";
import { mask } from "./mask.js";
import { outline, type Outline } from "./outline.js";
import { lastOfHiddenPrefix } from "./quirks.js";
import { lastingToken } from "./token-makers.js";
import type { Block, SourceFile, Statement, Token } from "./tree.js";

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
  return ["async", "throws", "rethrows", "(", "<"].includes(token.text) && !token.startsLine;
}

function assemble(tokens: Tokens, { statements, closures }: Outline): Block {
  const { first, last } = tokens;
  const root: Block = {
    first,
    last,
    start: 0,
    end: last.end,
    isClosure: false,
    owner: undefined,
    statements: [],
  };
  const blocks: Growing<Block>[] = [root];
  const open: { statement: Growing<Statement>; end: number }[] = [];
  let upcoming = 0;

  for (let token = first.next; token !== last; token = token.next) {
    let top = open.at(-1);
    while (top && token.start >= top.end && !trails(token, top.statement)) {
      open.pop();
      top = open.at(-1);
    }

    const parent = blocks.at(-1) ?? root;
    const next = statements[upcoming];
    if (next && top?.statement.parent !== parent && begins(token, next.start)) {
      const isDefer = token.text === "defer" && token.next.text === "{";
      const kind = isDefer ? "defer" : token.text === "throw" ? "jump" : next.kind;
      top = {
        statement: {
          kind,
          first: token,
          last: token,
          start: token.start,
          end: token.end,
          parent,
          blocks: [],
        },
        end: next.end,
      };
      parent.statements.push(top.statement);
      open.push(top);
      while ((statements[upcoming]?.start ?? Infinity) <= next.start) upcoming++;
    }

    token.statement = top?.statement;
    if (top && token.kind !== "directive") {
      top.statement.last = token;
      top.statement.end = token.end;
    }
    // An array that was pushed to has room for 16 more, and the tree is most of a run's memory.
    const closed = token.text === "}" ? blocks.pop() : undefined;
    if (closed) closed.statements = closed.statements.slice();
    if (token.text === "{") {
      const owner = top?.statement;
      const isClosure = closures.has(token.start) && owner?.kind !== "defer";
      const block = {
        first: token,
        last: token.partner,
        start: token.start,
        end: token.partner.end,
        isClosure,
        owner,
        statements: [],
      };
      if (owner?.blocks.length === 0) owner.blocks = [block];
      else owner?.blocks.push(block);
      blocks.push(block);
    }
  }
  return root;
}

/** Throws a `SwiftSyntaxError` for text that does not parse. */
export function parse(path: string, text: string): SourceFile {
  const tokens = tokenize(text, lastingToken);
  const root = assemble(tokens, outline(mask(tokens)));
  return { path, text, root, comments: tokens.comments, directives: tokens.directives };
}

/** Throws a `SwiftSyntaxError` where `parse` would, without building the tree. */
export function checkSyntax(text: string): void {
  outline(mask(tokenize(text)));
}
