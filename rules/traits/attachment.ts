import { replace, type Piece } from "../../src/edit/edits.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { testingName } from "../../src/rewrite/vocabulary.js";
import { callAround, callAt, chainStart, type Call } from "../../src/syntax/calls.js";
import { initialValue, variableAt } from "../../src/syntax/declarations.js";
import { span } from "../../src/syntax/tokens.js";
import type { Span, Statement, Token } from "../../src/syntax/tree.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../rule.js";

/** The test case's `add(…)` whose only argument starts at `first`. */
function adding(first: Token, draft: Draft): Call | undefined {
  const call = callAround(first);
  return call?.name.text === "add" && draft.symbols.has(call.name) && call.args.length === 1
    ? call
    : undefined;
}

function record(add: Call, value: Span, name: Span | undefined, draft: Draft): void {
  const named: Piece[] = name ? [", named: ", name] : [];
  draft.claim(add.name);
  draft.edit(
    replace(
      span(chainStart(add.name), add.last),
      `${testingName(draft.module, "Attachment")}.record(`,
      value,
      ...named,
      ")",
    ),
  );
}

/** `let attachment = …`, then its `name` and `lifetime`, then `add(attachment)`, with nothing between. */
function rewriteLocal(declaration: Statement, value: Span, draft: Draft): boolean {
  const uses = draft.locals?.usesOf(variableAt(declaration.first).name) ?? [];
  const last = uses.at(-1);
  const add = last && adding(last, draft);
  const settings = uses.slice(0, -1);
  const { statements } = declaration.parent;
  const isNext = (use: Token, index: number): boolean =>
    use.statement === statements[statements.indexOf(declaration) + 1 + index];
  if (
    !add ||
    !uses.every(isNext) ||
    !settings.every(
      ({ next }) => ["name", "lifetime"].includes(next.next.text) && next.next.next.text === "=",
    )
  )
    return false;
  const naming = settings.find(({ next }) => next.next.text === "name");
  record(add, value, naming?.statement && span(naming.next.next.next.next, naming.statement.last), draft);
  draft.drop(declaration, ...settings.flatMap(({ statement }) => statement ?? []));
  return true;
}

export const attachment: BodyRule = {
  id: "attachment",
  summary: "From Swift 6.2, turns an XCTAttachment of a string or of data into Attachment.record.",
  swiftVersion: { major: 6, minor: 2 },
  example: inTest(
    'let log = XCTAttachment(string: cart.receipt)\nlog.name = "receipt"\nadd(log)',
    'Attachment.record(cart.receipt, named: "receipt")',
  ),
  rewrite(draft) {
    for (const token of draft.symbols) {
      const call = token.text === "XCTAttachment" ? callAt(token) : undefined;
      const [content, ...others] = call?.args ?? [];
      if (!call || !content || others.length > 0 || (content.label !== "string" && content.label !== "data"))
        continue;
      if (!draft.hasSwift(6, 2))
        return draft.keep("newer-swift", "adds an attachment, which needs Swift 6.2", token);
      const add = adding(token, draft);
      const declaration =
        token.statement?.kind === "variable" && initialValue(token.statement)?.first === token
          ? token.statement
          : undefined;
      if (add) record(add, content.value, undefined, draft);
      if (add || (declaration && rewriteLocal(declaration, content.value, draft))) draft.claim(token);
    }
  },
};
