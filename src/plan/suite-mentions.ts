/**
 * What the name of a split class means. Its own members get the name of their half, and so do the callers of its
 * static helpers that assert. To other code it is the XCTest half.
 */
import {
  hostOf,
  lineageOf,
  referencesIn,
  rootOf,
  type NamedType,
  type Reference,
  type Unit,
} from "../analysis/units/units.js";
import { memberAfter, qualifierOf } from "../syntax/calls.js";
import { nameAt } from "../syntax/node-lookup.js";
import { argumentLabelled, calledName, callTaking } from "../syntax/node-queries.js";
import { callTo, type Node } from "../syntax/nodes.js";

export function followsItsHalf({ from }: Reference, suite: NamedType): boolean {
  const host = hostOf(from);
  return !!host && rootOf(host) === rootOf(suite) && from.heads?.type.role !== "suite";
}

/** As `CartTests.checkTotal(…)`. Each half has its own form of a function that asserts, for the callers on its side. */
export function callsEitherHalf({ token, targets, isLoose }: Reference, bound: ReadonlySet<Unit>): boolean {
  const isOwn = (target: Unit): boolean =>
    target.isStatic &&
    !target.isPrivate &&
    !!target.function &&
    hostOf(target)?.name === qualifierOf(token)?.text;
  return !isLoose && targets.every(isOwn) && targets.some((target) => bound.has(target));
}

/** Whether this name of a class stands before such a call. */
export function leadsToEitherHalf({ from, token }: Reference, bound: ReadonlySet<Unit>): boolean {
  return (
    memberAfter(token) !== undefined &&
    referencesIn(from, token.next.next).some((call) => callsEitherHalf(call, bound))
  );
}

function isInstanceMember(name: string, suite: NamedType): boolean {
  const members = lineageOf(suite).flatMap((type) => type.members.get(name));
  return members.length > 0 && members.every((unit) => !unit.isStatic && (unit.function ?? unit.variable));
}

/** `Bundle(for: CartTests.self)`, where either half will do. */
function findsBundle(type: Node): boolean {
  const call = callTaking(type);
  return !!call && argumentLabelled(call, "for") === type && /^init$|bundle/i.test(calledName(call));
}

/** Whether it asks for the XCTest half itself, as a parameter's type, a cast or a key path does. */
export function needsXCTestHalf(mention: Reference, suite: NamedType): boolean {
  const { from, token } = mention;
  if (followsItsHalf(mention, suite) || from.heads?.type.role === "suite") return false;
  const node = nameAt(token);
  const member = memberAfter(token);
  if (member === undefined) return !node || !callTo(node);
  if (member === "self") return !node?.parent || !findsBundle(node.parent);
  return member === "Type" || (member !== "init" && isInstanceMember(member, suite));
}
