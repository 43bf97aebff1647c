import { remove, replace, type Piece } from "../../src/edit/edits.js";
import { removeStatements } from "../../src/edit/layout.js";
import { outwardAccessOf } from "../../src/analysis/units/access.js";
import { wordsOf, type TypeBlock, type Unit } from "../../src/analysis/units/units.js";
import { EXPECTATION_PROPERTIES } from "../../src/analysis/libraries/xctest.js";
import { expectationsOf, usesOfLocal, type Creation } from "../../src/analysis/effects/expectations.js";
import type { Draft } from "../../src/rule-api/draft.js";
import {
  CONFIRMATION_LIST,
  CONFIRMATION_SETTINGS,
  FULFILL_METHOD,
  PENDING_CONFIRMATION,
} from "../../src/rule-api/support/confirmations.js";
import { headAt, modifier } from "../../src/syntax/declarations.js";
import { nodeAt, nodeOf } from "../../src/syntax/node-lookup.js";
import { allNodesIn, dottedName, soleVariableIn } from "../../src/syntax/node-queries.js";
import { callTo } from "../../src/syntax/nodes.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { findToken, span } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";
import { argumentList } from "../assertions/arguments.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { observerArguments } from "./observing.js";
import { eventArguments, extraArgument, settingsOf } from "./settings.js";
import { stateProperty } from "./state.js";
import { isOnSelf } from "../../src/analysis/graph/receivers.js";
import { FROM_NSOBJECT } from "../../src/analysis/libraries/xctest-advice.js";

function argumentsFor(creation: Creation, draft: Draft): Piece[] | undefined {
  const { call, local } = creation;
  const { file, unit } = draft;
  if (!call.args.every(({ label }) => label === "description")) {
    const usesOwnMember = (local ? usesOfLocal(local, unit) : []).some(
      ({ parent }) =>
        parent?.kind === "member" && parent.name !== "fulfill" && !EXPECTATION_PROPERTIES.has(parent.name),
    );
    return usesOwnMember ? undefined : observerArguments(creation, draft);
  }
  const settings = settingsOf(creation, file);
  const args = [...eventArguments(creation, settings, draft), extraArgument(settings)];
  draft.edit(...removeStatements(file, settings.statements));
  return argumentList(
    file,
    call,
    args.map((pieces) => ({ pieces })),
  );
}

/** The test case kept a `weak` expectation alive. Now only its variable does. */
function holdStrongly({ local }: Creation, draft: Draft): void {
  const head = local?.statement && headAt(local.statement.first);
  const weak = head && modifier(head, "weak");
  if (!local || !head || !weak) return;
  draft.edit(replace(span(weak, head.keyword), "let"));
  // A type that is written out keeps it optional.
  if (soleVariableIn(local.statement)?.type) return;
  const marks = usesOfLocal(local, draft.unit).map(({ parent }) =>
    parent?.kind === "force" || parent?.kind === "optional-chain" ? parent.last : undefined,
  );
  if (marks.includes(undefined))
    return draft.keep("unknown-api", "holds an expectation weakly", local, "Declare it with let.");
  for (const mark of marks) if (mark) draft.edit(remove(mark));
}

/** XCTest fails a test that ends without waiting for its expectation. The suite's list does that now. */
function checkAtEnd({ call }: Creation, draft: Draft): void {
  if (draft.module.isSupport)
    draft.keep("unwaited-expectation", "hands out an expectation that a test may never wait for", call.name);
  draft.useState("unwaitedConfirmations");
}

function rewriteCreation(creation: Creation, draft: Draft): void {
  const { call, node, isTracked } = creation;
  const { all, mayGoUnwaited } = draft.analysis.registering;
  const args = argumentsFor(creation, draft);
  if (!args) return;
  draft.claimAllIn(span(node.first, call.name));
  holdStrongly(creation, draft);
  if (!isTracked || !all.has(draft.unit)) return draft.edit(replace(node, "PendingConfirmation", ...args));
  if (mayGoUnwaited.has(draft.unit)) checkAtEnd(creation, draft);
  draft.need(CONFIRMATION_LIST);
  draft.edit(
    replace(node, stateProperty("confirmations", call.name, draft), ".add(PendingConfirmation", ...args, ")"),
  );
}

