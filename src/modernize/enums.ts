/** The cases of an enum, read from its tokens. */
import type { Declaration } from "../model/digest.js";
import { after, between, isLabel, itemsIn, nameOf, topLevel } from "../syntax/tokens.js";

export interface EnumCase {
  readonly name: string;
  readonly hasPayload: boolean;
  /** One for each associated value, empty where it has none. */
  readonly labels: readonly string[];
}

/** Answers nothing for another kind of type, and where an `#if` makes the cases uncertain. */
export function casesOf({ head, last: open }: Declaration): EnumCase[] | undefined {
  if (head.keyword.text !== "enum") return undefined;
  const members = between(open, open.partner);
  const tokens = members ? topLevel(members) : [];
  if (tokens.some(({ kind }) => kind === "directive")) return undefined;
  const cases: EnumCase[] = [];
  for (const keyword of tokens.filter(({ text }) => text === "case")) {
    let token = keyword;
    do {
      const name = token.next;
      const values = name.next.text === "(" ? itemsIn(name.next) : [];
      cases.push({
        name: nameOf(name),
        hasPayload: values.length > 0,
        labels: values.map(({ first }) => (isLabel(first) ? first.text : "")),
      });
      for (
        token = name.next;
        token.text !== "," && !token.startsLine && token.text !== ";" && token.kind !== "close";
      )
        token = after(token);
    } while (token.text === ",");
  }
  return cases;
}
