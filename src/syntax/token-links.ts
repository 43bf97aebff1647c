/** Makes tokens, each linked to the one before. */
import type { Token, TokenKind } from "./tree.js";

/** It follows `previous`, and is its own `next` and `partner`. */
export function linkedToken(
  kind: TokenKind,
  text: string,
  start: number,
  end: number,
  startsLine: boolean,
  group: Token | undefined,
  previous: Token,
): Token {
  const token: Token = {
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
  };
  return (previous.next = token.next = token.partner = token);
}

export function firstEdge(): Token {
  const edge = linkedToken("edge", "", 0, 0, true, undefined, {} as Token);
  return (edge.previous = edge);
}
