/** What an entry of an inheritance list stands for, through type aliases and `&`. */
import { baseName } from "../syntax/declarations.js";
import { firstAtTopLevel, span } from "../syntax/tokens.js";
import type { Span } from "../syntax/tree.js";
import { cached } from "./caches.js";
import { groupBy, type Multimap } from "./multimap.js";
import { ownerOf, type Module, type TypeBlock, type Unit } from "./units.js";

const aliasesByName = new WeakMap<Module, Multimap<string, Unit>>();

function aliasesIn(module: Module): Multimap<string, Unit> {
  const units = [module, ...module.supports].flatMap((one) => one.units);
  return groupBy(
    units.filter(({ statement }) => statement.kind === "typealias"),
    ({ name }) => name,
  );
}

/** One for each branch of an `#if`. */
export function aliasesAt(entry: Span, { header, type }: TypeBlock): readonly Unit[] {
  const named = cached(aliasesByName, header.file.module, aliasesIn).get(baseName(entry));
  const scope = entry.last.previous.text === "." ? entry.last.previous.previous.text : type.outer?.name;
  return named.filter(
    (alias) =>
      (!alias.block || ownerOf(alias)?.name === scope) && (!alias.isPrivate || alias.file === header.file),
  );
}

/** The types themselves, in the order written. */
export function typesIn(entry: Span, block: TypeBlock, seen: readonly Unit[] = []): Span[] {
  const and = entry.first === entry.last ? undefined : firstAtTopLevel(entry, "&");
  if (and)
    return [span(entry.first, and.previous), span(and.next, entry.last)].flatMap((part) =>
      typesIn(part, block, seen),
    );
  const aliases = aliasesAt(entry, block).filter((alias) => !seen.includes(alias));
  if (aliases.length === 0) return [entry];
  return aliases.flatMap((alias) => {
    const equals = firstAtTopLevel(alias.statement, "=");
    return equals ? typesIn(span(equals.next, alias.statement.last), block, [...seen, ...aliases]) : [];
  });
}
