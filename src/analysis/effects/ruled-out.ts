/** Code in a helper that runs only for some values of a parameter, and the calls whose literal argument rules it out. */
import { concatMap } from "../../base/lists.js";
import { matchArguments } from "../../semantic/arguments.js";
import type { Parameter } from "../../syntax/declarations.js";
import { expressionAt, nodeOf } from "../../syntax/node-lookup.js";
import { booleanOf, callNamedBy, namedPart, nodesInBlock } from "../../syntax/node-queries.js";
import type { Expression, Node, Pattern } from "../../syntax/nodes.js";
import { bodyOf } from "../../syntax/scopes.js";
import { contains, findToken } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import type { Reference, Unit } from "../units/units.js";

/** The code runs only where the parameter is one of `values`: `true`, or the names of an enum's cases. */
interface Guard {
  readonly parameter: Parameter;
  readonly values: readonly string[];
}

function parameterNamedBy(node: Node, { function: view, locals }: Unit): Parameter | undefined {
  const declared = node.kind === "name" ? locals?.bindingOf(node.token)?.token : undefined;
  return view?.parameters.find(({ token }) => token === declared);
}

/** The `name` of `.name` and `.name(…)`. */
function impliedName(node: Node | undefined): string | undefined {
  const named = namedPart(node);
  return named?.kind === "member" && !named.base ? named.name : undefined;
}

function caseOf(pattern: Pattern): string | undefined {
  if (pattern.kind === "case-pattern") return impliedName(pattern.member);
  return pattern.kind === "expression-pattern" ? impliedName(pattern.expression) : undefined;
}

function guardsOf(node: Node, token: Token, helper: Unit): Guard[] {
  if (node.kind === "if" && contains(node.body, token)) {
    return node.conditions.flatMap((condition) => {
      const parameter = parameterNamedBy(condition, helper);
      return parameter ? { parameter, values: ["true"] } : [];
    });
  }
  if (node.kind !== "switch" || findToken(node, ({ text }) => text === "fallthrough")) return [];
  const parameter = parameterNamedBy(node.subject, helper);
  const clause = node.cases.find(({ statements }) => statements.some((one) => contains(one, token)));
  const values = clause?.patterns.flatMap((pattern) => caseOf(pattern) ?? []) ?? [];
  return parameter && values.length > 0 && values.length === clause?.patterns.length
    ? [{ parameter, values }]
    : [];
}

/** Whether `.name` is that case of an enum. A static function of its name must do nothing but make it. */
function isSurelyCase(name: string, { file: { module } }: Unit): boolean {
  const makesCase = ({ statement }: Unit): boolean => {
    const [only, other] = bodyOf(statement)?.statements ?? [];
    const node = only && !other ? nodeOf(only) : undefined;
    return impliedName(node?.kind === "return" ? node.value : node) === name;
  };
  return (
    module.symbols.named(name).some(({ keyword }) => keyword === "case") &&
    module.units.every((unit) => unit.name !== name || !unit.isStatic || makesCase(unit))
  );
}

function argumentFor(parameter: Parameter, helper: Unit, { token }: Reference): Expression | undefined {
  const call = callNamedBy(token);
  const view = helper.function;
  const symbol = view && helper.file.module.model.symbolAround(view.name);
  const matched = call && symbol && matchArguments(symbol.signature.parameters, call.args);
  if (!matched) return undefined;
  const given = call.args[matched.indexOf(view.parameters.indexOf(parameter))]?.value;
  return given ?? (parameter.defaultValue && expressionAt(parameter.defaultValue));
}

/** Whether `call` cannot run the code at `token`, which is in the function `helper`. */
export function isRuledOut(token: Token, helper: Unit, call: Reference): boolean {
  const body = helper.function && bodyOf(helper.statement);
  const guards = concatMap(body ? nodesInBlock(body) : [], (node) => guardsOf(node, token, helper));
  return guards.some(({ parameter, values }) => {
    const argument = argumentFor(parameter, helper, call);
    if (values.includes("true")) return booleanOf(argument) === false;
    const name = impliedName(argument);
    return (
      name !== undefined &&
      [name, ...values].every((one) => isSurelyCase(one, helper)) &&
      !values.includes(name)
    );
  });
}