/** Whether the name stands for the type, and neither makes one nor leads to a member of it. */
function namesType(token: Token): boolean {
  const node = token.text === "XCTestExpectation" ? nodeAt(token) : undefined;
  if (node?.kind !== "name") return token.text === "XCTestExpectation";
  return !callTo(node) && (node.parent?.kind !== "member" || node.parent.name === "self");
}

/** `.init(description:)` would lose its label. */
function isMadeUnnamed({ statement }: Token): boolean {
  return (
    !!statement &&
    allNodesIn(nodeOf(statement)).some(
      (node) =>
        node.kind === "call" && dottedName(node.callee) === ".init" && node.args[0]?.label === "description",
    )
  );
}

/** `PendingConfirmation` is internal, so it cannot be part of a type that another module may see. */
function exportedAmong(names: readonly Token[], unit: Unit): Token | undefined {
  if (!(unit.file.module.isSupport ? !unit.isPrivate : outwardAccessOf(unit))) return undefined;
  const { statement, variable } = unit;
  const body = variable ? variable.type && statement.blocks[0] : bodyOf(statement);
  return names.find(({ start }) => start < (body?.start ?? statement.end));
}

const OWN_MEMBERS = new Set(["fulfill", ...EXPECTATION_PROPERTIES]);

/** A plain extension can be one of `PendingConfirmation`, where its methods use only what that has too. */
function extendConfirmation(
  { type, view, members, isExtension }: TypeBlock,
  names: readonly Token[],
  draft: Draft,
): void {
  const needsObject = (token: Token, member: Unit): boolean =>
    token.text === "super" ||
    (FROM_NSOBJECT.test(token.text) && (isOnSelf(token) || member.foreign.includes(token)));
  const fits = (member: Unit): boolean =>
    member.head.keyword.text === "func" &&
    member.head.attributes.every(({ first }) => first.text !== "@objc") &&
    !OWN_MEMBERS.has(member.name) &&
    !outwardAccessOf(member) &&
    !findToken(member.span, (token) => needsObject(token, member));
  const isPlain = isExtension && type.name === "XCTestExpectation" && view.inherits.length === 0;
  if (!isPlain || draft.module.isSupport || !members.every(fits)) return;
  for (const name of names) {
    draft.claim(name);
    draft.edit(replace(name, "PendingConfirmation"));
  }
  for (const { text } of members.flatMap((member) => wordsOf(member, OWN_MEMBERS)))
    draft.need(text === "fulfill" ? FULFILL_METHOD : CONFIRMATION_SETTINGS);
}

export const pendingConfirmation: BodyRule = {
  id: "pending-confirmation",
  summary:
    "Turns any other expectation into a PendingConfirmation, which can be stored, passed on and waited for later.",
  example: inTest(
    'let paid = expectation(description: "paid")\nlet receipt = cart.pay { paid.fulfill() }\nwait(for: [paid], timeout: 5)\nreceipt.file()',
    'let paid = PendingConfirmation("paid")\nlet receipt = cart.pay { paid.fulfill() }\nawait confirmation(of: [paid], timeout: 5)\nreceipt.file()',
    { after: " async" },
  ),
  rewrite(draft) {
    const { unit } = draft;
    const creations = expectationsOf(unit).creations.filter(({ call }) => draft.symbols.has(call.name));
    for (const creation of creations) rewriteCreation(creation, draft);
    const types = [...draft.symbols].filter(namesType);
    if (creations.length + types.length > 0) draft.need(PENDING_CONFIRMATION);
    if (unit.heads) return extendConfirmation(unit.heads, types, draft);
    const exported = exportedAmong([...types, ...creations.map(({ call }) => call.name)], unit);
    if (exported)
      draft.keep(
        "unknown-api",
        "may hand an XCTestExpectation to another module",
        exported,
        "Make it internal to the test target, or have it take a closure to call in place of the expectation.",
      );
    for (const type of types.filter((one) => !isMadeUnnamed(one))) {
      draft.claim(type);
      draft.edit(replace(type, "PendingConfirmation"));
    }
  },
};
