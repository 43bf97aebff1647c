/** Facts about Swift text that tests compare. */
import { parse } from "../src/syntax/parse.js";

/** Each distinct comment, sorted. */
export function commentsIn(text: string): string[] {
  return [...new Set(parse("", text).comments.map(({ start, end }) => text.slice(start, end).trim()))].sort();
}
