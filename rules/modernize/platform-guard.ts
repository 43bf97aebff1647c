import { insertBefore, replace, type Edit } from "../../src/edit/edits.js";
import { removeStatements, separatorAt } from "../../src/edit/layout.js";
import { isDependedOn } from "../../src/modernize/callers.js";
import type { Firing, Idiom } from "../../src/modernize/idiom.js";
import { contentsOf } from "../../src/modernize/indentation.js";
import type { TestFunction } from "../../src/modernize/tests.js";
import { addTrait } from "../../src/modernize/traits.js";
import { finalCall } from "../../src/syntax/calls.js";
import { attribute } from "../../src/syntax/declarations.js";
import { isStringLiteral, withoutEffects } from "../../src/syntax/expressions.js";
import { commentsIn, isFirstOnLine, isOneLine } from "../../src/syntax/lines.js";
import {
  between,
  findToken,
  isLabel,
  isMemberName,
  itemsIn,
  span,
  spelling,
  topLevel,
} from "../../src/syntax/tokens.js";
import type { Block, Span, Statement } from "../../src/syntax/tree.js";
import { suiteOf } from "./example.js";

/**
 * The oldest systems that Xcode 16, the first with Swift Testing, runs tests on. A check for a newer one can
 * fail, and there `@available` would report as skipped a test that passed.
 */
const OLDEST_HOSTS: Readonly<Record<string, number>> = {
  macOS: 14,
  OSX: 14,
  macCatalyst: 17,
  iOS: 15,
  tvOS: 15,
  watchOS: 7,
  visionOS: 1,
};

function isAvailability({ first, last }: Span): boolean {
  return first.text === "#available" && first.next.partner === last;
}

function alwaysHolds(check: Span): boolean {
  return itemsIn(check.first.next).every(
    ({ first }) => first.text === "*" || parseFloat(first.next.text) <= (OLDEST_HOSTS[first.text] ?? 0),
  );
}

/** A trait's condition runs before there is a suite, so it may ask only about the process. */
function asksAboutPlatform(condition: Span): boolean {
  const isForeign = findToken(condition, (token) => {
    const isName = token.kind === "word" && !isMemberName(token) && !isLabel(token);
    return (
      token.text === "{" ||
      token.kind === "macro" ||
      (isName &&
        !["ProcessInfo", "OperatingSystemVersion", "MemoryLayout", "Int", "nil"].includes(token.text))
    );
  });
  return !isForeign && topLevel(condition).every(({ text }) => text !== ",");
}

/** The arguments of the `try Test.cancel(…)` that a block skips the test with. */
function cancellationIn({ statements: [statement, ...rest] }: Block): Span[] | undefined {
  const call = statement && finalCall(withoutEffects(statement));
  const cancels =
    call &&
    spelling(span(statement.first, call.name)) === "try Test.cancel" &&
    rest.every((one) => spelling(one) === "return");
  const reasons = cancels ? call.args.map(({ value }) => value) : undefined;
  return reasons?.every((reason) => isStringLiteral(reason) && reason.first === reason.last)
    ? reasons
    : undefined;
}

function markAvailable(check: Span, { file, statement, view }: TestFunction): Edit[] | undefined {
  if (attribute(view, "@available")) return undefined;
  const separator = isFirstOnLine(file.text, statement.start) ? separatorAt(file, statement) : " ";
  return [insertBefore(statement, `@available${spelling(span(check.first.next, check.last))}${separator}`)];
}

function guardEdits(guard: Statement, test: TestFunction): Edit[] | undefined {
  const otherwise = guard.blocks.at(-1);
  const condition = otherwise && between(guard.first, otherwise.first.previous);
  if (!condition || commentsIn(test.file, guard).length > 0) return undefined;
  const reasons = cancellationIn(otherwise);
  const onlyReturns = otherwise.statements.map(spelling).join() === "return";
  const isTrait = reasons && asksAboutPlatform(condition) && isOneLine(test.file, condition);
  // `@available` has no place for a reason.
  const isAttribute =
    isAvailability(condition) && (reasons?.length === 0 || (onlyReturns && alwaysHolds(condition)));
  const head = isTrait
    ? [addTrait(test.file, test.marker, `.enabled(if: ${[condition, ...reasons].map(spelling).join(", ")})`)]
    : isAttribute && markAvailable(condition, test);
  return head ? [...head, ...removeStatements(test.file, [guard])] : undefined;
}

/** `if #available(…) { … }` around the whole test. */
function wrapperEdits(statement: Statement, test: TestFunction): Edit[] | undefined {
  const [block, otherwise] = statement.blocks;
  const check = block && between(statement.first, block.first);
  if (!check || otherwise || test.body.statements.length > 1 || !isAvailability(check) || !alwaysHolds(check))
    return undefined;
  const contents =
    commentsIn(test.file, check).length === 0 ? contentsOf(test.file, block, statement) : undefined;
  const head = markAvailable(check, test);
  return contents && head && [...head, replace(statement, contents)];
}

function rewrite(test: TestFunction): Firing | undefined {
  const [first] = test.body.statements;
  if (!first || first.first.previous !== test.body.first) return undefined;
  const edits =
    first.kind === "guard"
      ? guardEdits(first, test)
      : first.kind === "if"
        ? wrapperEdits(first, test)
        : undefined;
  if (!edits || isDependedOn(test)) return undefined;
  return {
    at: test,
    message: "states the platform that it needs, in place of a check in its body",
    claims: [test.statement],
    edits,
  };
}

export const platformGuard: Idiom = {
  id: "platform-guard",
  option: "modernize",
  summary:
    "Turns a platform or version guard at the start of a test into @available or a condition trait, where the verdict stays.",
  example: {
    before: suiteOf(`
@Test func waits() async {
    guard #available(macOS 12, iOS 15, *) else { return }
    #expect(await Task { 3 }.value == 3)
}`),
    after: suiteOf(`
@available(macOS 12, iOS 15, *)
@Test func waits() async {
    #expect(await Task { 3 }.value == 3)
}`),
  },
  find: ({ tests }) => tests.flatMap((test) => rewrite(test) ?? []),
};
