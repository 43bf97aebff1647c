/** Joins the parts of the model, and remembers their answers. */
import { stored } from "../base/caches.js";
import { expressionAt } from "../syntax/node-lookup.js";
import type { Expression } from "../syntax/nodes.js";
import type { Token } from "../syntax/tree.js";
import { bindingType } from "./bindings.js";
import { expressionType } from "./expressions.js";
import type { Found, Inference } from "./inference.js";
import { find } from "./lookup.js";
import { PlainNames } from "./plain-names.js";
import { Scopes } from "./scopes.js";
import type { SymbolTable } from "./symbol-table.js";
import type { SwiftSymbol } from "./symbols.js";
import { functionOf, optionalOf, settled, UNKNOWN, VOID, withoutGenerics, type Type } from "./types.js";
import { wantedType } from "./wanted.js";
import { WrittenTypes, type Use } from "./written-types.js";

/** A chain of values that each lean on the last may be thousands long. */
const DEPTH_LIMIT = 150;
const NOT_FOUND: Found = { kind: "unknown", receiver: UNKNOWN };
const NO_GENERICS: ReadonlyMap<string, Type> = new Map();

/** What is known of a node. It goes when the node does. */
interface Answers {
  /** They hold while this is the engine's. Where questions lead in a circle, an answer depends on which came first. */
  readonly basis: object;
  type: Type | undefined;
  found: Found | undefined;
}

export class Engine implements Inference {
  readonly scopes: Scopes;
  readonly written: WrittenTypes;
  readonly plainNames: PlainNames;
  private localTypes = new Map<object, Type>();
  private readonly valueTypes = new Map<object, Type>();
  private basis = {};
  private depth = 0;

  constructor(readonly table: SymbolTable) {
    this.scopes = new Scopes(table.modules);
    this.written = new WrittenTypes(table, this.scopes);
    this.plainNames = new PlainNames(this.scopes);
  }

  /** Drops the answers about nodes and locals. */
  forget(): void {
    this.basis = {};
    if (this.localTypes.size > 0) this.localTypes = new Map();
  }

  infer(node: Expression, scope: SwiftSymbol): Type {
    const answers = this.answersOf(node);
    if (answers.type || this.depth > DEPTH_LIMIT) return answers.type ?? UNKNOWN;
    // The answer to a question that leads back to itself.
    answers.type = UNKNOWN;
    this.depth++;
    try {
      return (answers.type = expressionType(node, scope, this));
    } finally {
      this.depth--;
    }
  }

  find(node: Expression, scope: SwiftSymbol): Found {
    const answers = this.answersOf(node);
    if (answers.found || this.depth > DEPTH_LIMIT) return answers.found ?? NOT_FOUND;
    answers.found = NOT_FOUND;
    this.depth++;
    try {
      if (node.kind !== "name") return (answers.found = find(node, scope, this));
      const shared = this.plainNames.answersFor(node.token, scope);
      answers.found = shared?.get(node.name) ?? find(node, scope, this);
      shared?.set(node.name, answers.found);
      return answers.found;
    } finally {
      this.depth--;
    }
  }

  private answersOf(node: Expression): Answers {
    const known = node.answers as Answers | undefined;
    return known?.basis === this.basis
      ? known
      : (node.answers = { basis: this.basis, type: undefined, found: undefined });
  }

  wanted(node: Expression, scope: SwiftSymbol): Type {
    return wantedType(node, scope, this);
  }

  localType(token: Token): Type {
    return this.once(this.localTypes, token, () => bindingType(token, this));
  }

  valueOf(use: Use): Type {
    const { symbol, owner, self = UNKNOWN } = use;
    const { type, parameters } = symbol.signature;
    const outside = { symbol, owner, self: use.self, generics: NO_GENERICS };
    const written = type && this.written.typeOf(type, outside);
    if (symbol.isVariable)
      return written ?? this.once(this.valueTypes, symbol, () => this.initialType(symbol));
    if (symbol.keyword === "case" && parameters.length === 0) return self;
    const result =
      symbol.keyword === "func" ? (written ?? VOID) : symbol.signature.failure ? optionalOf(self) : self;
    const types = parameters.map((one) => this.written.typeOf(one.type, outside));
    return functionOf(types, result, symbol.signature);
  }

  private initialType(symbol: SwiftSymbol): Type {
    // A property wrapper may take another type than it gives.
    const value =
      symbol.customAttributes.length === 0 || symbol.has("@Published") || symbol.has("@TaskLocal")
        ? symbol.value()
        : undefined;
    const type = value ? withoutGenerics(settled(this.infer(expressionAt(value), symbol))) : UNKNOWN;
    return symbol.has("weak") && type.kind !== "optional" ? optionalOf(type) : type;
  }

  private once(answers: Map<object, Type>, key: object, work: () => Type): Type {
    const known = answers.get(key);
    if (known || this.depth > DEPTH_LIMIT) return known ?? UNKNOWN;
    answers.set(key, UNKNOWN);
    this.depth++;
    try {
      return stored(answers, key, work());
    } finally {
      this.depth--;
    }
  }
}
