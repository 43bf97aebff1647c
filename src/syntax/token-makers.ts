/**
 * Makes tokens. V8 learns for each object literal whether its objects last, and if so stops copying them between
 * generations. So those of a tree and those that are looked at once come from two literals, alike as they are.
 */
import type { Token, TokenKind } from "./tree.js";

/** The new token follows `previous`, and is its own `next` and `partner`. */
export type TokenMaker = (
  kind: TokenKind,
  text: string,
  start: number,
  end: number,
  startsLine: boolean,
  group: Token | undefined,
  previous: Token,
) => Token;

export const lastingToken: TokenMaker = (kind, text, start, end, startsLine, group, previous) =>
  linked({
    kind,
    text,
    start,
    end,
    startsLine,
    group,
    previous,
    next: previous,
    partner: previous,
    statement: undefined,
  });

export const passingToken: TokenMaker = (kind, text, start, end, startsLine, group, previous) =>
  linked({
    kind,
    text,
    start,
    end,
    startsLine,
    group,
    previous,
    next: previous,
    partner: previous,
    statement: undefined,
  });

function linked(token: Token): Token {
  return (token.previous.next = token.next = token.partner = token);
}

/** The edge before a file's first token. */
export function firstEdge(): Token {
  const edge = passingToken("edge", "", 0, 0, true, undefined, {} as Token);
  return (edge.previous = edge);
}
