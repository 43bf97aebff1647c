/** The tests of a class use the same few properties and types again and again. Each is looked up once for them all. */
import { isMemberName, isPostfixMark } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import type { Found } from "./inference.js";
import type { Scopes } from "./scopes.js";
import type { SwiftSymbol } from "./symbols.js";

/** With no call, subscript or generic arguments, which could narrow down what it means. */
function standsAlone(token: Token): boolean {
  let { next } = token;
  while (isPostfixMark(next)) next = next.next;
  return token.kind === "word" && next.kind !== "open" && !isMemberName(token);
}

export class PlainNames {
  /** Questions come in runs about one type's instance methods, so only the last type's answers are kept. */
  private block: SwiftSymbol | undefined;
  private answers = new Map<string, Found>();
  private scope: SwiftSymbol | undefined;
  private isPlainScope = false;

  constructor(private readonly scopes: Scopes) {}

  /** By their names, the answers that hold for this token. Absent where it may mean something of its own. */
  answersFor(token: Token, scope: SwiftSymbol): Map<string, Found> | undefined {
    if (scope !== this.scope) this.enter(scope);
    const isPlain = this.isPlainScope && standsAlone(token) && !this.scopes.variableAt(token, scope);
    return isPlain ? this.answers : undefined;
  }

  private enter(scope: SwiftSymbol): void {
    const { owner } = scope;
    this.scope = scope;
    this.isPlainScope =
      scope.keyword === "func" &&
      !!owner &&
      !scope.isStatic &&
      scope.generics.length === 0 &&
      !this.scopes.hasLocalDeclarations(scope);
    if (!this.isPlainScope || owner === this.block) return;
    this.block = owner;
    this.answers = new Map();
  }
}
