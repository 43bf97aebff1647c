/** Common questions about nodes. */
import { compactMap, concatMap, NONE } from "../base/lists.js";
import { nodeAt, nodeOf, nodesIn } from "./node-lookup.js";
import {
  bareNode,
  callTo,
  type CallNode,
  type Condition,
  type Expression,
  type LiteralNode,
  type MemberNode,
  type NameNode,
  type Node,
} from "./nodes.js";
import { statementsIn } from "./scopes.js";
import { contains } from "./tokens.js";
import type { Block, Statement, Token } from "./tree.js";
import type { TypeNode } from "./type-nodes.js";

export function isNamed(node: Node | undefined): node is NameNode | MemberNode {
  return node?.kind === "name" || node?.kind === "member";
}

export function isName(node: Node | undefined, name: string): boolean {
  return node?.kind === "name" && node.name === name;
}

/** `Test.cancel` for that chain of names. Empty for any other node. */
export function dottedName(node: Node | undefined): string {
  if (node?.kind !== "member") return node?.kind === "name" ? node.name : "";
  const base = dottedName(node.base);
  return base || !node.base ? `${base}.${node.name}` : "";
}

/** The call of the function or macro that this token names. */
export function callNamedBy(token: Token): CallNode | undefined {
  const node = nodeAt(token);
  return isNamed(node) && node.token === token ? callTo(node) : undefined;
}

/** The name or member that a call is to. Any other name or member is its own. */
export function namedPart(node: Node | undefined): NameNode | MemberNode | undefined {
  const named = node?.kind === "call" ? node.callee : node;
  return isNamed(named) ? named : undefined;
}

/** The `.short` of `.short` or `.short(1)`, where that is the whole value. */
export function impliedPart(value: Expression): MemberNode | undefined {
  const named = namedPart(bareNode(value));
  return named?.kind === "member" && !named.base ? named : undefined;
}

/** `pay` for `cart.pay()`. Empty for any other node than a call. */
export function calledName(node: Node | undefined): string {
  return (node?.kind === "call" && namedPart(node)?.name) || "";
}

/** The `cart` of `cart.total` and of `cart.pay()`. */
export function receiverIn(node: Node | undefined): Expression | undefined {
  const named = namedPart(node);
  return named?.kind === "member" ? named.base : undefined;
}

export function argumentLabelled({ args }: CallNode, label: string): Expression | undefined {
  return args.find((argument) => argument.label === label)?.value;
}

/** The arguments in parentheses that have no label. */
export function unlabelledIn({ args }: CallNode): Expression[] {
  return compactMap(args, ({ label, isTrailing, value }) => (label || isTrailing ? undefined : value));
}

/** The call that `node` is an argument of. */
export function callTaking(node: Node): CallNode | undefined {
  const { parent } = node;
  return parent?.kind === "call" && parent.callee !== node ? parent : undefined;
}

/** The link before this one in a chain such as `a.b?.c()[0]!`. */
export function linkBefore(node: Node | undefined): Expression | undefined {
  if (node?.kind === "member" || node?.kind === "subscript") return node.base;
  if (node?.kind === "call" || node?.kind === "function-reference") return node.callee;
  return node?.kind === "force" || node?.kind === "optional-chain" ? node.operand : undefined;
}

/** From the whole chain back to what it starts with. */
export function linksOf(node: Expression): Expression[] {
  const links = [node];
  for (let link = linkBefore(node); link; link = linkBefore(link)) links.push(link);
  return links;
}

/** The chain that goes on from `node`, up to its end. */
export function wholeChain(node: Expression): Expression {
  return linkBefore(node.parent) === node ? wholeChain(node.parent as Expression) : node;
}

export function isOptionalChain(node: Expression): boolean {
  return linksOf(node).some(({ kind }) => kind === "optional-chain");
}

/** Names joined by dots, with no call or subscript: cheap and safe to evaluate twice. */
export function isPlainPath(node: Expression): boolean {
  return linksOf(node).every(({ kind }) => ["name", "member", "force", "optional-chain"].includes(kind));
}

export function isPlainEffect(node: Node | undefined): node is Expression & { kind: "try" | "await" } {
  return node?.kind === "await" || (node?.kind === "try" && node.mark === "");
}

/** `node` without the plain `try` and `await` before it. */
export function insideEffects(node: Expression): Expression {
  return isPlainEffect(node) ? insideEffects(node.operand) : node;
}

/** `node` with the plain `try` and `await` before it. */
export function outsideEffects(node: Expression): Expression {
  return isPlainEffect(node.parent) ? outsideEffects(node.parent) : node;
}

