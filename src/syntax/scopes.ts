/** Which blocks hold a token, and which local names it can see. */
import { signatureOf } from "./calls.js";
import { functionAt, headAt } from "./declarations.js";
import { after, contains, isKeyword, isLabel, isMemberName, nameOf, tokensIn, topLevel } from "./tokens.js";
import type { Block, Range, Span, Statement, Token } from "./tree.js";

/** The innermost block whose braces hold `token`. */
export function blockAround(token: Token): Block | undefined {
  const { statement } = token;
  return (
    statement?.blocks.findLast((block) => block.start < token.start && token.end < block.end) ??
    statement?.parent
  );
}

/** The blocks around `token`, innermost first, up to the body of `outermost`. */
export function blocksAround(token: Token, outermost?: Statement): Block[] {
  const found: Block[] = [];
  for (let block = blockAround(token); block?.owner; block = blockAround(block.first)) {
    if (outermost && !contains(outermost, block)) break;
    found.push(block);
  }
  return found;
}

/** Whether `return`, `try` and `await` inside this block concern the block itself. */
export function isCallable(block: Block): boolean {
  return (
    block.isClosure ||
    block.owner?.kind === "function" ||
    block.owner?.kind === "variable" ||
    block.owner?.kind === "type"
  );
}

/** The closure, function body or accessor that `token` runs in. */
export function callableAround(token: Token): Block | undefined {
  return blocksAround(token).find(isCallable);
}

/** The body of a function. A protocol's requirement has none. */
export function bodyOf(declaration: Statement): Block | undefined {
  const block = declaration.blocks.findLast(({ first }) => first.group === declaration.first.group);
  return block?.last === declaration.last ? block : undefined;
}

/** Every statement inside `block` at any depth, in order. */
export function statementsIn(block: Block, found: Statement[] = []): Statement[] {
  for (const statement of block.statements) {
    found.push(statement);
    for (const inner of statement.blocks) statementsIn(inner, found);
  }
  return found;
}

/** Whether an error thrown at `token` can be caught before it leaves its function or closure. */
export function isUnderCatch(token: Token): boolean {
  for (const block of blocksAround(token)) {
    if (isCallable(block)) return false;
    if (block.first.previous.text === "do" && block.last.next.text === "catch") return true;
  }
  return false;
}

export interface Binding {
  /** The token that declares the name. For the `error` of a bare `catch`, the keyword. */
  readonly token: Token;
  readonly scope: Range;
}

/** The names declared inside one declaration: parameters, variables, patterns and local functions. */
export class Locals {
  /** Absent while there are none, which saves much memory. */
  private bindings: Map<string, Binding[]> | undefined;

  constructor(private readonly declaration: Statement) {
    this.addParameters(declaration);
    for (const block of declaration.blocks) this.addBlock(block);
  }

  /** The local that a name stands for where it is written. */
  bindingOf(token: Token): Binding | undefined {
    if (isMemberName(token)) return undefined;
    return this.bindings
      ?.get(nameOf(token))
      ?.findLast((binding) => binding.token === token || contains(binding.scope, token));
  }

  /** Whether this is the name in `if let name {`, and what it unwraps is no local. */
  unwrapsNonLocal(token: Token): boolean {
    const { previous, next, statement } = token;
    return (
      (previous.text === "let" || previous.text === "var") &&
      ["if", "guard", "while", ","].includes(previous.previous.text) &&
      ["{", ",", "else"].includes(next.text) &&
      previous.group === statement?.first.group &&
      !this.bindings?.get(nameOf(token))?.some(({ scope }) => contains(scope, token))
    );
  }

  declares(name: string): boolean {
    return this.bindings?.has(name) ?? false;
  }

  /** The places that use the local which `declared` declares. */
  usesOf(declared: Token): Token[] {
    return tokensIn(
      this.declaration,
      (token) =>
        token.text === declared.text &&
        token !== declared &&
        !isLabel(token) &&
        this.bindingOf(token)?.token === declared,
    );
  }

  private add(token: Token, scope: Range, name = nameOf(token)): void {
    this.bindings ??= new Map();
    const known = this.bindings.get(name);
    if (known) known.push({ token, scope });
    else this.bindings.set(name, [{ token, scope }]);
  }

