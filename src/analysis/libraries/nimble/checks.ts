/** Reads Nimble's checks, as `expect(total).toEventually(equal(3))`. */
import { compactMap, NONE } from "../../../base/lists.js";
import { isExpression, nodeOf } from "../../../syntax/node-lookup.js";
import { calledName, callNamedBy, literalKind, outsideEffects } from "../../../syntax/node-queries.js";
import { callTo, type BinaryNode, type CallNode, type Expression, type Item } from "../../../syntax/nodes.js";
import { words } from "../../../syntax/tokens.js";
import type { Token } from "../../../syntax/tree.js";
import type { ModuleFile, Unit } from "../../units/units.js";
import { librariesOf } from "../foreign-helpers.js";

export type Timing = "once" | "eventually" | "always";

interface Check {
  /** `expect`, `fail` or `waitUntil`. */
  readonly name: Token;
  /** The call of that function. */
  readonly call: CallNode;
  /** All of the check, with any `try` and `await` before it. */
  readonly whole: Expression;
}

export interface Expectation extends Check {
  readonly kind: "expect";
  /** The one expression of a closure takes the closure's place. */
  readonly subject: Expression;
  readonly matcher: { readonly name: string; readonly args: readonly Item[] };
  readonly isNegated: boolean;
  readonly timing: Timing;
  /** `to` or its like. An operator has none. */
  readonly verb: readonly Token[];
  /** The arguments after the matcher: `description`, `timeout`, `until` and `pollInterval`. */
  readonly options: readonly Item[];
}

export type NimbleCheck = Expectation | (Check & { readonly kind: "fail" | "waitUntil" });

const VERBS: Readonly<Record<string, readonly [Timing, isNegated: boolean]>> = {
  to: ["once", false],
  toNot: ["once", true],
  notTo: ["once", true],
  toEventually: ["eventually", false],
  toEventuallyNot: ["eventually", true],
  toNotEventually: ["eventually", true],
  toAlways: ["always", false],
  alwaysTo: ["always", false],
  toNever: ["always", true],
  neverTo: ["always", true],
};

const OPERATORS: Readonly<Record<string, string>> = {
  "==": "equal",
  "!=": "equal",
  "===": "beIdenticalTo",
  "!==": "beIdenticalTo",
  "≈": "beCloseTo",
  "<": "beLessThan",
  "<=": "beLessThanOrEqualTo",
  ">": "beGreaterThan",
  ">=": "beGreaterThanOrEqualTo",
};

export const ENTRY_POINTS = words("expect fail waitUntil");

function item(value: Expression, label?: string): Item {
  return { label, value, isTrailing: false };
}

function matcherOfOperator({ operator: { text }, right }: BinaryNode): Expectation["matcher"] | undefined {
  const name = OPERATORS[text];
  if (name === "equal" && literalKind(right) === "nil") return { name: "beNil", args: [] };
  // A tolerance, as `1 ± 0.1` or `(1, 0.1)`, turns `==` into `beCloseTo` too.
  const hasTolerance = right.kind === "tuple" || (right.kind === "binary" && right.operator.text === "±");
  return name && !hasTolerance ? { name, args: [item(right)] } : undefined;
}

function subjectOf({ args }: CallNode): Expression | undefined {
  const [only, other] = args.filter(({ label }) => !label).map(({ value }) => value);
  const [statement, second] =
    only?.kind === "closure" && !only.parameters && only.captures.length === 0 ? only.body.statements : [];
  const node = statement && !second ? nodeOf(statement) : undefined;
  const isValue = node && isExpression(node) && !["if", "switch", "assignment"].includes(node.kind);
  return other ? undefined : isValue ? node : only;
}

function expectationAt(name: Token, call: CallNode): Expectation | undefined {
  const subject = subjectOf(call);
  const { parent } = call;
  if (!subject) return undefined;
  const made = (
    whole: Expression,
    matcher: Expectation["matcher"],
    isNegated: boolean,
    timing: Timing,
    verb: readonly Token[],
    options: readonly Item[],
  ): Expectation => ({
    kind: "expect",
    name,
    call,
    subject,
    whole: outsideEffects(whole),
    matcher,
    isNegated,
    timing,
    verb,
    options,
  });
  if (parent?.kind === "binary" && parent.left === call) {
    const matcher = matcherOfOperator(parent);
    return matcher && made(parent, matcher, parent.operator.text.startsWith("!"), "once", NONE, NONE);
  }
  const verb = parent?.kind === "member" && Object.hasOwn(VERBS, parent.name) ? callTo(parent) : undefined;
  const meaning = verb && VERBS[calledName(verb)];
  const first = verb?.args[0]?.value;
  if (!meaning || first?.kind !== "call" || first.callee.kind !== "name") return undefined;
  const matcher = { name: first.callee.name, args: first.args };
  return made(verb, matcher, meaning[1], meaning[0], [verb.callee.last], verb.args.slice(1));
}

/** The check that starts with this name, where it is a statement of its own. */
export function nimbleCheckAt(name: Token): NimbleCheck | undefined {
  const call = ENTRY_POINTS.has(name.text) ? callNamedBy(name) : undefined;
  if (call?.callee.kind !== "name") return undefined;
  const kind = name.text as NimbleCheck["kind"];
  const check =
    kind === "expect" ? expectationAt(name, call) : { kind, name, call, whole: outsideEffects(call) };
  const parent = check?.whole.parent;
  return !parent || (kind === "fail" && parent.kind === "return") ? check : undefined;
}

/** The checks of `unit` that become Swift Testing's. `adoptNimbleChecks` has made them its symbols. */
export function convertedChecksIn({ symbols, file }: Unit): readonly NimbleCheck[] {
  return usesNimble(file) ? compactMap(symbols, nimbleCheckAt) : NONE;
}

export function usesNimble(file: ModuleFile): boolean {
  return librariesOf(file).some(({ packageIdentity }) => packageIdentity === "nimble");
}

export function waits(check: NimbleCheck): boolean {
  return check.kind === "expect" ? check.timing !== "once" : check.kind === "waitUntil";
}

export function isAwaited({ whole }: NimbleCheck): boolean {
  return (whole.kind === "try" ? whole.operand : whole).kind === "await";
}
