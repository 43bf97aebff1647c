/** Builds the nodes of an expression from its tokens, by Swift's standard precedence groups. */
import { NONE, appended } from "../base/lists.js";
import { blockAt, signatureOf } from "./calls.js";
import { Precedence, isBinaryOperator, precedenceOfOperator } from "./expressions.js";
import {
  childrenOf,
  type Capture,
  type Expression,
  type Item,
  type LiteralNode,
  type Node,
} from "./nodes.js";
import {
  after,
  firstAtTopLevel,
  isPostfixMark,
  itemsIn,
  nameOf,
  span,
  startsString,
  tokensIn,
  touchesPrevious,
  words,
} from "./tokens.js";
import type { Block, Span, Token } from "./tree.js";
import { TypeParser, typeNodeAt, type TypeNode } from "./type-nodes.js";

type Fields<Kind> = Kind extends unknown ? Omit<Kind, keyof Span | "parent" | "answers"> : never;

const MULTIPLYING = words("* / % & &*");
const SHIFTING = words("<< >> &<< &>>");
const RIGHT_ASSOCIATIVE: readonly number[] = [
  Precedence.assignment,
  Precedence.ternary,
  Precedence.coalescing,
];
const PREFIX_WORDS = words("consume copy unsafe each repeat");
const NO_OPERAND = words("else where in as is case default catch");
const STEP = 0.125;

/** An operator of the project's own gets Swift's default group, so it is the outermost beside most others. */
function bindingPower(operator: Token): number {
  if (MULTIPLYING.has(operator.text)) return Precedence.arithmetic + 2 * STEP;
  if (SHIFTING.has(operator.text)) return Precedence.arithmetic + 4 * STEP;
  return precedenceOfOperator(operator) || Precedence.ternary + 2 * STEP;
}

/** A comma, or the text between two interpolations. */
function separatesItems({ kind, text }: Token): boolean {
  return kind === "punctuation" && (text === "," || text[0] === ")");
}

function closureAt(token: Token): Block | undefined {
  const block = token.text === "{" ? blockAt(token) : undefined;
  return block?.isClosure ? block : undefined;
}

function adopt(child: Node, parent: Node): void {
  (child as { parent: Node | undefined }).parent = parent;
}

export abstract class ExpressionParser extends TypeParser {
  constructor(
    token: Token,
    /** The offset that it does not read past. */
    protected limit: number,
  ) {
    super(token);
  }

  /** An `if` or a `switch`. */
  protected abstract branches(): Expression;

  protected get isDone(): boolean {
    return this.token.start >= this.limit;
  }

  protected take(text: string): boolean {
    const isThere = this.token.text === text && !this.isDone;
    if (isThere) this.token = this.token.next;
    return isThere;
  }

  /**
   * The node that runs from `first` to the last token read. Fields are slow to add to an object, so names, members,
   * calls and literals, which are most nodes, are each made in one piece instead.
   */
  protected node<Result extends Node>(first: Token, fields: Fields<Result>): Result {
    const last = this.token === first ? first : this.token.previous;
    const place = { first, last, start: first.start, end: last.end, parent: undefined, answers: undefined };
    const node = Object.assign(place, fields) as unknown as Result;
    for (const child of childrenOf(node)) adopt(child, node);
    return node;
  }

  /** Reads all up to the limit, as a type or as unknown if it is no expression. */
  whole(): Expression {
    const first = this.token;
    const expression = this.expression();
    if (this.isDone) return expression;
    this.token = first;
    const type = this.type();
    return this.token.previous.end === this.limit
      ? this.node(first, { kind: "type", type })
      : this.skipRest(first);
  }

  protected skipRest(first: Token): Expression {
    for (this.token = first; !this.isDone;) this.token = after(this.token);
    return this.node(first, { kind: "unknown" });
  }

  protected expression(least = 0): Expression {
    const first = this.token;
    if (first.text === "try" || (first.text === "await" && first.next.end <= this.limit)) {
      const mark = first.text === "try" && isPostfixMark(first.next) ? (first.next.text as "?" | "!") : "";
      this.token = (mark ? first.next : first).next;
      const operand = this.expression(least);
      return this.node(
        first,
        first.text === "try" ? { kind: "try", mark, operand } : { kind: "await", operand },
      );
    }
    for (let left = this.prefixed(); ;) {
      const operator = this.token;
      const isCast = operator.text === "as" || operator.text === "is";
      if (this.isDone || !(isCast || (operator.kind === "operator" && operator.text !== "->"))) return left;
      const power = bindingPower(operator);
      if (power < least) return left;
      this.token = operator.next;
      left = isCast ? this.cast(left, operator) : this.infix(left, operator, power);
    }
  }

  private cast(operand: Expression, keyword: Token): Expression {
    const mark = isPostfixMark(this.token) ? this.token.text : "";
    if (mark) this.token = this.token.next;
    const operator = (keyword.text + mark) as "as" | "as?" | "as!" | "is";
    return this.node(operand.first, { kind: "cast", operand, operator, type: this.type() });
  }

