/** What an override of `invokeTest` does around each test. */
import { lineageOf, ownerOf, type NamedType, type Unit } from "../../src/analysis/units/units.js";
import { modifier } from "../../src/syntax/declarations.js";
import { nodeOf } from "../../src/syntax/node-lookup.js";
import { calledName, dottedName, isNamed } from "../../src/syntax/node-queries.js";
import type { CallNode, Node } from "../../src/syntax/nodes.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { words } from "../../src/syntax/tokens.js";
import type { Block } from "../../src/syntax/tree.js";

/** The libraries' functions that have an async form too. */
const HAS_ASYNC_FORM = words(`
  withValue withDependencies withMainSerialExecutor withSnapshotTesting withMacroTesting withIssueReporters`);

export interface Invocation {
  /** The properties without which no test runs. */
  readonly conditions: readonly string[];
  /** The calls that the test runs inside, outermost first. */
  readonly wrappers: readonly CallNode[];
  readonly superCall: CallNode;
}

export function isInvocation(unit: Unit): boolean {
  return unit.name === "invokeTest" && ownerOf(unit)?.role === "suite" && !!modifier(unit.head, "override");
}

/** Those of the class and its base classes, outermost first. */
export function invocationsOf(suite: NamedType): Unit[] {
  return lineageOf(suite).flatMap(({ members }) => members.get("invokeTest").filter(isInvocation));
}

export function finalValueOf(block: Block | undefined): Node | undefined {
  const last = block?.statements.at(-1);
  const node = last && nodeOf(last);
  return node?.kind === "return" ? node.value : node;
}

/** Nothing where it does more than test properties first, and then hand the test to a closure. */
export function invocationIn(hook: Unit): Invocation | undefined {
  const body = bodyOf(hook.statement);
  const guards = body?.statements.slice(0, -1).map(nodeOf) ?? [];
  const conditions = guards.flatMap((node): readonly Node[] =>
    node.kind === "guard" ? node.conditions : [node],
  );
  if (!conditions.every(isNamed)) return undefined;
  const wrappers: CallNode[] = [];
  for (let call = finalValueOf(body); call?.kind === "call";) {
    if (dottedName(call.callee) === "super.invokeTest")
      return {
        conditions: conditions.map((one) => dottedName(one).replace(/^self\./, "")),
        wrappers,
        superCall: call,
      };
    const closure = call.args.at(-1)?.value;
    wrappers.push(call);
    call =
      closure?.kind === "closure" && closure.body.statements.length === 1
        ? finalValueOf(closure.body)
        : undefined;
  }
  return undefined;
}

export function canAwait(wrapper: CallNode, { file }: Unit): boolean {
  const name = calledName(wrapper);
  const declared = file.module.model.symbols.named(name).filter((symbol) => !symbol.file.module.isSystem);
  return (
    declared.some(({ signature }) => signature.isAsync && signature.throws) ||
    (declared.length === 0 && HAS_ASYNC_FORM.has(name))
  );
}
