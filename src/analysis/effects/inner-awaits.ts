/** What it takes to await somewhere that is not directly in a function's body. */
import { within } from "../../base/ranges.js";
import { statementsAfter } from "../../edit/layout.js";
import { isInAutoclosure } from "./autoclosures.js";
import { referencesIn, type Unit } from "../units/units.js";
import { matchArguments } from "../../semantic/arguments.js";
import { signatureOf } from "../../syntax/calls.js";
import { functionAt, type Parameter } from "../../syntax/declarations.js";
import { isAwait, isPlainTry } from "../../syntax/expressions.js";
import { isFirstOnLine } from "../../syntax/lines.js";
import { nodeAt } from "../../syntax/node-lookup.js";
import {
  calledName,
  callTaking,
  dottedName,
  namedPart,
  receiverIn,
  soleVariableIn,
} from "../../syntax/node-queries.js";
import { callTo, type CallNode, type Node } from "../../syntax/nodes.js";
import { blocksAround, bodyOf, callableAround } from "../../syntax/scopes.js";
import { contains, findToken, isKeyword, words, tokensIn } from "../../syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../../syntax/tree.js";
import { typeNodeAt } from "../../syntax/type-nodes.js";
import { expectationsOf, usesOfLocal } from "./expectations.js";

const JUMPS = words("return break continue throw");
/** Other modules' functions that have a form for an async closure, of their own or in the support file. */
const HAVE_ASYNC_FORM = words("withExtendedLifetime forEach withDependencies withSnapshotTesting");

export function isAsyncClosure(closure: Block): boolean {
  const node = nodeAt(closure.first);
  if (["Task", "detached"].includes(calledName(node && callTaking(node)))) return true;
  const end = signatureOf(closure).in?.start ?? 0;
  return !!findToken(
    closure,
    (token) =>
      (isAwait(token) && callableAround(token) === closure) || (token.text === "async" && token.start < end),
  );
}

/** The helpers that a call is to, each with its parameter for `argument`. Nothing unless all are known. */
export function parametersTaking(argument: Node, unit: Unit): [Unit, Parameter][] {
  const call = callTaking(argument);
  const name = call && namedPart(call)?.token;
  const [reference] = name ? referencesIn(unit, name) : [];
  if (!call || !reference || reference.isLoose) return [];
  const index = call.args.findIndex(({ value }) => value === argument);
  const found = reference.targets.flatMap((helper): [Unit, Parameter][] => {
    const parameters = helper.function?.parameters ?? [];
    const parameter = parameters[matchArguments(parameters, call.args)?.[index] ?? -1];
    return parameter ? [[helper, parameter]] : [];
  });
  return found.length === reference.targets.length ? found : [];
}

/** The token that declares a parameter's local. */
export function nameOfParameter(parameter: Parameter): Token | undefined {
  return tokensIn(parameter, ({ text, start }) => text === parameter.name && start < parameter.type.start).at(
    -1,
  );
}

/** Whether the body of a `defer` would run just the same at the end of its block. */
function canMoveToEnd(deferred: Statement, body: Block, unit: Unit): boolean {
  const { parent } = deferred;
  const callable = callableAround(deferred.first);
  const onlyWaits = body.statements.every((one) =>
    expectationsOf(unit).waits.some(({ node }) => node.first === one.first),
  );
  // An error fails a test whether or not it has waited.
  const mayThrow = onlyWaits && unit.role === "test" && parent === bodyOf(unit.statement);
  const leaves = (token: Token): boolean =>
    /^XCT(?:Skip|ExpectFailure)/.test(token.text) ||
    (callableAround(token) === callable &&
      ((JUMPS.has(token.text) && isKeyword(token, token.text)) || (isPlainTry(token) && !mayThrow)));
  const hides = (token: Token): boolean =>
    unit.locals?.bindingOf(token)?.token === token && !!findToken(body, ({ text }) => text === token.text);
  const isInTheWay = (later: Statement): boolean =>
    later.kind === "defer" ||
    !!findToken(later, leaves) ||
    (later.kind !== "expression" && !!findToken(later, hides));
  const { text, directives } = unit.file.source;
  return (
    parent.owner?.kind !== "switch" &&
    isFirstOnLine(text, deferred.start) &&
    within(directives, parent).length === 0 &&
    body.statements.every(({ kind }) => kind === "expression") &&
    !statementsAfter(deferred).some(isInTheWay)
  );
}

/** Where `async` goes in the written type of a plain closure: after the `(…)` that this opens. */
export function closureTypeIn(type: Span | undefined): Token | undefined {
  const written = type && typeNodeAt(type.first);
  const node = written?.kind === "optional" ? written.wrapped : written;
  if (!type || node?.kind !== "function") return undefined;
  const isSpecial = findToken(type, ({ text }) => text === "@autoclosure" || text === "@convention");
  return isSpecial ? undefined : findToken(type, ({ start }) => start === node.start);
}