  private infix(left: Expression, operator: Token, power: number): Expression {
    const { first } = left;
    if (power === Precedence.ternary) {
      const whenTrue = this.expression();
      this.take(":");
      const whenFalse = this.expression(power);
      return this.node(first, { kind: "ternary", condition: left, whenTrue, whenFalse });
    }
    const right = this.expression(RIGHT_ASSOCIATIVE.includes(power) ? power : power + STEP);
    return power === Precedence.assignment
      ? this.node(first, { kind: "assignment", target: left, operator, value: right })
      : this.node(first, { kind: "binary", left, operator, right });
  }

  private prefixed(): Expression {
    const operator = this.token;
    const { kind, text, next } = operator;
    const isPrefix =
      next.end <= this.limit &&
      (kind === "operator" || (PREFIX_WORDS.has(text) && next.kind === "word" && !NO_OPERAND.has(next.text)));
    if (!isPrefix) return this.postfixed(this.primary());
    this.token = next;
    return this.node(operator, { kind: "prefix", operator, operand: this.prefixed() });
  }

  private postfixed(start: Expression): Expression {
    const { first } = start;
    for (let operand = start; ;) {
      const { token } = this;
      if (this.isDone) return operand;
      if (token.text === ".") operand = this.member(first, operand);
      else if (token.text === "(" && token.partner.previous.text === ":") operand = this.reference(operand);
      else if ((token.text === "(" && !token.startsLine) || closureAt(token)) operand = this.call(operand);
      else if (token.text === "[" && !token.startsLine)
        operand = this.node(first, { kind: "subscript", base: operand, args: this.arguments() });
      else if (token.kind === "operator" && touchesPrevious(token) && !isBinaryOperator(token)) {
        if (token.text === "->") return operand;
        this.token = token.next;
        operand = isPostfixMark(token)
          ? this.node(first, { kind: token.text === "!" ? "force" : "optional-chain", operand })
          : this.node(first, { kind: "postfix", operator: token, operand });
      } else return operand;
    }
  }

  protected member(first: Token, base: Expression | undefined): Expression {
    const token = this.token.next;
    if (token.kind !== "word" && token.kind !== "number") return this.skipRest(first);
    this.token = token.next;
    const genericArguments = this.genericArguments();
    const last = this.token.previous;
    const node: Expression = {
      kind: "member",
      first,
      last,
      start: first.start,
      end: last.end,
      parent: undefined,
      answers: undefined,
      name: nameOf(token),
      token,
      genericArguments,
      base,
    };
    if (base) adopt(base, node);
    return node;
  }

  private call(callee: Expression): Expression {
    const { first, start } = callee;
    const args = this.arguments();
    const last = this.token.previous;
    const { end } = last;
    const node: Expression = {
      kind: "call",
      first,
      last,
      start,
      end,
      parent: undefined,
      answers: undefined,
      callee,
      args,
    };
    adopt(callee, node);
    for (const { value } of args) adopt(value, node);
    return node;
  }

  private reference(callee: Expression): Expression {
    const open = this.token;
    this.token = after(open);
    const names = tokensIn(span(open, open.partner), ({ kind }) => kind === "word");
    const labels = names.map((name) => (name.text === "_" ? undefined : nameOf(name)));
    return this.node(callee.first, { kind: "function-reference", callee, labels });
  }

  /** Those in the brackets here, if there are any, and the closures that trail them. */
  private arguments(): readonly Item[] {
    let args = this.token.text === "{" ? NONE : this.labelled(() => this.whole());
    for (let label: Token | undefined; !this.isDone; label = this.token) {
      const body = closureAt(label ? label.next.next : this.token);
      if (!body || (label && label.next.text !== ":")) break;
      args = appended(args, { label: label && nameOf(label), value: this.closure(body), isTrailing: true });
    }
    return args;
  }

  /** Calls `read` for each item in the brackets here, with the limit at that item's end. */
  private items<Value>(read: () => Value): readonly Value[] {
    const { token: open, limit } = this;
    let values: readonly Value[] = NONE;
    for (let first = open.next, token = first; ; token = after(token)) {
      if (token !== open.partner && !separatesItems(token)) continue;
      this.token = first;
      this.limit = token.previous.end;
      if (token !== first) values = appended(values, read());
      if (token === open.partner) break;
      first = token.next;
    }
    this.token = after(open);
    this.limit = limit;
    return values;
  }

  protected labelled<Value>(read: () => Value): readonly Item<Value>[] {
    return this.items(() => {
      const { token } = this;
      const label = token.kind === "word" && token.next.text === ":" ? nameOf(token) : undefined;
      if (label) this.token = token.next.next;
      return { label, value: read(), isTrailing: false };
    });
  }

