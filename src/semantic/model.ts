/**
 * What rules ask about names and types. `resolve` and `typeOf` say only what the declarations prove. What merely has
 * the same name is handed back apart from that, and may add a precaution but never remove one.
 */
import { stored } from "../base/caches.js";
import { concatMap, NONE } from "../base/lists.js";
import { expressionAt, forgetNodes, nameAt } from "../syntax/node-lookup.js";
import { bareNode, callTo, type Expression } from "../syntax/nodes.js";
import { isCapitalized } from "../syntax/tokens.js";
import type { Span, Statement, Token } from "../syntax/tree.js";
import type { TypeNode } from "../syntax/type-nodes.js";
import { resultOf } from "./calls.js";
import { Engine } from "./engine.js";
import { moduleNamed } from "./lookup.js";
import { membersOf } from "./members.js";
import { Namesakes, ownersBeside } from "./namesakes.js";
import type { SymbolTable } from "./symbol-table.js";
import type { SwiftSymbol } from "./symbols.js";
import { UNKNOWN, withoutGenerics, type NominalType, type Type } from "./types.js";
import type { Use } from "./written-types.js";

export type Resolution =
  /** A variable or a parameter, which `token` declares. */
  | { readonly kind: "local"; readonly token: Token; readonly symbols: readonly never[] }
  /** It is surely this one. At run time an override or a witness may take its place. */
  | { readonly kind: "known"; readonly symbols: readonly [SwiftSymbol] }
  | { readonly kind: "one-of"; readonly symbols: readonly SwiftSymbol[] }
  /** It may be something whose source is out of reach, or one of these, which match by name and labels only. */
  | { readonly kind: "unknown"; readonly symbols: readonly SwiftSymbol[] };

/** What a name adds to the call graph. */
export interface Edges {
  /** The overloads that it may be, with what they override or implement. For a type's name, its declarations. */
  readonly certain: readonly SwiftSymbol[];
  /** The namesakes that may run for it. Equal lookups share one list. */
  readonly possible: readonly SwiftSymbol[];
  readonly isResolved: boolean;
}

const UNRESOLVED: Edges = { certain: NONE, possible: NONE, isResolved: false };

function edgesTo(certain: readonly SwiftSymbol[], possible: readonly SwiftSymbol[] = NONE): Edges {
  return { certain, possible, isResolved: true };
}

/** A name's token stands for the whole member, as `pay` does for `cart.pay`. */
function expressionOf(code: Span | Token): Expression | undefined {
  return "first" in code ? expressionAt(code) : nameAt(code);
}

/** The name or member that a value ends in, whether or not it is called. */
function headOf(value: Expression): Expression {
  const node = bareNode(value);
  if (node.kind === "call" || node.kind === "function-reference") return headOf(node.callee);
  return node.kind === "force" || node.kind === "optional-chain" || node.kind === "try"
    ? headOf(node.operand)
    : node;
}

/** Each question takes a node, a run of tokens or a name's token, from the files of the table's own module. */
export class SemanticModel {
  private readonly engine: Engine;
  private readonly namesakes: Namesakes;
  private edges: Map<Token, Edges> | undefined;

  constructor(readonly symbols: SymbolTable) {
    this.engine = new Engine(symbols);
    this.namesakes = new Namesakes(this.engine);
  }

  /** What is proved of a value's type. */
  typeOf(code: Span | Token): Type {
    const node = expressionOf(code);
    const scope = node && this.engine.scopes.around(node.first);
    return node && scope ? this.engine.infer(node, scope) : UNKNOWN;
  }

  typeOfVariable(symbol: SwiftSymbol): Type {
    return this.engine.valueOf({ symbol });
  }

  /** What the code around wants of it, as an annotation or a parameter does. */
  wantedTypeOf(code: Span | Token): Type {
    return this.ask(code, UNKNOWN, (node, scope) => this.engine.wanted(node, scope));
  }