/** Whether this is what a helper returns, as a closure whose type is written out. */
function isResult(value: Node, { function: view, statement }: Unit): boolean {
  const body = bodyOf(statement);
  const isReturned = value.parent ? value.parent.kind === "return" : body?.statements.length === 1;
  return isReturned && callableAround(value.first) === body && !!closureTypeIn(view?.returns);
}

function isAsyncType(type: Span | undefined): boolean {
  return !!type && !!findToken(type, ({ text }) => text === "async");
}

/** What a helper's body needs for its closure to be async. Nothing where that cannot be. */
export type ParameterTrial = (
  helper: Unit,
  parameter: Parameter,
) => Pick<InnerAwaits, "reachesBody"> | undefined;

export class InnerAwaits {
  /** Local functions that become async. */
  readonly functions = new Set<Statement>();
  /** Closures that do. */
  readonly closures = new Set<Block>();
  /** The calls that must be awaited in turn, by their names or a closure's `{`. */
  readonly calls = new Set<Token>();
  /** The bodies of the `defer`s that must move to the end of their blocks. */
  readonly deferred = new Set<Block>();
  /** The parameters of helpers that must take an async closure. */
  readonly parameters = new Map<Parameter, Unit>();
  /** Whether the unit itself must be async. */
  reachesBody = false;
  /** Whether the closure that it returns must be. */
  returnsWait = false;
  private readonly followed = new Set<Token>();

  constructor(
    private readonly unit: Unit,
    private readonly tryParameter: ParameterTrial,
  ) {}

  /** Notes what an `await` at `token` needs, and says whether it can be had. */
  add(token: Token): boolean {
    const callable = callableAround(token);
    if (!callable?.owner || isInAutoclosure(token, this.unit)) return false;
    for (const block of blocksAround(token)) {
      if (block.owner?.kind !== "defer" || !contains(callable, block)) continue;
      if (!canMoveToEnd(block.owner, block, this.unit)) return false;
      this.deferred.add(block);
    }
    if (callable.isClosure) return isAsyncClosure(callable) || this.addClosure(callable);
    if (callable.owner.kind !== "function" || callable !== bodyOf(callable.owner)) return false;
    if (callable.owner !== this.unit.statement) return this.addFunction(callable.owner);
    this.reachesBody = true;
    return true;
  }

  /** The same for a use of a function or a closure that becomes async. */
  addUse(use: Node | undefined): boolean {
    if (!use) return false;
    const [called, taking] = [callTo(use), callTaking(use)];
    if (called) return this.addCall(called);
    if (taking) return this.addArgument(use, taking);
    if (isResult(use, this.unit)) {
      this.returnsWait = !isAsyncType(this.unit.function?.returns);
      return true;
    }
    const variable = soleVariableIn(use.first.statement);
    const isLocal = variable?.value === use && use.first.statement !== this.unit.statement;
    return isLocal && variable.isConstant && !variable.type && this.addLocal(variable.name);
  }

  /** The same for each use of a local, or of a parameter. */
  addLocal(name: Token): boolean {
    if (this.followed.has(name)) return true;
    this.followed.add(name);
    return usesOfLocal(name, this.unit).every((use) => use.kind === "name" && this.addUse(use));
  }

  private addClosure(closure: Block): boolean {
    this.closures.add(closure);
    return this.addUse(nodeAt(closure.first));
  }

  private addArgument(argument: Node, call: CallNode): boolean {
    const parameters = parametersTaking(argument, this.unit);
    if (parameters.length === 0) {
      const name = namedPart(call)?.token;
      const isTaskLocal = name?.text === "withValue" && /(?:^|\.)\$\w+$/.test(dottedName(receiverIn(call)));
      const isOwn = name?.text === "forEach" && this.unit.file.module.model.calleesOf(call).length > 0;
      const hasForm = (HAVE_ASYNC_FORM.has(name?.text ?? "") && !isOwn) || isTaskLocal;
      return hasForm && call.args.at(-1)?.value === argument && this.addCall(call);
    }
    return parameters.every(([helper, parameter]) => {
      if (isAsyncType(parameter.type)) return true;
      const trial = this.tryParameter(helper, parameter);
      if (trial) this.parameters.set(parameter, helper);
      return !!trial && (!trial.reachesBody || this.addCall(call));
    });
  }

  private addFunction(declaration: Statement): boolean {
    const { name, async } = functionAt(declaration.first);
    if (async) return true;
    this.functions.add(declaration);
    return declaration.parent.owner?.kind !== "type" && this.addLocal(name);
  }

  private addCall(call: CallNode): boolean {
    const name = namedPart(call)?.token ?? call.first;
    this.calls.add(name);
    return this.add(name);
  }
}
