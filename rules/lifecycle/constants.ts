/** Turns `var cart: Cart!`, set once in `setUp`, into `let cart: Cart`, where that is sure to build. */
import { remove, replace } from "../../src/edit/edits.js";
import { isOptionalType, typeOf, type Scope } from "../../src/model/inference.js";
import { afterChain, isAssignment, isInAssignedTuple, useMutates } from "../../src/model/mutation.js";
import { isStored, isSymbolOf, referencesIn, type Reference, type Unit } from "../../src/model/units.js";
import type { SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { chainStart, finalCall } from "../../src/syntax/calls.js";
import { baseName, modifier } from "../../src/syntax/declarations.js";
import { isBracketed, Precedence, precedenceOf, withoutEffects } from "../../src/syntax/expressions.js";
import { callableAround } from "../../src/syntax/scopes.js";
import { findToken, isCapitalized, span, topLevel, words } from "../../src/syntax/tokens.js";
import type { Span, Statement } from "../../src/syntax/tree.js";
import { needsOptional } from "./optional-uses.js";

const NEVER_FAIL = words(
  "DispatchQueue DispatchSemaphore Date IndexPath NSError Array Set CGSize CGRect CGPoint URLRequest",
);

function isNeverNil(expression: Span, typeName: string, scope: Scope): boolean {
  const value = withoutEffects(expression);
  if (precedenceOf(value) !== Precedence.primary || topLevel(value).some(({ text }) => text === "?"))
    return false;
  const call = finalCall(value);
  if (value.last.text === "!" || isBracketed(value, "[") || call?.name.text === "XCTUnwrap") return true;
  const name = call?.name.text === "init" ? typeName : call?.name.text;
  if (call && name && isCapitalized(name)) {
    const initializers = scope.known.callees({ ...call, name: { ...call.name, text: name } });
    if (initializers.length > 0) return initializers.every(({ returns }) => !isOptionalType(returns ?? "?"));
    return call.args.length === 0 || NEVER_FAIL.has(name) || scope.known.type(name)?.keyword === "struct";
  }
  return !isOptionalType(typeOf(value, scope) ?? "?");
}

/** Whether a use can change the property, where it holds a value of this type. */
export function changes({ token, from }: Reference, property: Unit): boolean {
  const { known } = from.file.module;
  const { type, equals } = property.variable ?? {};
  const typeName = type ? baseName(type) : equals?.next.text;
  const isReference =
    ["class", "actor"].includes(known.type(typeName ?? "")?.keyword ?? "") &&
    type?.first.text !== "[" &&
    token.text === property.name;
  if (!isReference) return useMutates(token, chainStart(token), known) !== "no";
  return (
    isAssignment(token.next) ||
    isInAssignedTuple(chainStart(token)) ||
    (chainStart(token).previous.text === "&" && afterChain(token) === token.next)
  );
}

function isCandidate(unit: Unit, assignment: Statement, draft: SuiteDraft): boolean {
  const { variable, head, statement } = unit;
  if (
    variable?.type?.last.text !== "!" ||
    variable.type.last !== statement.last ||
    unit.isStatic ||
    head.attributes.length > 0 ||
    modifier(head, "weak", "unowned")
  )
    return false;
  const uses = draft.context.analysis.graph
    .referencesTo(unit)
    .filter((use) => !draft.lacks(use) && chainStart(use.token) !== assignment.first);
  return uses.every((use) => !changes(use, unit) && !needsOptional(use));
}

function makeConstant(unit: Unit, draft: SuiteDraft): void {
  const setter = unit.head.modifiers.find(({ next }) => next.next.text === "set");
  draft.edit(unit, replace(unit.head.keyword, "let"), remove(unit.statement.last));
  if (setter) draft.edit(unit, remove({ start: setter.start, end: setter.next.partner.next.start }));
}

/** `steps` are the statements of the new `init`. It may not use `self` until every constant has its value. */
export function makeConstants(steps: readonly (readonly [Unit, Statement])[], draft: SuiteDraft): void {
  const assigned = new Set<Unit>();
  const read = new Set<Unit>();
  for (const [hook, statement] of steps) {
    const members = referencesIn(hook, statement).filter(
      ({ targets, isLoose }) =>
        !isLoose && targets.some((unit) => unit.block && !unit.isStatic && unit.block.type.role !== "other"),
    );
    const [head] = members;
    const target =
      head && chainStart(head.token) === statement.first && head.token.next.text === "="
        ? head.targets[0]
        : undefined;
    const reads = target ? members.slice(1) : members;
    const isPlainRead = ({ token, targets }: Reference): boolean =>
      !callableAround(token)?.isClosure &&
      !findToken(
        statement,
        ({ text }) => text.startsWith("XCT") || text === "??" || text === "&&" || text === "||",
      ) &&
      targets.every((unit) => isStored(unit) && !modifier(unit.head, "lazy"));
    const usesSelf = findToken(
      statement,
      (token) =>
        (token.text === "self" &&
          token.previous.text !== "." &&
          !members.some((one) => one.token === token.next.next)) ||
        token.text === "return" ||
        (isSymbolOf(hook, token) && !token.text.startsWith("XCT")),
    );
    if (usesSelf || !reads.every(isPlainRead) || statement.first.previous.kind === "directive") break;
    for (const { targets } of reads) targets.forEach((unit) => read.add(unit));
    if (!head || !target?.variable?.type || assigned.has(target) || read.has(target)) continue;
    assigned.add(target);
    const value = span(head.token.next.next, statement.last);
    if (
      isCandidate(target, statement, draft) &&
      isNeverNil(value, baseName(target.variable.type), draft.context.draftOf(hook))
    )
      makeConstant(target, draft);
  }
}
