/** Whether the matcher of an expected failure gives the same answers for Swift Testing's issues. */
import { usesOfLocal, expectationsOf } from "../../src/analysis/effects/expectations.js";
import { isAdopted } from "../../src/analysis/libraries/adopted.js";
import { operandCount } from "../../src/analysis/libraries/xctest.js";
import { referencesIn, type Unit } from "../../src/analysis/units/units.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { nodeAt } from "../../src/syntax/node-lookup.js";
import { callNamedBy, literalKind, soleVariableIn, unlabelledIn } from "../../src/syntax/node-queries.js";
import { callTo, type ClosureNode, type Node } from "../../src/syntax/nodes.js";
import { contains, findToken } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";
import { shorthandsOf } from "../assertions/performing.js";

/** No other failure than an `XCTFail` with that message starts so, and no other issue than its `Issue.record` does. */
const STARTS_AS_FAIL = /^#*(?:"""\s*failed - (?!Caught)\S|"failed - (?!Caught)[^\s"])/;

/** The text that a description is compared with from its start. */
function comparedWith(description: Node): Node | undefined {
  const { parent } = description;
  if (parent?.kind === "binary" && ["==", "!="].includes(parent.operator.text))
    return parent.left === description ? parent.right : parent.left;
  return parent?.kind === "member" && parent.name === "hasPrefix"
    ? callTo(parent)?.args[0]?.value
    : undefined;
}

/** A `Comment` spells some interpolated values in another way than a `String` does. */
function changesMessage(check: Token): boolean {
  const call = check.text === "XCTFail" ? callNamedBy(check) : undefined;
  const [message] = call ? unlabelledIn(call) : [];
  return message?.kind === "literal" && message.interpolations.length > 0;
}

/** A check whose failure each library words in its own way. */
function hasOwnWording(unit: Unit): boolean {
  const isWorded = (token: Token): boolean =>
    !!operandCount(token.text) || token.text.startsWith("record") || isAdopted(token);
  return unit.symbols.some(isWorded) || expectationsOf(unit).creations.length > 0;
}

/** Why it may not, as in "reads the type of an expected failure". It sees the failures of `code`. */
export function matcherProblem(
  matcher: ClosureNode,
  code: readonly Unit[],
  draft: Draft,
): string | undefined {
  const [parameter] = matcher.parameters ?? [];
  const uses = parameter
    ? usesOfLocal(parameter.token, draft.unit)
    : shorthandsOf(matcher.body).flatMap((token) => nodeAt(token) ?? []);
  const members = uses.map(({ parent }) => (parent?.kind === "member" ? parent : undefined));
  const other = members.findIndex((member) => member?.name !== "compactDescription");
  if (other >= 0) return `matches an expected failure by ${members[other]?.name ?? "the whole XCTIssue"}`;

  const isAnchored = members.every((member) =>
    STARTS_AS_FAIL.test((member && comparedWith(member))?.first.text ?? ""),
  );
  if (!isAnchored && code.some(hasOwnWording)) return "may match XCTest's own wording of a failed assertion";
  if (code.some((unit) => unit.symbols.some(changesMessage)))
    return "may match a message with interpolated values, which Swift Testing spells differently";
  return code.some((unit) => draft.analysis.callbackChecks.has(unit))
    ? "may match the failure of a callback, which is handed to its test in other words"
    : undefined;
}

/** Whether it can be `@Sendable`, as the matcher of `withKnownIssue` must. */
export function capturesOnlyLiterals(matcher: ClosureNode, { unit, locals }: Draft): boolean {
  const isCaptured = (token: Token): boolean => {
    const declared = locals?.bindingOf(token)?.token;
    if (!declared || contains(matcher, declared)) return token.text === "self";
    const { isConstant, value } = soleVariableIn(declared.statement) ?? {};
    return !isConstant || !(literalKind(value) ?? value?.first.kind === "macro");
  };
  return !findToken(matcher, isCaptured) && referencesIn(unit, matcher).every(({ isLoose }) => isLoose);
}