  /** The proved type, or else that of each overload and namesake that the value may come from. */
  possibleTypesOf(code: Span | Token): readonly Type[] {
    const type = this.typeOf(code);
    if (type.kind !== "unknown") return [type];
    return this.ask<readonly Type[]>(code, NONE, (value, scope) => {
      const head = headOf(value);
      const args = head.kind === "subscript" ? head.args : callTo(head)?.args;
      const found = this.engine.find(head, scope);
      const uses =
        found.kind === "declared" ? found.uses : this.resolve(head).symbols.map((symbol) => ({ symbol }));
      const types = uses.map((use: Use): Type => {
        if (use.symbol.isType) return args ? this.engine.written.inside(use.symbol) : UNKNOWN;
        const owner = use.symbol.owner && this.engine.written.inside(use.symbol.owner);
        const seen = { symbol: use.symbol, owner: use.owner, self: use.self ?? owner };
        const own =
          args && !use.symbol.isVariable
            ? resultOf(seen, { args, scope }, this.engine)
            : this.engine.valueOf(seen);
        return withoutGenerics(
          args && use.symbol.isVariable ? (own.kind === "function" ? own.result : UNKNOWN) : own,
        );
      });
      if (args && uses.length === 0 && head.kind === "name" && isCapitalized(head.name))
        types.push(
          this.typeNamed(
            {
              kind: "named",
              base: undefined,
              name: head.name,
              arguments: head.genericArguments,
              start: head.start,
              end: head.end,
            },
            head.token,
          ),
        );
      return types.filter(({ kind }) => kind !== "unknown");
    });
  }

  /** What a name, a member or a subscript stands for. For a call, what it calls. */
  resolve(code: Span | Token): Resolution {
    return this.ask<Resolution>(code, { kind: "unknown", symbols: NONE }, (value, scope) => {
      const node = headOf(value);
      const found = this.engine.find(node, scope);
      if (found.kind === "local") return { kind: "local", token: found.token, symbols: NONE };
      if (found.kind === "unknown")
        return { kind: "unknown", symbols: this.namesakes.on(found.receiver, node, scope) };
      const symbols =
        found.kind === "declared"
          ? found.uses.map(({ symbol }) => symbol)
          : found.type.kind === "named"
            ? [found.type.symbol]
            : NONE;
      const [only, second] = symbols;
      if (!only || only.keyword === "unseen") return { kind: "unknown", symbols: NONE };
      return second ? { kind: "one-of", symbols } : { kind: "known", symbols: [only] };
    });
  }

  /** The project's functions that a call may be to, namesakes among them. */
  calleesOf(code: Span | Token): readonly SwiftSymbol[] {
    return this.resolve(code).symbols.filter(({ isFunction, file }) => isFunction && !file.module.isSystem);
  }

  /** For code that will be linked more than once. It takes memory. */
  keepEdges(): void {
    this.edges ??= new Map();
  }

  /** `name` stands in for the token's own, as a wrapped property's does for its `$name`. */
  edgesFrom(token: Token, name?: string): Edges {
    const edges = name ? undefined : this.edges;
    return edges
      ? (edges.get(token) ?? stored(edges, token, this.findEdges(token)))
      : this.findEdges(token, name);
  }

  private findEdges(token: Token, name?: string): Edges {
    const { engine, namesakes } = this;
    const scope = engine.scopes.around(token);
    if (!scope) return UNRESOLVED;
    // What is known already needs no node.
    const known = name ? undefined : engine.plainNames.answersFor(token, scope)?.get(token.text);
    if (known?.kind === "type") return edgesTo(known.symbols);
    if (known?.kind === "declared" && !ownersBeside(known.uses))
      return edgesTo(this.withOverridden(known.uses, scope));
    const written = nameAt(token);
    if (!written) return UNRESOLVED;
    const node = name ? { ...written, name, answers: undefined } : written;
    const found = engine.find(node, scope);
    switch (found.kind) {
      case "local":
        return edgesTo(NONE);
      case "type":
        return edgesTo(found.symbols);
      case "unknown":
        return { certain: NONE, possible: namesakes.on(found.receiver, node, scope), isResolved: false };
      case "declared":
        if (found.through?.length) return edgesTo(found.through);
        return edgesTo(this.withOverridden(found.uses, scope), namesakes.beside(found.uses, node, scope));
    }
  }

