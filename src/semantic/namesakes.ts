/** The declarations that a name may stand for where the lookup proves nothing. */
import { cached } from "../base/caches.js";
import { concatMap, NONE } from "../base/lists.js";
import { groupBy, type Multimap } from "../base/multimap.js";
import { hasHiddenBase } from "../syntax/node-lookup.js";
import { callTo, type Expression, type Item } from "../syntax/nodes.js";
import { labelKey, takesArguments } from "./arguments.js";
import type { Inference } from "./inference.js";
import { moduleNamed } from "./lookup.js";
import { membersOf } from "./members.js";
import type { SwiftSymbol, SymbolFile } from "./symbols.js";
import type { Type } from "./types.js";
import type { Use } from "./written-types.js";

/** Whose members may be meant. The toolchain's types have more conformances than the model lists. */
type Owners = "any" | "protocols and unseen" | "outside the project";

/** What the code around a name says of it. */
interface Shape {
  readonly name: string;
  readonly args: readonly Item[] | undefined;
  readonly isBare: boolean;
  readonly isStatic: boolean;
  /** It is no function, as in `device.model?.count` or `a.model == b`. */
  readonly isData: boolean;
  /** It starts a pattern such as `.fixed(let width)`. */
  readonly isCase: boolean;
}

function isUsedAsData(node: Expression): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case "force":
    case "optional-chain":
      return isUsedAsData(parent);
    case "member":
    case "subscript":
      return parent.base === node;
    case "binary":
      return parent.left === node && parent.operator.text !== "??";
    case "assignment":
      return parent.target === node;
    default:
      return false;
  }
}

function shapeOf(node: Expression, receiver?: Type): Shape | undefined {
  if (node.kind === "subscript")
    return { name: node.kind, args: node.args, isBare: false, isStatic: false, isData: false, isCase: false };
  if (node.kind !== "name" && node.kind !== "member") return undefined;
  const args = callTo(node)?.args;
  const isBare = node.kind === "name";
  const isImplied = !isBare && !node.base && !hasHiddenBase(node);
  const isStatic = isImplied || (receiver?.kind === "metatype" && !hasHiddenBase(node));
  return {
    name: node.name,
    args,
    isBare,
    isStatic,
    isData: !args && isUsedAsData(node),
    isCase: node.parent?.kind === "case-pattern",
  };
}

function fits(symbol: SwiftSymbol, { args, isBare, isStatic, isData, isCase }: Shape): boolean {
  if (!symbol.owner)
    return isBare && (!args || !symbol.isFunction || takesArguments(symbol.signature.parameters, args));
  if (isCase) return symbol.keyword === "case";
  if (isStatic && !symbol.isStatic && !symbol.isType) return false;
  return !symbol.isFunction || (args ? takesArguments(symbol.signature.parameters, args) : !isData);
}

/** Absent where no namesake can run in place of these. */
export function ownersBeside(uses: readonly Use[]): Owners | undefined {
  if (!uses.some(({ symbol }) => symbol.owner)) return undefined;
  if (uses.some(({ symbol }) => symbol.owner?.keyword === "protocol" && !symbol.file.module.isSystem))
    return "any";
  if (uses.some(({ symbol }) => symbol.first)) return undefined;
  const isAbstract = uses.some(({ self }) => self && self.kind !== "named" && self.kind !== "optional");
  return isAbstract ? "any" : "outside the project";
}

export class Namesakes {
  private readonly byFile = new Map<string, Multimap<SymbolFile | undefined, SwiftSymbol>>();
  private readonly lists = new Map<string, readonly SwiftSymbol[]>();

  constructor(private readonly inference: Inference) {}

  /** For a name that was not found on `receiver`. */
  on(receiver: Type, node: Expression, scope: SwiftSymbol): readonly SwiftSymbol[] {
    const { inference } = this;
    const shape = shapeOf(node, receiver);
    if (!shape || (node.kind === "member" && node.base && moduleNamed(node.base, scope, inference)))
      return NONE;
    const type = receiver.kind === "metatype" ? receiver.instance : receiver;
    const found = this.fitting(shape, this.mayHaveAnyMember(type) ? "any" : "protocols and unseen", scope);
    if (receiver.kind !== "metatype") return found;
    // `Cart.pay(cart)` and `\Cart.total` name an instance's member.
    const unapplied = membersOf(type, shape.name, scope.file, inference).filter(
      ({ symbol }) => !symbol.isStatic,
    );
    return unapplied.length > 0 ? [...unapplied.map(({ symbol }) => symbol), ...found] : found;
  }

  /** For a name that was found: the witnesses of a requirement, or what an unlisted conformance brings. */
  beside(uses: readonly Use[], node: Expression, scope: SwiftSymbol): readonly SwiftSymbol[] {
    const owners = ownersBeside(uses);
    const shape = owners && shapeOf(node);
    return shape ? this.fitting({ ...shape, isBare: false }, owners, scope) : NONE;
  }

  private mayHaveAnyMember(type: Type): boolean {
    const { written } = this.inference;
    if (type.kind !== "named") return type.kind !== "tuple";
    if (type.symbol.keyword === "protocol" || type.symbol.keyword === "unseen") return true;
    return written.lineageOf(type).some(({ symbol }) => symbol.has("@dynamicMemberLookup"));
  }

  private fitting(shape: Shape, owners: Owners, scope: SwiftSymbol): readonly SwiftSymbol[] {
    const { table, scopes, written } = this.inference;
    const { name, args, isBare, isStatic, isData, isCase } = shape;
    const byFile = cached(this.byFile, name, () =>
      groupBy(table.named(name), (symbol) => (symbol.isPrivate ? symbol.file : undefined)),
    );
    const mayBe = (symbol: SwiftSymbol): boolean => {
      const type = owners !== "any" && symbol.owner && written.nominalOf(symbol.owner);
      const isProtocol =
        type &&
        type.keyword === "protocol" &&
        (owners !== "outside the project" || type.file.module.isSystem);
      return (!type || isProtocol || type.keyword === "unseen") && fits(symbol, shape);
    };
    const flags = Number(isBare) + 2 * Number(isStatic) + 4 * Number(isData) + 8 * Number(isCase);
    const shared = byFile.has(undefined)
      ? cached(this.lists, `${name} ${args ? labelKey(args) : "-"} ${flags}${owners[0]}`, () =>
          byFile.get(undefined).filter(mayBe),
        )
      : NONE;
    const local = concatMap(scopes.localTypesIn(scope), (type) => type.membersNamed(name));
    const near = [...local, ...byFile.get(scope.file)].filter(mayBe);
    return near.length > 0 ? [...near, ...shared] : shared;
  }
}
