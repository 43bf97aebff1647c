/** Reads which expectations a function makes and which of its waits is for which. */
import { appended, compactMap } from "../../base/lists.js";
import { TEST_CASE } from "../units/collect.js";
import { isOnSelf } from "../graph/receivers.js";
import type { Unit } from "../units/units.js";
import { isSystemType, unwrapped } from "../../semantic/types.js";
import { callAt, receiverOf, type Call } from "../../syntax/calls.js";
import { nodeAt, nodeOf } from "../../syntax/node-lookup.js";
import { argumentLabelled, callNamedBy, soleVariableIn, valueAssignedTo } from "../../syntax/node-queries.js";
import { callTo, type CallNode, type Expression, type Node } from "../../syntax/nodes.js";
import { blockAround, blocksAround, callableAround } from "../../syntax/scopes.js";
import { contains, words } from "../../syntax/tokens.js";
import type { Block, Range, Token } from "../../syntax/tree.js";

interface XCTestCall {
  readonly call: Call;
  /** The same, with its receiver. */
  readonly node: CallNode;
}

export interface Creation extends XCTestCall {
  /** Made by the test case, so that `waitForExpectations` waits for it and XCTest insists on a wait. */
  readonly isTracked: boolean;
  /** The local that it is the whole value of. */
  readonly local: Token | undefined;
  /** The wait in the same function that is for it. */
  wait: Wait | undefined;
}

export interface Wait extends XCTestCall {
  /** `all` is `waitForExpectations`. A `waiter` returns its result and fails nothing. */
  readonly kind: "listed" | "all" | "waiter";
  readonly isAwaited: boolean;
  creations: readonly Creation[];
}

export interface Expectations {
  readonly creations: readonly Creation[];
  readonly waits: readonly Wait[];
}

const NONE: Expectations = { creations: [], waits: [] };
const FACTORIES = words("expectation keyValueObservingExpectation");
const CLASSES = words(
  "XCTestExpectation XCTNSNotificationExpectation XCTNSPredicateExpectation XCTKVOExpectation",
);
const WAITS = words("wait waitForExpectations fulfillment");
const readings = new WeakMap<Unit, Expectations>();

/** Whether the method is called on the running test's case: `self`, or one that a helper was given. */
export function isOwnCall(token: Token, unit: Unit): boolean {
  const receiver = isOnSelf(token) ? undefined : receiverOf(token);
  return !receiver || isSystemType(unwrapped(unit.file.module.model.typeOf(receiver)), TEST_CASE);
}

function calledAt(name: Token | undefined): XCTestCall | undefined {
  const [call, node] = name ? [callAt(name), callNamedBy(name)] : [];
  return call && node && { call, node };
}

/** The local that `value` is the whole first value of. */
export function localHolding(value: Node, unit: Unit): Token | undefined {
  const { statement } = value.first;
  const variable = statement === unit.statement ? undefined : soleVariableIn(statement);
  return variable?.value?.start === value.start && variable.value.end === value.end
    ? variable.name
    : undefined;
}

/** The nodes of the places that use a local. */
export function usesOfLocal(local: Token, { locals }: Unit): Node[] {
  return compactMap(locals?.usesOf(local) ?? [], nodeAt);
}

function creationAt(token: Token, unit: Unit): Creation | undefined {
  const isTracked = FACTORIES.has(token.text) && isOwnCall(token, unit);
  const called = isTracked || CLASSES.has(token.text) ? calledAt(token) : undefined;
  return called && { ...called, isTracked, local: localHolding(called.node, unit), wait: undefined };
}

/** The method that `XCTWaiter.` or `XCTWaiter().` goes on to call. */
function waiterMethod(waiter: Token): Token | undefined {
  const name = nodeAt(waiter);
  const made = name && callTo(name);
  const member = (made?.args.length === 0 ? made : name)?.parent;
  return member?.kind === "member" && ["wait", "fulfillment"].includes(member.name)
    ? member.token
    : undefined;
}

function waitAt(token: Token, unit: Unit): Wait | undefined {
  const isWaiter = token.text === "XCTWaiter";
  const isPlain = WAITS.has(token.text) && isOwnCall(token, unit);
  const called = calledAt(isWaiter ? waiterMethod(token) : isPlain ? token : undefined);
  if (!called) return undefined;
  const kind = isWaiter ? "waiter" : token.text === "waitForExpectations" ? "all" : "listed";
  const isAwaited = called.call.name.text === "fulfillment" || called.node.parent?.kind === "await";
  return { ...called, kind, isAwaited, creations: [] };
}

/** The expectations that a wait names. */
export function listOf({ node }: Wait): Expression | undefined {
  return argumentLabelled(node, "for") ?? argumentLabelled(node, "of");
}

function isDoBody(block: Block): boolean {
  const node = block.owner && nodeOf(block.owner);
  return node?.kind === "do" && node.body === block;
}

/** Whether every path from `from` to the end of its block passes `to`, unless it jumps. */
export function surelyFollows(from: Token, to: Token, alwaysRuns?: (block: Block) => boolean): boolean {
  const block = blockAround(from);
  if (!block || from.start > to.start || !contains(block, to)) return false;
  return blocksAround(to).every(
    (inner) => contains(inner, block) || isDoBody(inner) || !!alwaysRuns?.(inner),
  );
}

/** Whether the local's name still stands for its first value at the wait, and not for an optional of it. */
function alwaysHolds(local: Token, unit: Unit): boolean {
  const type = soleVariableIn(local.statement)?.type;
  return (type?.kind !== "optional" || type.isImplicit) && !usesOfLocal(local, unit).some(valueAssignedTo);
}

function isFor(
  wait: Wait,
  { call: made, isTracked, local }: Creation,
  uses: readonly Range[],
  unit: Unit,
): boolean {
  const { call, kind } = wait;
  if (call.end <= made.start) return false;
  if (kind === "all")
    return (
      isTracked &&
      !!local &&
      alwaysHolds(local, unit) &&
      surelyFollows(made.name, call.name) &&
      callableAround(made.name) === callableAround(call.name)
    );
  const list = listOf(wait);
  return !!list && uses.some((use) => contains(list, use));
}

export function expectationsOf(unit: Unit): Expectations {
  if (unit.symbols.length === 0) return NONE;
  let reading = readings.get(unit);
  if (reading) return reading;
  const creations = compactMap(unit.symbols, (token) => creationAt(token, unit));
  const waits = compactMap(unit.symbols, (token) => waitAt(token, unit));
  let passed = 0;
  for (const creation of creations) {
    while ((waits[passed]?.call.end ?? Infinity) <= creation.call.start) passed++;
    const uses = [creation.call, ...(creation.local ? usesOfLocal(creation.local, unit) : [])];
    for (let at = passed; at < waits.length && !creation.wait; at++)
      if (isFor(waits[at] as Wait, creation, uses, unit)) creation.wait = waits[at];
    if (creation.wait) creation.wait.creations = appended(creation.wait.creations, creation);
  }
  readings.set(unit, (reading = creations.length + waits.length > 0 ? { creations, waits } : NONE));
  return reading;
}