export function insideParentheses(node: Expression): Expression {
  return node.kind === "parentheses" ? insideParentheses(node.inner) : node;
}

/** `node` with the parentheses, plain `try` and `await` around it: the reverse of `bareNode`. */
export function wrappedNode(node: Expression): Expression {
  const { parent } = node;
  return parent?.kind === "parentheses" || isPlainEffect(parent) ? wrappedNode(parent) : node;
}

/** A number with a minus before it counts as one. */
export function literalKind(node: Node | undefined): LiteralNode["literal"] | undefined {
  const isSigned = node?.kind === "prefix" && node.operator.text === "-";
  const value = isSigned ? node.operand : node;
  return value?.kind === "literal" ? value.literal : undefined;
}

export function isNumber(node: Node | undefined): boolean {
  return literalKind(node) === "integer" || literalKind(node) === "float";
}

/** A string with no interpolation. */
export function isPlainString(node: Node | undefined): node is LiteralNode {
  return node?.kind === "literal" && node.literal === "string" && node.interpolations.length === 0;
}

export function booleanOf(node: Node | undefined): boolean | undefined {
  return node?.kind === "literal" && node.literal === "boolean" ? node.first.text === "true" : undefined;
}

/** The statement that `node` is the whole of. */
export function statementOf({ parent, first, last }: Node): Statement | undefined {
  const { statement } = first;
  return !parent && statement?.first === first && statement.last === last ? statement : undefined;
}

/** Those of every statement in `block`, at any depth. */
export function nodesInBlock(block: Block): Node[] {
  return concatMap(statementsIn(block), (statement) => nodesIn(nodeOf(statement)));
}

/** `root` and all the nodes below it, also those of the statements in braces. */
export function allNodesIn(root: Node): Node[] {
  const blocks = root.first.statement?.blocks.filter((block) => contains(root, block)) ?? NONE;
  return [...nodesIn(root), ...concatMap(blocks, nodesInBlock)];
}

/** The nodes around `node` in its statement, innermost first. */
export function ancestorsOf(node: Node): Node[] {
  const found: Node[] = [];
  for (let { parent } = node; parent; parent = parent.parent) found.push(parent);
  return found;
}

/** Its parent, or for a whole statement the node whose braces hold that. */
export function outerNode({ parent, first }: Node): Node | undefined {
  const block = first.statement?.parent;
  return parent ?? (block?.owner && nodeAt(block.first));
}

/** Whether this is a `switch`, or an `if` that ends in a plain `else`. */
export function hasEveryBranch(statement: Statement | undefined): boolean {
  let branch: Node | Block | undefined = statement?.kind === "if" ? nodeOf(statement) : undefined;
  while (branch && "otherwise" in branch) branch = branch.otherwise;
  return statement?.kind === "switch" || (!!branch && "statements" in branch);
}

/** The `name` of a condition `let name = value`. */
export function boundName(condition: Condition): Token | undefined {
  const pattern =
    condition.kind === "match" && condition.first.text !== "case" ? condition.pattern : undefined;
  return pattern?.kind === "optional-pattern" && pattern.wrapped.kind === "binding"
    ? pattern.wrapped.token
    : undefined;
}

/** Whether `node` is evaluated only if something before it allows. */
export function isConditional(node: Node): boolean {
  return ancestorsOf(node).some(
    (outer) =>
      (outer.kind === "ternary" && !contains(outer.condition, node)) ||
      (outer.kind === "binary" &&
        ["??", "&&", "||"].includes(outer.operator.text) &&
        contains(outer.right, node)),
  );
}

export interface SoleVariable {
  readonly name: Token;
  readonly type: TypeNode | undefined;
  readonly value: Expression | undefined;
  readonly isConstant: boolean;
}

/** What a `let` or `var` of one name declares. */
export function soleVariableIn(statement: Statement | undefined): SoleVariable | undefined {
  const node = statement?.kind === "variable" ? nodeOf(statement) : undefined;
  const [only, other] = node?.kind === "variable" ? node.variables : NONE;
  if (node?.kind !== "variable" || only?.pattern.kind !== "binding" || other) return undefined;
  return { name: only.pattern.token, type: only.type, value: only.value, isConstant: node.isConstant };
}

/** The value that the statement around `target` assigns to it, where that is all that it does. */
export function valueAssignedTo(target: Node | undefined): Expression | undefined {
  const node = target?.parent;
  const isPlain = node?.kind === "assignment" && node.operator.text === "=" && node.target === target;
  return isPlain && !node.parent ? node.value : undefined;
}
