/**
 * Asks the grammar where the statements and braces of some masked text are. Masked statements come in few
 * shapes, such as `let x = x` or `if x {}`, so each answer is remembered.
 */
import type Parser from "tree-sitter";
import type { GrammarKind } from "./grammar.generated.js";
import { swiftParser } from "./grammar.js";
import { SwiftSyntaxError, type Range, type StatementKind } from "./tree.js";

/** For each place that statements can stand in, the code that opens such a place. */
const OPENINGS = {
  file: "",
  body: "func x() {\n",
  closure: "x {\n",
  switch: "switch x {\ncase x: x;\n",
  type: "class x {\n",
  enum: "enum x {\n",
  protocol: "protocol x {\n",
} as const;

export type Place = keyof typeof OPENINGS;

/** A statement, or an opening brace with the place that it opens. */
export interface Part extends Range {
  readonly statement: StatementKind | undefined;
  readonly opens: Place | undefined;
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
const PLACES = new Map<string, Place>([
  ["lambda_literal", "closure"],
  ["switch_statement", "switch"],
  ["class_body", "type"],
  ["enum_class_body", "enum"],
  ["protocol_body", "protocol"],
] satisfies [GrammarKind, Place][]);
const LABEL: GrammarKind = "statement_label";
const SWITCH_CASE: GrammarKind = "switch_entry";
/** Each `else if` goes one level deeper, and each call in a chain with closures two. */
const DEPTH_LIMIT = 2000;
const CHUNK = 4096;

/** Goes only into the nodes that can hold statements, since each step is a call to native code. */
class Walk {
  readonly parts: Part[] = [];
  isTooDeep = false;
  private nextBrace = -1;

  constructor(
    private readonly cursor: Parser.TreeCursor,
    private readonly text: string,
    /** The length of the opening, which is left out of the parts and their offsets. */
    private readonly skipped: number,
  ) {}

  children(parent: string, depth: number): void {
    this.isTooDeep ||= depth > DEPTH_LIMIT;
    if (this.isTooDeep || !this.cursor.gotoFirstChild()) return;
    do this.node(parent, depth);
    while (this.cursor.gotoNextSibling());
    this.cursor.gotoParent();
  }

  private node(parent: string, depth: number): void {
    const { cursor } = this;
    const start = cursor.startIndex;
    if (!cursor.nodeIsNamed) {
      if (this.text[start] === "{") this.add(start, start + 1, undefined, PLACES.get(parent) ?? "body");
      return;
    }
    const { nodeType: type, endIndex: end } = cursor;
    if (LISTS.has(parent) && type !== LABEL) this.add(start, end, KINDS.get(type) ?? "expression", undefined);
    if (LISTS.has(type) || type === SWITCH_CASE || this.braceFrom(start) < end)
      this.children(type, depth + 1);
  }

  private add(start: number, end: number, statement: Part["statement"], opens: Part["opens"]): void {
    const { skipped } = this;
    if (start >= skipped) this.parts.push({ start: start - skipped, end: end - skipped, statement, opens });
  }

  private braceFrom(offset: number): number {
    if (this.nextBrace < offset) {
      const found = this.text.indexOf("{", offset);
      this.nextBrace = found < 0 ? this.text.length : found;
    }
    return this.nextBrace;
  }
}

function firstError(root: Parser.SyntaxNode): number {
  let node = root;
  for (let inner; (inner = node.children.find((child) => child.hasError));) node = inner;
  return node.startIndex;
}

function parseShape(shape: string, place: Place): Part[] | SwiftSyntaxError {
  const opening = OPENINGS[place];
  const text = opening === "" ? `${shape}\n` : `${opening}${shape}\n}\n`;
  const { rootNode } = swiftParser().parse((offset) => text.slice(offset, offset + CHUNK));
  if (rootNode.hasError) {
    return new SwiftSyntaxError(
      "this is not Swift that the parser knows",
      firstError(rootNode) - opening.length,
    );
  }
  const walk = new Walk(rootNode.walk(), text, opening.length);
  walk.children(rootNode.type, 0);
  return walk.isTooDeep
    ? new SwiftSyntaxError(`this statement chains more parts than the limit of about ${DEPTH_LIMIT / 2}`, 0)
    : walk.parts;
}

/** Twenty megabytes of real code hold a few thousand shapes, and those that recur are short. */
const MOST_SHAPES = 20_000;
const LONGEST_SHAPE = 2000;
const remembered = new Map<Place, Map<string, readonly Part[] | SwiftSyntaxError>>();

/** In order of their start, outer ones first. An error's offset is into `shape`. */
export function partsOf(shape: string, place: Place): readonly Part[] | SwiftSyntaxError {
  let shapes = remembered.get(place);
  if (!shapes || shapes.size > MOST_SHAPES) remembered.set(place, (shapes = new Map()));
  let parts = shapes.get(shape);
  if (parts) return parts;
  parts = parseShape(shape, place);
  if (shape.length <= LONGEST_SHAPE) shapes.set(shape, parts);
  return parts;
}
