/** Follows an expectation through locals, lists, properties and helpers, to a wait that names it. */
import type { Graph } from "../graph/graph.js";
import { isStored, referencesIn, type Unit } from "../units/units.js";
import { nodeAt } from "../../syntax/node-lookup.js";
import {
  calledName,
  callNamedBy,
  callTaking,
  isNamed,
  receiverIn,
  valueAssignedTo,
} from "../../syntax/node-queries.js";
import type { Node } from "../../syntax/nodes.js";
import { bodyOf, callableAround } from "../../syntax/scopes.js";
import { words } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import { expectationsOf, listOf, localHolding, usesOfLocal } from "./expectations.js";
import { nameOfParameter, parametersTaking } from "./inner-awaits.js";

/** Nodes whose value holds that of each part. */
const HOLDERS = words("array parentheses try await force binary");
const CONVERTS = words("Array Set");
const COLLECTS = words("map flatMap compactMap");

class Flow {
  private readonly followed = new Set<Token | Unit>();

  constructor(private readonly graph: Graph) {}

  reachesWait(value: Node, unit: Unit): boolean {
    const { parent } = value;
    if (expectationsOf(unit).waits.some((wait) => listOf(wait)?.start === value.start)) return true;
    const local = localHolding(value, unit);
    if (local) return this.fromLocal(local, unit);
    if (!parent) return value.first.statement?.parent.statements.length === 1 && this.fromResult(value, unit);
    if (parent.kind === "return") return this.fromResult(value, unit);
    if (parent.kind === "assignment") return parent.value === value && this.fromVariable(parent.target, unit);
    if (HOLDERS.has(parent.kind)) return this.reachesWait(parent, unit);
    const call = callTaking(value);
    if (call && CONVERTS.has(calledName(call))) return this.reachesWait(call, unit);
    const list = calledName(call) === "append" ? receiverIn(call) : undefined;
    if (list) return this.fromVariable(list, unit);
    const parameters = parametersTaking(value, unit);
    return (
      parameters.length > 0 &&
      parameters.every(([helper, parameter]) => {
        const name = nameOfParameter(parameter);
        return !!name && this.fromLocal(name, helper);
      })
    );
  }

  private fromLocal(local: Token, unit: Unit): boolean {
    return this.once(local, () => usesOfLocal(local, unit).some((use) => this.reachesWait(use, unit)));
  }

  /** A property counts where the function that fills it also reads it for a wait. */
  private fromVariable(variable: Node, unit: Unit): boolean {
    if (!isNamed(variable)) return false;
    const local = unit.locals?.bindingOf(variable.token)?.token;
    if (local) return this.fromLocal(local, unit);
    const [reference] = referencesIn(unit, variable.token);
    const [property, other] = reference && !reference.isLoose ? reference.targets : [];
    if (!property || other || !isStored(property)) return false;
    const later = referencesIn(unit, { start: variable.end, end: unit.span.end })
      .filter(({ targets }) => targets.includes(property))
      .flatMap(({ token }) => nodeAt(token) ?? []);
    const overwritten = later.findIndex(valueAssignedTo);
    return this.once(variable.token, () =>
      later.slice(0, overwritten < 0 ? undefined : overwritten).some((use) => this.reachesWait(use, unit)),
    );
  }

  private fromResult(value: Node, unit: Unit): boolean {
    const callable = callableAround(value.first);
    if (callable?.isClosure) {
      const closure = nodeAt(callable.first);
      const call = closure && callTaking(closure);
      return !!call && COLLECTS.has(calledName(call)) && this.reachesWait(call, unit);
    }
    if (!unit.function?.returns || callable !== bodyOf(unit.statement)) return false;
    return this.once(unit, () =>
      this.graph.referencesTo(unit).every(({ token, from, isLoose, isCall }) => {
        const call = callNamedBy(token);
        return call ? this.reachesWait(call, from) : isLoose && !isCall;
      }),
    );
  }

  /** What is being followed already leads nowhere new. */
  private once(place: Token | Unit, follow: () => boolean): boolean {
    if (this.followed.has(place)) return false;
    this.followed.add(place);
    const answer = follow();
    if (answer) this.followed.delete(place);
    return answer;
  }
}

/** Whether the code shows that each use of this new expectation leads to a wait for it. */
export function isAwaited(made: Node, unit: Unit, graph: Graph): boolean {
  return new Flow(graph).reachesWait(made, unit);
}
