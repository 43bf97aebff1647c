/** From a statement, a token or a run of tokens to its node. A statement's nodes are built on first use. */
import { countWhile, startingBefore, type Range } from "../base/ranges.js";
import {
  childrenOf,
  type Expression,
  type Item,
  type MemberNode,
  type NameNode,
  type Node,
  type StatementNode,
} from "./nodes.js";
import { nameNode } from "./expression-parser.js";
import { StatementParser } from "./statement-parser.js";
import { callAt, chainStart } from "./calls.js";
import { NONE } from "../base/lists.js";
import { contains, isCapitalized, isMemberName, words } from "./tokens.js";
import type { Span, Statement, Token } from "./tree.js";
import { typeNodeAt, typeNodesIn, type TypeNode } from "./type-nodes.js";

const NO_EXPRESSIONS = words(`
  variable guard while for do defer return throw jump declaration match clause binding wildcard tuple-pattern
  case-pattern optional-pattern cast-pattern expression-pattern`);

export function isExpression(node: Node): node is Expression {
  return !NO_EXPRESSIONS.has(node.kind);
}

export function nodeOf(statement: Statement): StatementNode {
  statement.node ??= new StatementParser(statement.first, statement.end).statement(statement);
  return statement.node as StatementNode;
}

/** They are built again if they are asked for. A type's members keep theirs. */
export function forgetNodes(statement: Statement): void {
  statement.node = undefined;
  if (statement.kind === "type") return;
  for (const { statements } of statement.blocks) for (const inner of statements) forgetNodes(inner);
}

/** The last child that starts at `offset` or before it. Most nodes are calls and members, which need no list. */
function childFrom(node: Node, offset: number): Node | undefined {
  if (node.kind === "member") return node.base;
  if (node.kind === "call") {
    const { callee, args } = node;
    const count = offset < callee.end ? 0 : countWhile(args, ({ value }) => value.start <= offset);
    return count > 0 ? (args[count - 1] as Item).value : callee;
  }
  const children = childrenOf(node);
  return children[startingBefore(children, offset + 1) - 1];
}

function innermost(root: Node, range: Range): Node {
  for (let node = root; ;) {
    const child = childFrom(node, range.start);
    if (!child || !contains(child, range)) return node;
    node = child;
  }
}

/** The innermost node that holds the token: for the `pay` of `cart.pay()`, the member `cart.pay`. */
export function nodeAt(token: Token): Node | undefined {
  return token.statement && innermost(nodeOf(token.statement), token);
}

/** The expression that these tokens make. Where they are not one of their statement's, it has no parent. */
export function expressionAt(range: Span): Expression {
  if ("answers" in range && isExpression(range as Node)) return range as Expression;
  const { statement } = range.first;
  const node = statement && innermost(nodeOf(statement), range);
  if (node?.first === range.first && node.last === range.last && isExpression(node)) return node;
  return new StatementParser(range.first, range.end).whole();
}

function isNamedBy(token: Token, node: Node | undefined): node is NameNode | MemberNode {
  return (node?.kind === "name" || node?.kind === "member") && node.token === token;
}

/**
 * The expression that this token names, as `pay` does `cart.pay`. A name where no expression stands, as in a type, an
 * attribute or a key path, is read as one with the chain before it.
 */
export function nameAt(token: Token): Expression | undefined {
  const node = nodeAt(token);
  if (isNamedBy(token, node)) return node;
  const { kind, text, end } = token;
  if (kind === "attribute") return nameNode(token, token, text.slice(1), NONE);
  if (kind !== "word") return node && isExpression(node) ? node : undefined;
  const chain = new StatementParser(chainStart(token), (callAt(token) ?? token).end).whole();
  const found = nodesIn(chain).find((one) => isNamedBy(token, one));
  if (found || !isMemberName(token)) return found;
  return new StatementParser(token.previous, end).whole();
}

/** Whether the chain that `node` ends is a key path, or goes on from before an `#if`. */
export function hasHiddenBase({ first: { previous, text } }: Node): boolean {
  return previous.text === "\\" || (text === "." && previous.kind === "directive");
}

/** `root` and the nodes below it, outer ones first, without those of the statements in braces. */
export function nodesIn(root: Node, found: Node[] = []): Node[] {
  found.push(root);
  for (const child of childrenOf(root)) nodesIn(child, found);
  return found;
}

function looksLikeType(node: Expression): boolean {
  switch (node.kind) {
    case "name":
      return isCapitalized(node.name);
    case "member":
      return !!node.base && isCapitalized(node.name) && looksLikeType(node.base);
    case "array":
      return node.elements.length === 1 && node.elements.every(looksLikeType);
    case "dictionary":
      return node.entries.length === 1 && childrenOf(node).every((one) => looksLikeType(one as Expression));
    case "optional-chain":
      return looksLikeType(node.operand);
    default:
      return node.kind === "type";
  }
}

/** The type that `[Int]`, `[String: Int]` or `Int?` spells, where it stands as a value does. */
export function typeSpeltBy(node: Expression): TypeNode | undefined {
  const isSugar = node.kind === "array" || node.kind === "dictionary" || node.kind === "optional-chain";
  if (!isSugar || !looksLikeType(node)) return undefined;
  let type = typeNodeAt(node.first);
  // The parser of types reads on through `[Int].Type` and `[Int].init`.
  while (type.end > node.end) {
    const [inner] = typeNodesIn(type).slice(1);
    if (!inner) return undefined;
    type = inner;
  }
  return type;
}
