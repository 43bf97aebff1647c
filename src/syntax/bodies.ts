/** Finds the end of a body without making tokens. Of the code under test, most bodies are never looked at. */
import { words } from "./tokens.js";
import type { Token } from "./tree.js";

const STARTS_TYPE = words("class struct enum actor protocol extension");
/** No type's head has one of these between its keyword and its brace. */
const STARTS_CODE = words("func var let init subscript deinit }");

/** Whether this brace may be that of a type. It looks only at what comes before. */
export function mayHoldMembers(open: Token): boolean {
  let token = open.previous;
  for (; token.kind !== "edge" && token !== open.group; token = token.partner.previous)
    if (STARTS_CODE.has(token.text) || STARTS_TYPE.has(token.text)) break;
  return STARTS_TYPE.has(token.text);
}

const UNSURE = -1;
/** The lexer's own limit is far above it. */
const MOST_DEPTH = 50;

const code = (character: string): number => character.charCodeAt(0);
const LINE_FEED = code("\n");
const RETURN = code("\r");
const SPACE = code(" ");
const QUOTE = code('"');
const HASH = code("#");
const STAR = code("*");
const SLASH = code("/");
const BACKSLASH = code("\\");
const LESS = code("<");
const GREATER = code(">");
const OPENING = code("(");
const CLOSING = code(")");

/** For an opening bracket, the code of the closing one. For a character that needs a look, 1. */
const MEANINGS = Uint8Array.from({ length: 128 }, (_, own) => {
  const character = String.fromCharCode(own);
  const closer = ")]}"["([{".indexOf(character)];
  return closer ? code(closer) : Number("\0)]}\"#/<>'`".includes(character));
});

function isTripled(codes: Uint16Array, at: number): boolean {
  return codes[at + 1] === codes[at] && codes[at + 2] === codes[at];
}

function endOfString(codes: Uint16Array, start: number, depth: number): number {
  const isLong = isTripled(codes, start);
  if (isLong && codes[start + 3] !== LINE_FEED && codes[start + 3] !== RETURN) return UNSURE;
  for (let at = start + (isLong ? 3 : 1); at !== UNSURE;) {
    const own = codes[at];
    if (!own || (own === LINE_FEED && !isLong)) return UNSURE;
    if (own === QUOTE && (!isLong || isTripled(codes, at))) return at + (isLong ? 3 : 1);
    if (own !== BACKSLASH) at++;
    else at = codes[at + 1] === OPENING ? endOfGroup(codes, at + 1, depth) : codes[at + 1] ? at + 2 : UNSURE;
  }
  return UNSURE;
}

function endOfBlockComment(codes: Uint16Array, start: number): number {
  for (let at = start + 2; at !== UNSURE && codes[at];) {
    if (codes[at] === STAR && codes[at + 1] === SLASH) return at + 2;
    if (codes[at] === SLASH && codes[at + 1] === STAR) return UNSURE;
    at++;
  }
  return UNSURE;
}

/** Past a comment or a division. Anything else may be a regex. */
function afterSlash(codes: Uint16Array, start: number): number {
  const next = codes[start + 1];
  if (next === STAR) return endOfBlockComment(codes, start);
  if (next !== SLASH) return next === SPACE || codes[start - 1] === CLOSING ? start + 1 : UNSURE;
  let at = start;
  while (codes[at] && codes[at] !== LINE_FEED && codes[at] !== RETURN) at++;
  return at;
}

function afterMark(codes: Uint16Array, at: number, depth: number): number {
  const next = codes[at + 1];
  switch (codes[at]) {
    case QUOTE:
      return endOfString(codes, at, depth);
    case SLASH:
      return afterSlash(codes, at);
    case HASH:
      return next === QUOTE || next === HASH || next === SLASH ? UNSURE : at + 1;
    case LESS:
    case GREATER:
      // Three at the start of a line may be those of a merge conflict.
      return isTripled(codes, at) && (codes[at - 1] as number) <= SPACE ? UNSURE : at + 1;
    default:
      return UNSURE;
  }
}

/**
 * The offset past the bracket that closes the one at `start`. `codes` end in a zero. It is negative where only the
 * lexer can tell: for a raw string, a regex, a name beyond ASCII, or a fault.
 */
export function endOfGroup(codes: Uint16Array, start: number, depth = 0): number {
  const closer = MEANINGS[codes[start] as number];
  for (let at = depth < MOST_DEPTH ? start + 1 : UNSURE; at !== UNSURE;) {
    const own = codes[at] as number;
    const meaning = own < MEANINGS.length ? MEANINGS[own] : 1;
    if (meaning === 0) at++;
    else if (own === closer) return at + 1;
    else at = meaning === 1 ? afterMark(codes, at, depth + 1) : endOfGroup(codes, at, depth + 1);
  }
  return UNSURE;
}
