/** The nodes of expressions, patterns and statements. `node-lookup.ts` builds and finds them. */
import { NONE } from "../base/lists.js";
import type { Block, Span, Statement, Token } from "./tree.js";
import type { TypeNode } from "./type-nodes.js";

interface Placed<Kind> extends Span {
  readonly kind: Kind;
  /** Absent for a whole statement. */
  readonly parent: Node | undefined;
  /** What the semantic model has worked out for it. */
  answers: object | undefined;
}

type Of<Kind extends string, Fields = unknown> = Placed<Kind> & Readonly<Fields>;

interface Named {
  name: string;
  token: Token;
  genericArguments: readonly TypeNode[];
}

/** An argument, or an element of a tuple. */
export interface Item<Value = Expression> {
  readonly label: string | undefined;
  readonly value: Value;
  /** A closure after the parentheses. */
  readonly isTrailing: boolean;
}

export interface Capture {
  readonly token: Token;
  /** What follows its `=`. */
  readonly value: Expression | undefined;
  readonly isWeak: boolean;
  /** It is `weak` or `unowned`. */
  readonly isUnretained: boolean;
}

/** Also `self`, `super`, `$0`, a macro such as `#line`, and an operator that is passed as a value. */
export type NameNode = Of<"name", Named>;
/** `.shared` has no base. */
export type MemberNode = Of<"member", Named & { base: Expression | undefined }>;
export type CallNode = Of<"call", { callee: Expression; args: readonly Item[] }>;
export type SubscriptNode = Of<"subscript", { base: Expression; args: readonly Item[] }>;
export type BinaryNode = Of<"binary", { left: Expression; operator: Token; right: Expression }>;
export type LiteralNode = Of<
  "literal",
  { literal: "integer" | "float" | "string" | "boolean" | "nil" | "regex"; interpolations: readonly Item[] }
>;
/** The statements of its body have nodes of their own. */
export type ClosureNode = Of<
  "closure",
  {
    body: Block;
    captures: readonly Capture[];
    /** Absent where it has no `in`, and so may use `$0`. */
    parameters: readonly { readonly token: Token; readonly type: TypeNode | undefined }[] | undefined;
    result: TypeNode | undefined;
  }
>;

export type Expression =
  | NameNode
  | MemberNode
  | CallNode
  | SubscriptNode
  | BinaryNode
  | LiteralNode
  | ClosureNode
  /** `load(from:)`, which calls nothing. */
  | Of<"function-reference", { callee: Expression; labels: readonly (string | undefined)[] }>
  /** `a!`, and the `a?` of `a?.b`. */
  | Of<"force" | "optional-chain" | "await", { operand: Expression }>
  | Of<"try", { mark: "" | "?" | "!"; operand: Expression }>
  /** The operator may be a word, such as `consume`. */
  | Of<"prefix" | "postfix", { operator: Token; operand: Expression }>
  /** With `=`, or an operator such as `+=`. */
  | Of<"assignment", { target: Expression; operator: Token; value: Expression }>
  | Of<"ternary", { condition: Expression; whenTrue: Expression; whenFalse: Expression }>
  | Of<"cast", { operand: Expression; operator: "as" | "as?" | "as!" | "is"; type: TypeNode }>
  | Of<"parentheses", { inner: Expression }>
  | Of<"tuple", { elements: readonly Item[] }>
  | Of<"array", { elements: readonly Expression[] }>
  | Of<"dictionary", { entries: readonly { readonly key: Expression; readonly value: Expression }[] }>
  /** One that cannot be read as a value, as `any P` in `(any P).self`. */
  | Of<"type", { type: TypeNode }>
  /** `members` are those of `\.a.b`, and absent for any other form. */
  | Of<"key-path", { members: readonly string[] | undefined }>
  | IfNode
  | SwitchNode
  /** What the parser does not take apart, such as a chain with an `#if` in it. */
  | Of<"unknown">;

export type Pattern =
  | Of<"binding", { name: string; token: Token }>
  | Of<"wildcard">
  | Of<"tuple-pattern", { elements: readonly Item<Pattern>[] }>
  /** `.fixed(let width)`. One without brackets is an expression. */
  | Of<"case-pattern", { member: MemberNode; elements: readonly Item<Pattern>[] }>
  /** `x?`, and the `x` of `if let x = y`. */
  | Of<"optional-pattern", { wrapped: Pattern }>
  /** `is T` has no inner pattern. */
  | Of<"cast-pattern", { inner: Pattern | undefined; type: TypeNode }>
  | Of<"expression-pattern", { expression: Expression }>;

