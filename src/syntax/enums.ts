/** The cases of an enum, read from its tokens. */
import { typeAt, type Head } from "./declarations.js";
import { after, between, isLabel, itemsIn, nameOf, spelling, topLevel } from "./tokens.js";
import type { Span, Token } from "./tree.js";

export interface EnumCase {
  readonly name: string;
  readonly hasPayload: boolean;
  /** One for each associated value, empty where it has none. */
  readonly labels: readonly string[];
  /** One for each associated value. */
  readonly types: readonly string[];
}

function memberTokens(open: Token): readonly Token[] {
  const members = between(open, open.partner);
  return members ? topLevel(members) : [];
}

/** An associated value is written as `Int`, `count: Int` or `_ count: Int`. A later colon is part of its default. */
function valueType({ first }: Span): string {
  const colon = [first.next, first.next.next].find(
    ({ text, group }) => text === ":" && group === first.group,
  );
  return spelling(typeAt(colon?.next ?? first));
}

/** The cases in the braces at `open`, from every branch of an `#if`. */
export function casesIn(open: Token): EnumCase[] {
  const cases: EnumCase[] = [];
  for (const keyword of memberTokens(open).filter(({ text }) => text === "case")) {
    let token = keyword;
    do {
      const name = token.next;
      const values = name.next.text === "(" ? itemsIn(name.next) : [];
      cases.push({
        name: nameOf(name),
        hasPayload: values.length > 0,
        labels: values.map(({ first }) => (isLabel(first) ? first.text : "")),
        types: values.map(valueType),
      });
      for (token = name.next; token.text !== "," && !endsCases(token);) token = after(token);
    } while (token.text === ",");
  }
  return cases;
}

function endsCases({ startsLine, text, kind }: Token): boolean {
  return startsLine || text === ";" || kind === "close" || kind === "edge";
}

/** Answers nothing for another kind of type, and where an `#if` makes the cases uncertain. */
export function casesOf({ head, last: open }: { head: Head; last: Token }): EnumCase[] | undefined {
  if (head.keyword.text !== "enum") return undefined;
  return memberTokens(open).some(({ kind }) => kind === "directive") ? undefined : casesIn(open);
}
