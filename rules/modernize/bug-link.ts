import type { Firing, Idiom } from "../../src/modernize/idiom.js";
import type { TestFunction } from "../../src/modernize/tests.js";
import { addTrait, argumentsOf } from "../../src/modernize/traits.js";
import { callAt, positional } from "../../src/syntax/calls.js";
import { findToken, isMemberName, startsString, tokensIn } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";
import { suiteOf } from "./example.js";

/** The macro warns about a link with any other character. One that an interpolation ends is not whole. */
const LINK = /\bhttps?:\/\/[\w.-]+(?::\d+)?\/[\w\-./?=&#%+~]*[\w/](?=[.,;:!?)>\]]*(?:[\s"]|\\[n"]))/g;

function linksInReason(name: Token): string[] {
  const call = callAt(name);
  const reasons = call ? positional(call).filter(({ first }) => startsString(first)) : [];
  return reasons.flatMap(({ first, last }) =>
    [...new Set([first, last])].flatMap(({ text }) => text.match(LINK) ?? []),
  );
}

function rewrite(test: TestFunction): Firing | undefined {
  const traits = argumentsOf(test.marker).map(({ first }) => first.next);
  const skips = traits.filter(({ text }) => text === "disabled" || text === "enabled");
  const others = tokensIn(test.body, (token) =>
    isMemberName(token)
      ? token.text === "cancel" && token.previous.previous.text === "Test"
      : token.text === "withKnownIssue",
  );
  const isTracked = (link: string): boolean =>
    !!findToken(test.marker, ({ text, group }) => text === `"${link}"` && group?.previous.text === "bug");
  const link = [...skips, ...others].flatMap(linksInReason).find((one) => !isTracked(one));
  if (!link) return undefined;
  return {
    at: test,
    message: `is linked to ${link}`,
    claims: [test.marker],
    edits: [addTrait(test.file, test.marker, `.bug("${link}")`)],
  };
}

export const bugLink: Idiom = {
  id: "bug-link",
  option: "modernize",
  summary: "Adds .bug for a link in the reason for a skip or a known issue.",
  example: {
    before: suiteOf(`
@Test(.disabled("Rounds down, see https://example.com/bugs/12."))
func roundsTotal() {
    #expect(Int(2.5) == 3)
}`),
    after: suiteOf(`
@Test(.disabled("Rounds down, see https://example.com/bugs/12."), .bug("https://example.com/bugs/12"))
func roundsTotal() {
    #expect(Int(2.5) == 3)
}`),
  },
  find: ({ tests }) => tests.flatMap((test) => rewrite(test) ?? []),
};
