/** What keeps a unit in XCTest whatever the rules can rewrite. */
import { cached } from "../base/caches.js";
import { ownerOf, type Unit } from "../analysis/units/units.js";
import { callAt } from "../syntax/calls.js";
import { commentsAbove, commentsIn, nextLineStart, textOf } from "../syntax/lines.js";
import type { Range, SourceFile, Span, Token } from "../syntax/tree.js";
import { blocker, type Blocker } from "../analysis/reasons.js";
import { adviceFor, FROM_NSOBJECT } from "../analysis/libraries/xctest-advice.js";

const KEEP_COMMENT = /^\/[/*]+\s*xctest-migrate:keep\b[\s:–—-]*(.*?)\s*(?:\*\/)?$/s;
const PERFORMANCE =
  /^(?:measure|measureMetrics|st(?:art|op)Measuring|default\w*(?:Metrics|MeasureOptions)|XCT\w*(?:Metric|MeasureOptions))$/;
const POLLING =
  /^(?:keyValueObservingExpectation|XCT(?:KVO|NSPredicate|KeyPath|DarwinNotification)Expectation)$/;

function keepReason(file: SourceFile, comments: readonly Range[]): string | undefined {
  return comments
    .map((comment) => KEEP_COMMENT.exec(textOf(file, comment))?.[1])
    .find((reason) => reason !== undefined);
}

const hasKeepComments = new WeakMap<SourceFile, boolean>();

/** A keep comment above the statement, among its attributes or on its first line. One at the top of the file may count too. */
export function keepCommentAt(
  source: SourceFile,
  statement: Span,
  keyword: Token,
  countsTop: boolean,
): Blocker | undefined {
  if (!cached(hasKeepComments, source, ({ text }) => text.includes("xctest-migrate:keep"))) return undefined;
  const first = source.root.statements[0];
  const top = first?.kind === "import" ? first : (commentsAbove(source, first?.start ?? 0)[0] ?? first);
  const lineEnd = Math.min(nextLineStart(source.text, keyword.start), statement.last.next.start);
  const own = [
    ...commentsAbove(source, statement.start),
    ...commentsIn(source, { start: statement.start, end: lineEnd }),
  ];
  const reason =
    keepReason(source, own) ??
    (countsTop ? keepReason(source, commentsIn(source, { start: 0, end: top?.start ?? 0 })) : undefined);
  return reason === undefined
    ? undefined
    : blocker("keep-comment", `is marked to be kept${reason && `: ${reason}`}`, keyword);
}

export function keepCommentOn({ file, statement, head, role }: Unit): Blocker | undefined {
  return keepCommentAt(file.source, statement, head.keyword, role === "test");
}

/** Why a symbol that no rule claimed keeps its unit. */
export function unclaimedBlocker(token: Token, unit: Unit): Blocker {
  const call = callAt(token);
  const verb = call ? "calls" : "uses";
  if (PERFORMANCE.test(token.text)) return blocker("performance", `${verb} ${token.text}`, token);
  if (token.text.startsWith("XCUI") || token.text.includes("UIInterruption"))
    return blocker("ui-test", `uses ${token.text}`, token);
  if (
    POLLING.test(token.text) ||
    (token.text === "expectation" && ["for", "that"].includes(call?.args[0]?.label ?? ""))
  ) {
    return blocker("polling-expectation", "observes in a way that a confirmation cannot", token);
  }
  const type = FROM_NSOBJECT.test(token.text) ? "NSObject" : "XCTestCase";
  const whose = ownerOf(unit) && !token.text.startsWith("XC") ? `${type}'s ` : "";
  return blocker("unknown-api", `${verb} ${whose}${token.text}`, token, adviceFor(token.text));
}
