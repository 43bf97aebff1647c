/** The declaration that a token stands in, and the local declarations that it sees. */
import { cached } from "../base/caches.js";
import { compactMap, NONE } from "../base/lists.js";
import { startingBefore } from "../base/ranges.js";
import { localsOf, type Locals } from "../syntax/locals.js";
import type { Statement, Token } from "../syntax/tree.js";
import { fileScope, localSymbol, type ModuleSymbols, type SwiftSymbol, type SymbolFile } from "./symbols.js";

const DECLARATIONS: readonly Statement["kind"][] = ["function", "type", "typealias", "enum-case"];

export class Scopes {
  private readonly localSymbols = new Map<Statement, SwiftSymbol>();

  /** Questions come in runs about one statement. */
  private lastStatement: Statement | undefined;
  private lastSymbol: SwiftSymbol | undefined;

  constructor(private readonly modules: readonly ModuleSymbols[]) {}

  /** The innermost function, property or type. */
  around({ statement }: Token): SwiftSymbol | undefined {
    if (!statement || statement === this.lastStatement) return statement && this.lastSymbol;
    this.lastSymbol = this.symbolOf(statement);
    this.lastStatement = statement;
    return this.lastSymbol;
  }

  /** What the statement declares, or else the declaration around it. A local variable is no symbol. */
  symbolOf(statement: Statement): SwiftSymbol | undefined {
    const { owner, first } = statement.parent;
    const outer = owner && this.symbolOf(owner);
    if (owner && owner.kind !== "type") {
      const isDeclaration = outer && DECLARATIONS.includes(statement.kind);
      return isDeclaration
        ? cached(this.localSymbols, statement, () => localSymbol(statement, outer))
        : outer;
    }
    const siblings = (owner ? outer?.members : this.fileAt(first)?.topLevel) ?? NONE;
    const symbol = siblings[startingBefore(siblings, statement.start)];
    if (symbol && symbol.start < statement.end) return symbol;
    const file = owner ? undefined : this.fileAt(first);
    return file ? fileScope(file) : outer;
  }

  /** The token that declares the local variable or parameter which this name stands for. */
  variableAt(name: Token, scope: SwiftSymbol): Token | undefined {
    const locals = this.localsIn(scope);
    const declared = locals?.unwrapsNonLocal(name) ? undefined : locals?.bindingOf(name)?.token;
    const statement = declared?.statement;
    if (!declared || !statement) return undefined;
    // A parameter stands in its function's brackets, and the function's name does not.
    const isInHead = declared.group === statement.first.group;
    const isSymbol = DECLARATIONS.includes(statement.kind) || statement.parent.owner?.kind === "type";
    return isInHead && isSymbol ? undefined : declared;
  }

  /** The local that the `name` of `if let name {` unwraps. */
  hiddenBy(name: Token, scope: SwiftSymbol): Token | undefined {
    return this.localsIn(scope)?.hiddenBy(name)?.token;
  }

  /** The types that the outermost function around `scope` declares in its body. */
  localTypesIn(scope: SwiftSymbol): readonly SwiftSymbol[] {
    const declarations = this.localsIn(scope)?.declarations ?? NONE;
    if (declarations.length === 0) return NONE;
    return compactMap(declarations, (one) => (one.kind === "type" ? this.symbolOf(one) : undefined));
  }

  /** Whether the outermost function around `scope` declares any function, type or alias. */
  hasLocalDeclarations(scope: SwiftSymbol): boolean {
    return !!this.localsIn(scope)?.declarations.length;
  }

  fileAt(edge: Token): SymbolFile | undefined {
    for (const { parsedFiles } of this.modules) {
      const file = parsedFiles.get(edge);
      if (file) return file;
    }
    return undefined;
  }

  private localsIn(scope: SwiftSymbol): Locals | undefined {
    let outermost: Statement | undefined;
    for (let one: SwiftSymbol | undefined = scope; one; one = one.parent)
      if (!one.isType) outermost = one.first?.statement;
    return outermost && localsOf(outermost);
  }

  /** The functions, types and aliases of this name in the innermost block around `offset` that has any. */
  localsNamed(name: string, offset: number, scope: SwiftSymbol): readonly SwiftSymbol[] {
    const declarations = this.localsIn(scope)?.declarations ?? NONE;
    if (declarations.length === 0) return NONE;
    const visible = declarations.filter(
      (one) => one.parent.start <= offset && offset < one.parent.end && this.symbolOf(one)?.name === name,
    );
    const innermost = Math.max(...visible.map(({ parent }) => parent.start));
    return visible
      .filter(({ parent }) => parent.start === innermost)
      .map((one) => this.symbolOf(one) as SwiftSymbol);
  }
}
