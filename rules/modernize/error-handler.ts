import { replace, type Piece } from "../../src/edit/edits.js";
import { expectCall } from "../../src/modernize/checks.js";
import { demandOfHandler, demandOf, describeDemand, type Demand } from "../../src/modernize/demands.js";
import type { Firing, Idiom } from "../../src/modernize/idiom.js";
import { commentsMovedAbove, orphanedLocals } from "../../src/modernize/leftovers.js";
import type { Routine } from "../../src/modernize/tests.js";
import { closureOf, labelled, type Argument, type Call } from "../../src/syntax/calls.js";
import { statementsIn } from "../../src/syntax/scopes.js";
import { findToken, span, spelling } from "../../src/syntax/tokens.js";
import type { Block, Span, Statement } from "../../src/syntax/tree.js";
import { CART_ERROR, suiteOf } from "./example.js";

interface Handled {
  readonly call: Call;
  /** Where `await #expect`, or `#expect`, starts. */
  readonly lead: Span;
  readonly performing: Argument;
  readonly handler: Block;
  readonly demand: Demand | undefined;
}

/** `#expect { … } throws: { error in … }` */
function withMatcher(statement: Statement, routine: Routine): Handled | undefined {
  const call = expectCall(statement);
  const handler = call && closureOf(labelled(call, "throws")?.value);
  const performing = call?.args.at(-2);
  if (!call || !handler || !performing || !closureOf(performing.value)) return undefined;
  // An `await` or a `try` that only the matcher needed would be left over.
  if (findToken(handler, ({ text }) => text === "await" || text === "try")) return undefined;
  return {
    call,
    lead: span(statement.first, call.name),
    performing,
    handler,
    demand: demandOfHandler(handler, routine, true),
  };
}

/** `if let error = #expect(throws: (any Error).self, performing: { … }) { … }` */
function withReturnedError(statement: Statement, routine: Routine): Handled | undefined {
  const handler = statement.blocks.at(-1);
  const name = statement.first.next.next;
  if (statement.kind !== "if" || !handler || name.previous.text !== "let" || name.next.text !== "=")
    return undefined;
  const value = span(name.next.next, handler.first.previous);
  const call = expectCall(value);
  const [type, performing] = call ? [labelled(call, "throws"), labelled(call, "performing")] : [];
  if (
    !call ||
    !type ||
    !performing ||
    !closureOf(performing.value) ||
    !/^\(any (?:Swift\.)?Error\)\.self$/.test(spelling(type.value))
  )
    return undefined;
  if (findToken(handler, ({ kind }) => kind === "directive")) return undefined;
  return {
    call,
    lead: span(value.first, call.name),
    performing,
    handler,
    demand: demandOf(handler.statements, { name: name.text }, routine),
  };
}

function rewrite(statement: Statement, routine: Routine): Firing | undefined {
  const handled = withMatcher(statement, routine) ?? withReturnedError(statement, routine);
  if (!handled?.demand) return undefined;
  const { call, lead, performing, handler, demand } = handled;
  // The `if` had no value, but the macro's would become the closure's.
  if (statement.kind === "if" && statement.parent.isClosure && statement.parent.statements.length === 1)
    return undefined;
  const others = call.args.filter((argument) => argument !== performing && argument.label !== "throws");
  const comments = commentsMovedAbove(routine.file, statement, statement, [performing.value, ...others]);
  if (
    !comments ||
    orphanedLocals(routine, handler, demand.quotes && [demand.quotes]).some(
      (name) => name.statement !== statement,
    )
  )
    return undefined;
  const rest = others.flatMap((argument): Piece[] => [", ", argument]);
  return {
    at: routine,
    message: `expects ${describeDemand(demand)}, in place of a handler that checks the error`,
    claims: [statement],
    edits: [
      ...comments,
      replace(statement, lead, `(throws: ${demand.argument}`, ...rest, ") ", performing.value),
    ],
  };
}

const DECLARATIONS = `${CART_ERROR}\n\nfunc pay() throws { throw CartError.empty }`;

export const errorHandler: Idiom = {
  id: "error-handler",
  option: "modernize",
  summary:
    "Turns a handler that only compares or casts the error into #expect(throws:) with that value or type.",
  example: {
    before: suiteOf(
      `
@Test func refusesEmptyCart() {
    #expect { try pay() } throws: { error in
        #expect((error as? CartError) == .empty)
        return true
    }
}`,
      DECLARATIONS,
    ),
    after: suiteOf(
      `
@Test func refusesEmptyCart() {
    #expect(throws: CartError.empty) { try pay() }
}`,
      DECLARATIONS,
    ),
  },
  find: ({ routines }) =>
    routines.flatMap((routine) =>
      statementsIn(routine.body).flatMap((statement) => rewrite(statement, routine) ?? []),
    ),
};
