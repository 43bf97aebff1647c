/** Asks the grammar where the statements and closures are, in few calls to native code. */
import type Parser from "tree-sitter";
import type { GrammarKind } from "./grammar.generated.js";
import { swiftParser } from "./grammar.js";
import { SwiftSyntaxError, type Range, type StatementKind } from "./tree.js";

export interface Outline {
  /** In order of their start, outer ones first. */
  readonly statements: (Range & { readonly kind: StatementKind })[];
  /** The offsets of the braces that open closures. */
  readonly closures: Set<number>;
}

const KINDS = new Map<string, StatementKind>([
  ["import_declaration", "import"],
  ["class_declaration", "type"],
  ["protocol_declaration", "type"],
  ["function_declaration", "function"],
  ["protocol_function_declaration", "function"],
  ["init_declaration", "function"],
  ["deinit_declaration", "function"],
  ["subscript_declaration", "function"],
  ["property_declaration", "variable"],
  ["protocol_property_declaration", "variable"],
  ["typealias_declaration", "typealias"],
  ["associatedtype_declaration", "typealias"],
  ["enum_entry", "enum-case"],
  ["if_statement", "if"],
  ["guard_statement", "guard"],
  ["switch_statement", "switch"],
  ["for_statement", "for"],
  ["while_statement", "while"],
  ["repeat_while_statement", "while"],
  ["do_statement", "do"],
  ["control_transfer_statement", "jump"],
] satisfies [GrammarKind, StatementKind][]);

const LISTS = new Set<string>([
  "source_file",
  "statements",
  "class_body",
  "enum_class_body",
  "protocol_body",
] satisfies GrammarKind[]);
const CLOSURE: GrammarKind = "lambda_literal";
const LABEL: GrammarKind = "statement_label";
const CHUNK = 16_384;

class Walk {
  readonly outline: Outline = { statements: [], closures: new Set() };
  private nextBrace = -1;

  constructor(
    private readonly cursor: Parser.TreeCursor,
    private readonly masked: string,
  ) {}

  children(isList: boolean): void {
    const { cursor } = this;
    if (!cursor.gotoFirstChild()) return;
    do {
      if (cursor.nodeIsNamed) this.node(isList);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }

  private node(isStatement: boolean): void {
    const { nodeType: type, startIndex: start, endIndex: end } = this.cursor;
    if (isStatement && type !== LABEL)
      this.outline.statements.push({ kind: KINDS.get(type) ?? "expression", start, end });
    if (type === CLOSURE) this.outline.closures.add(start);
    const isList = LISTS.has(type);
    if (isList || type === ("switch_entry" satisfies GrammarKind) || this.braceFrom(start) < end)
      this.children(isList);
  }

  private braceFrom(offset: number): number {
    if (this.nextBrace < offset) {
      const found = this.masked.indexOf("{", offset);
      this.nextBrace = found < 0 ? Infinity : found;
    }
    return this.nextBrace;
  }
}

function firstError(root: Parser.SyntaxNode): number {
  let node = root;
  for (let inner; (inner = node.children.find((child) => child.hasError));) node = inner;
  return node.startIndex;
}

export function checkedTree(masked: string): Parser.Tree {
  const tree = swiftParser().parse((offset) => masked.slice(offset, offset + CHUNK));
  if (!tree.rootNode.hasError) return tree;
  throw new SwiftSyntaxError("this is not Swift that the parser knows", firstError(tree.rootNode));
}

export function outline(masked: string): Outline {
  const walk = new Walk(checkedTree(masked).walk(), masked);
  walk.children(true);
  return walk.outline;
}