  /** Whether it is the name of a module, as `Foundation` is in `Foundation.exit(1)`. */
  isModule(code: Span | Token): boolean {
    return this.ask(code, false, (node, scope) => !!moduleNamed(node, scope, this.engine));
  }

  /** What a written type means at this token, or in this declaration. */
  typeNamed(type: TypeNode, place: Token | SwiftSymbol): Type {
    const symbol = "keyword" in place ? place : this.engine.scopes.around(place);
    return symbol ? this.engine.written.typeOf(type, { symbol }) : UNKNOWN;
  }

  /** The same, but one type for each branch of an `#if` in which an alias is declared. */
  typesNamedBy(type: TypeNode, place: Token | SwiftSymbol): Type[] {
    const symbol = "keyword" in place ? place : this.engine.scopes.around(place);
    return symbol ? this.engine.written.alternativesFor(type, symbol) : [];
  }

  /** The named types among those, with each part of an `A & B`. */
  symbolsNamedBy(type: TypeNode, place: SwiftSymbol): SwiftSymbol[] {
    const symbolsIn = (one: Type): SwiftSymbol[] =>
      one.kind === "named"
        ? [one.symbol]
        : one.kind === "existential"
          ? one.constraints.flatMap(symbolsIn)
          : [];
    return [...new Set(this.typesNamedBy(type, place).flatMap(symbolsIn))];
  }

  /** The innermost function, property or type that holds the token. */
  symbolAround(token: Token): SwiftSymbol | undefined {
    return this.engine.scopes.around(token);
  }

  /** What a statement declares, or else the declaration around it. */
  symbolOf(statement: Statement): SwiftSymbol | undefined {
    return this.engine.scopes.symbolOf(statement);
  }

  /** The type that a declaration or an extension is of. */
  typeDeclaredBy(block: SwiftSymbol): NominalType {
    return this.engine.written.inside(block);
  }

  /** The type's own symbol, then its superclasses and protocols, as far as their source is in reach. */
  ancestorsOf(type: Type): SwiftSymbol[] {
    return this.engine.written.lineageOf(type).map(({ symbol }) => symbol);
  }

  /** Its members of this name that the code at `from` can see, inherited ones too, nearest first. */
  membersOf(type: Type, name: string, from: Token): SwiftSymbol[] {
    const scope = this.symbolAround(from);
    return scope ? membersOf(type, name, scope.file, this.engine).map(({ symbol }) => symbol) : [];
  }

  /** Frees the nodes of a declaration, and the answers about them, which together outweigh its tokens. */
  release(declaration: Statement): void {
    this.engine.forget();
    forgetNodes(declaration);
  }

  private ask<Answer>(
    code: Span | Token,
    fallback: Answer,
    answer: (node: Expression, scope: SwiftSymbol) => Answer,
  ): Answer {
    const node = expressionOf(code);
    const scope = node && this.engine.scopes.around(node.first);
    return node && scope ? answer(node, scope) : fallback;
  }

  /** With the members further up that they take the place of. */
  private withOverridden(uses: readonly Use[], scope: SwiftSymbol): SwiftSymbol[] {
    const symbolsFor = ({ symbol, self }: Use): SwiftSymbol[] => {
      const members = self ? membersOf(self, symbol.name, scope.file, this.engine) : NONE;
      if (members.length < 2) return [symbol];
      return members.map((use) => use.symbol).filter((one) => one.overloadKey === symbol.overloadKey);
    };
    const symbols = uses.length === 1 ? symbolsFor(uses[0] as Use) : concatMap(uses, symbolsFor);
    return symbols.length > 1 ? [...new Set(symbols)] : symbols;
  }
}