  private primary(): Expression {
    const first = this.token;
    const { kind, text } = first;
    if (this.isDone) return this.node(first, { kind: "unknown" });
    if (text === ".") return this.member(first, undefined);
    if (text === "\\") return this.keyPath();
    if (text === "if" || text === "switch") return this.branches();
    if (kind === "open") return this.bracketed();
    if (kind !== "word" && kind !== "macro" && kind !== "operator" && kind !== "number" && kind !== "string")
      return this.skipRest(first);
    this.token = first.next;
    const literal = literalKindOf(first);
    if (literal) return literalNode(first, literal);
    const genericArguments = this.genericArguments();
    return nameNode(first, this.token.previous, nameOf(first), genericArguments);
  }

  private keyPath(): Expression {
    const first = this.token;
    const continues = (token: Token): boolean =>
      token.text === "." ||
      token.previous.text === "." ||
      isPostfixMark(token) ||
      (token.kind === "open" && token.text !== "{" && touchesPrevious(token));
    for (this.token = after(first.next); !this.isDone && continues(this.token);)
      this.token = after(this.token);
    const parts = tokensIn(span(first.next, this.token.previous));
    const isPlain = parts.every(({ kind, text }, index) =>
      index % 2 === 0 ? text === "." : kind === "word",
    );
    const members = isPlain ? parts.filter(({ kind }) => kind === "word").map(nameOf) : undefined;
    return this.node(first, { kind: "key-path", members });
  }

  private bracketed(): Expression {
    const open = this.token;
    const body = closureAt(open);
    if (body) return this.closure(body);
    if (open.text === "[") return this.collection();
    if (open.text !== "(" && !startsString(open)) return this.skipRest(open);
    const elements = this.labelled(() => this.whole());
    if (open.text !== "(")
      return this.node(open, { kind: "literal", literal: "string", interpolations: elements });
    return elements.length === 1
      ? this.node(open, { kind: "parentheses", inner: (elements[0] as Item).value })
      : this.node(open, { kind: "tuple", elements });
  }

  private collection(): Expression {
    const open = this.token;
    if (open.next.text === ":") {
      this.token = after(open);
      return this.node(open, { kind: "dictionary", entries: NONE });
    }
    const entries = this.items(() => {
      const first = this.token;
      const key = this.expression();
      if (this.take(":")) return { key, value: this.whole() };
      if (this.isDone) return { key, value: key };
      this.token = first;
      const element = this.whole();
      return { key: element, value: element };
    });
    return entries.some(({ key, value }) => key !== value)
      ? this.node(open, { kind: "dictionary", entries })
      : this.node(open, { kind: "array", elements: entries.map(({ value }) => value) });
  }

  private closure(body: Block): Expression {
    const signature = signatureOf(body);
    const captures = signature.captures
      ? itemsIn(signature.captures).map((item) => this.capture(item))
      : NONE;
    const parameters = signature.parameters.map((token) => ({
      token,
      type: token.next.text === ":" ? typeNodeAt(token.next.next) : undefined,
    }));
    const arrow = signature.in && firstAtTopLevel(span(body.first.next, signature.in), "->");
    const isOnlyCaptures = parameters.length === 0 && signature.in?.previous.text !== ")" && !arrow;
    this.token = body.last.next;
    return this.node(body.first, {
      kind: "closure",
      body,
      captures,
      parameters: isOnlyCaptures ? undefined : parameters,
      result: arrow && typeNodeAt(arrow.next),
    });
  }

  private capture(item: Span): Capture {
    const equals = firstAtTopLevel(item, "=");
    const isWeak = item.first.text === "weak";
    const isUnretained = isWeak || item.first.text === "unowned";
    if (!equals) return { token: item.last, value: undefined, isWeak, isUnretained };
    const { limit } = this;
    [this.token, this.limit] = [equals.next, item.end];
    const value = this.whole();
    this.limit = limit;
    return { token: equals.previous, value, isWeak, isUnretained };
  }
}

export function nameNode(
  first: Token,
  last: Token,
  name: string,
  genericArguments: readonly TypeNode[],
): Expression {
  return {
    kind: "name",
    first,
    last,
    start: first.start,
    end: last.end,
    parent: undefined,
    answers: undefined,
    name,
    token: first,
    genericArguments,
  };
}

function literalNode(token: Token, literal: LiteralNode["literal"]): Expression {
  return {
    kind: "literal",
    first: token,
    last: token,
    start: token.start,
    end: token.end,
    parent: undefined,
    answers: undefined,
    literal,
    interpolations: NONE,
  };
}

function literalKindOf(token: Token): LiteralNode["literal"] | undefined {
  const { kind, text } = token;
  if (kind === "number") return (text.startsWith("0x") ? /p/i : /[.e]/i).test(text) ? "float" : "integer";
  if (kind === "string") return startsString(token) ? "string" : "regex";
  return text === "nil" ? "nil" : text === "true" || text === "false" ? "boolean" : undefined;
}