/** One variable of a `let`, or a condition such as `let a = b` and `case .a = b`. `if let a` has no value. */
export type MatchNode = Of<
  "match",
  { pattern: Pattern; type: TypeNode | undefined; value: Expression | undefined }
>;
export type Condition = Expression | MatchNode;

/** A `case` or a `catch`, up to its code. `default` and a bare `catch` have no patterns. */
export type ClauseNode = Of<
  "clause",
  { patterns: readonly Pattern[]; guards: readonly Expression[]; statements: readonly Statement[] }
>;
export type IfNode = Of<
  "if",
  { conditions: readonly Condition[]; body: Block; otherwise: IfNode | Block | undefined }
>;
export type SwitchNode = Of<"switch", { subject: Expression; cases: readonly ClauseNode[] }>;

export type StatementNode =
  | Expression
  | Of<"variable", { isConstant: boolean; variables: readonly MatchNode[] }>
  | Of<"guard" | "while", { conditions: readonly Condition[]; body: Block }>
  | Of<
      "for",
      {
        pattern: Pattern;
        type: TypeNode | undefined;
        sequence: Expression;
        filter: Expression | undefined;
        body: Block;
      }
    >
  | Of<"do", { body: Block; namesErrorType: boolean; catches: readonly ClauseNode[] }>
  | Of<"defer", { body: Block }>
  | Of<"return" | "throw", { value: Expression | undefined }>
  /** `break`, `continue` or `fallthrough`. */
  | Of<"jump">
  /** Of anything but a variable. `declarations.ts` has the views of these. */
  | Of<"declaration">;

export type Node = StatementNode | Pattern | MatchNode | ClauseNode;

function valuesOf<Value>(items: readonly Item<Value>[]): Value[] {
  return items.map(({ value }) => value);
}

function withValues(first: Node, items: readonly Item[]): Node[] {
  const nodes = new Array<Node>(items.length + 1);
  nodes[0] = first;
  for (let index = 0; index < items.length; index++) nodes[index + 1] = (items[index] as Item).value;
  return nodes;
}

function present(...nodes: (Node | undefined)[]): Node[] {
  return nodes.filter((node) => node !== undefined);
}

/** In the order that they are written. Statements in braces are no children. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "member":
      return node.base ? [node.base] : NONE;
    case "call":
      return withValues(node.callee, node.args);
    case "subscript":
      return withValues(node.base, node.args);
    case "binary":
      return [node.left, node.right];
    case "literal":
      return node.interpolations.length > 0 ? valuesOf(node.interpolations) : NONE;
    case "closure":
      return present(...node.captures.map(({ value }) => value));
    case "function-reference":
      return [node.callee];
    case "force":
    case "optional-chain":
    case "await":
    case "try":
    case "prefix":
    case "postfix":
    case "cast":
      return [node.operand];
    case "assignment":
      return [node.target, node.value];
    case "ternary":
      return [node.condition, node.whenTrue, node.whenFalse];
    case "parentheses":
    case "cast-pattern":
      return present(node.inner);
    case "tuple":
    case "tuple-pattern":
      return valuesOf<Node>(node.elements);
    case "array":
      return node.elements;
    case "dictionary":
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case "if":
      return node.otherwise && "kind" in node.otherwise
        ? [...node.conditions, node.otherwise]
        : node.conditions;
    case "switch":
      return [node.subject, ...node.cases];
    case "case-pattern":
      return [node.member, ...valuesOf(node.elements)];
    case "optional-pattern":
      return [node.wrapped];
    case "expression-pattern":
      return [node.expression];
    case "match":
      return present(node.pattern, node.value);
    case "clause":
      return [...node.patterns, ...node.guards].sort((a, b) => a.start - b.start);
    case "variable":
      return node.variables;
    case "guard":
    case "while":
      return node.conditions;
    case "for":
      return present(node.pattern, node.sequence, node.filter);
    case "do":
      return node.catches;
    case "return":
    case "throw":
      return present(node.value);
    case "name":
    case "type":
    case "key-path":
    case "unknown":
    case "binding":
    case "wildcard":
    case "defer":
    case "jump":
    case "declaration":
      return NONE;
  }
}

/** `node` without the parentheses, plain `try` and `await` around it. */
export function bareNode(node: Expression): Expression {
  if (node.kind === "parentheses") return bareNode(node.inner);
  return node.kind === "await" || (node.kind === "try" && node.mark === "") ? bareNode(node.operand) : node;
}

/** The call that this is the function of. */
export function callTo(node: Node): CallNode | undefined {
  const { parent } = node;
  if (parent?.kind === "force" || parent?.kind === "optional-chain") return callTo(parent);
  return parent?.kind === "call" && parent.callee === node ? parent : undefined;
}