  private addParameters(statement: Statement): void {
    const body = statement.kind === "function" ? bodyOf(statement) : undefined;
    if (!body) return;
    for (const { type } of functionAt(statement.first).parameters)
      this.add(type.first.previous.previous, body);
  }

  private addBlock(block: Block): void {
    if (block.isClosure) this.addSignature(block);
    else if (block.first.previous.text === "catch") this.add(block.first.previous, block, "error");
    else if (block.owner?.kind === "switch") this.addCasePatterns(block);
    for (const statement of block.statements) {
      this.addStatement(statement, block);
      for (const inner of statement.blocks) this.addBlock(inner);
    }
  }

  private addSignature(closure: Block): void {
    const { captures, parameters } = signatureOf(closure);
    for (const parameter of parameters) this.add(parameter, closure);
    if (!captures) return;
    for (let token = captures.next; token !== captures.partner; token = after(token)) {
      if (token.next.text === "=") this.add(token, { start: captures.partner.end, end: closure.end });
    }
  }

  private addCasePatterns(block: Block): void {
    let scope = { start: block.start, end: block.end };
    for (let token = block.first.next; token !== block.last; token = token.next) {
      if (token.statement !== block.owner) {
        token = token.statement?.last ?? token;
      } else if (isKeyword(token, "case") || token.text === "default") {
        scope.end = token.start;
        scope = { start: token.start, end: block.end };
      } else if (token.text === "let" || token.text === "var") {
        for (const name of patternNames(token)) this.add(name, scope);
      }
    }
  }

  private addStatement(statement: Statement, block: Block): void {
    switch (statement.kind) {
      case "function":
      case "type":
      case "typealias":
      case "enum-case":
        this.add(headAt(statement.first).keyword.next, block);
        return this.addParameters(statement);
      case "variable": {
        const scope = block.owner?.kind === "type" ? block : { start: statement.end, end: block.end };
        for (const token of topLevel(statement)) {
          if (!["let", "var", ","].includes(token.text)) continue;
          for (const name of patternNames(token)) this.add(name, scope);
        }
        return;
      }
      case "guard":
      case "if":
      case "while":
      case "for":
      case "do":
        return this.addConditions(statement, block);
      default:
    }
  }

  private addConditions(statement: Statement, block: Block): void {
    for (
      let token = statement.first;
      token.start < statement.end;
      token = (token.text === "{" ? token.partner : token).next
    ) {
      if (!["let", "var", "for"].some((keyword) => isKeyword(token, keyword))) continue;
      const start = clauseEnd(token);
      const body = statement.blocks.find((inner) => !inner.isClosure && inner.start >= start);
      const scope = { start, end: statement.kind === "guard" ? block.end : (body ?? statement).end };
      for (const name of patternNames(token)) this.add(name, scope);
    }
  }
}

/** Where the condition that holds `token` ends. Its names are in scope from there. */
function clauseEnd(token: Token): number {
  const { statement } = token;
  let next = token;
  while (next.group && next.group !== statement?.first.group) next = next.group;
  const isBody = (open: Token): boolean =>
    statement?.blocks.some((block) => block.first === open && !block.isClosure) === true;
  while (![",", "where", "else"].includes(next.text) && !isBody(next) && next.kind !== "edge")
    next = after(next);
  return next.start;
}

/** The names that the pattern after `let`, `var` or `for` binds. */
function patternNames(keyword: Token): Token[] {
  const names: Token[] = [];
  const ends = ["=", ":", ",", "in", "{", "where", "else", "as", ";"];
  let token = keyword.next;
  for (
    ;
    !ends.includes(token.text) && token.kind !== "close" && token.kind !== "edge";
    token = after(token)
  ) {
    if (token.statement !== keyword.statement) break;
    const part: Span = { first: token, last: token.partner, start: token.start, end: token.partner.end };
    names.push(...tokensIn(part, isPatternName));
  }
  return names;
}

function isPatternName(token: Token): boolean {
  if (token.kind !== "word" || ["_", "let", "var", "case", "try", "await"].includes(token.text)) return false;
  return (
    !isMemberName(token) &&
    !isLabel(token) &&
    ![".", "("].includes(token.next.startsLine ? "" : token.next.text)
  );
}
