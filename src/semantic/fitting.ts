/** Whether a value may be the argument for a parameter. What the model does not know counts as fitting. */
import { compactMap, NONE } from "../base/lists.js";
import type { Item } from "../syntax/nodes.js";
import { matchArguments } from "./arguments.js";
import type { SemanticModel } from "./model.js";
import type { SwiftSymbol } from "./symbols.js";
import { isSystemType, typesIn, UNKNOWN, unwrapped, type Type } from "./types.js";

const LITERAL_PROTOCOLS: Readonly<Record<string, RegExp>> = {
  Int: /^ExpressibleByIntegerLiteral$/,
  Double: /^ExpressibleByFloatLiteral$/,
  String: /^ExpressibleBy(?:String|UnicodeScalar|ExtendedGrapheme)/,
  Bool: /^ExpressibleByBooleanLiteral$/,
  Array: /^ExpressibleByArrayLiteral$/,
  Dictionary: /^ExpressibleByDictionaryLiteral$/,
};

function literalMayFit(fallback: Type, wanted: Type, model: SemanticModel): boolean {
  if (fallback.kind !== "named")
    return (
      wanted.kind !== "named" ||
      model.ancestorsOf(wanted).some(({ name }) => name === "ExpressibleByNilLiteral")
    );
  const target = unwrapped(wanted);
  const protocol = LITERAL_PROTOCOLS[fallback.symbol.name];
  const isAnother = target.kind !== "named" || target.symbol !== fallback.symbol;
  return (
    (isAnother && model.ancestorsOf(target).some(({ name }) => protocol?.test(name))) ||
    mayFit(fallback, wanted, model)
  );
}

function mayDescendFrom(given: Type, { keyword, name, file }: SwiftSymbol, model: SemanticModel): boolean {
  const ancestors = model.ancestorsOf(given);
  const isSystem = file.module.isSystem || keyword === "unseen";
  // The model lists only some conformances of the toolchain's types, and none of a library's that is out of reach.
  if (isSystem && keyword === "protocol" && (isSystemType(given) || name === "Equatable")) return true;
  const mayBeInherited = isSystem && (keyword === "protocol" || /^(?:NS|UI)[A-Z]/.test(name));
  return mayBeInherited && ancestors.some((one) => one.keyword === "unseen");
}

/** The written type of the parameter that takes each argument. Nothing where the labels do not fit. */
export function typesWantedBy(
  symbol: SwiftSymbol,
  args: readonly Item[],
  model: SemanticModel,
): Type[] | undefined {
  const { parameters } = symbol.signature;
  return matchArguments(parameters, args)?.map((index) => {
    const type = parameters[index]?.type;
    return type ? model.typeNamed(type, symbol) : UNKNOWN;
  });
}

export function mayFit(given: Type, wanted: Type, model: SemanticModel): boolean {
  if (
    given.kind === "unknown" ||
    wanted.kind === "unknown" ||
    isSystemType(wanted, "Any", "AnyObject", "AnyHashable")
  )
    return true;
  if (given.kind === "literal") return literalMayFit(given.fallback, wanted, model);
  if (wanted.kind === "optional") return mayFit(unwrapped(given), unwrapped(wanted), model);
  if (wanted.kind === "generic" || wanted.kind === "existential")
    return wanted.constraints.every((constraint) => mayFit(given, constraint, model));
  if (given.kind === "optional")
    return (
      (given.isImplicit || isSystemType(wanted, "Equatable", "Hashable")) &&
      mayFit(given.wrapped, wanted, model)
    );
  if (wanted.kind !== "named") return given.kind === wanted.kind;
  if ([given, wanted].every((type) => isSystemType(type, "Double", "CGFloat"))) return true;
  if (!model.ancestorsOf(given).includes(wanted.symbol)) return mayDescendFrom(given, wanted.symbol, model);
  const parts = given.kind === "named" && given.symbol === wanted.symbol ? given.arguments : NONE;
  return parts.every((part, index) => mayFit(part, wanted.arguments[index] ?? UNKNOWN, model));
}

/** The project's types that a value must be of, hold or conform to, to be one of these. */
export function ownTypesIn(types: readonly Type[]): SwiftSymbol[] {
  const parts = types.flatMap(typesIn).flatMap((type) => (type.kind === "generic" ? type.constraints : type));
  return compactMap(parts, (type) =>
    type.kind === "named" && !isSystemType(type) ? type.symbol : undefined,
  );
}
