/** What earlier runs wrote under a second name, which it needs only while the XCTest original is there. */
import type { Analysis } from "../analysis/analysis.js";
import { typeNamed } from "../analysis/units/collect.js";
import { isExample } from "../analysis/units/suites.js";
import { declarationOf, type Module, type NamedType, type Unit } from "../analysis/units/units.js";
import { groupBy } from "../base/multimap.js";
import { HALF_SUFFIX, TWIN_SUFFIX } from "./counterparts.js";
import type { Twins } from "./twins.js";

/** It holds only names, so that it outlasts the trees. */
export interface Succession {
  readonly kind: "half" | "copy" | "twin";
  /** Where the original is declared. */
  readonly file: string;
  /** For a type, its dotted name. */
  readonly original: string;
  readonly successor: string;
}

/** The Swift Testing halves that stand in a class's file, oldest first. */
export function halvesOf(suite: NamedType): NamedType[] {
  const home = declarationOf(suite)?.header.file;
  const halves: NamedType[] = [];
  for (let number = 1; home; number++) {
    const half = typeNamed(`${suite.path}${HALF_SUFFIX}${number > 1 ? number : ""}`, home);
    if (!half) break;
    const declaration = half.role === "other" ? declarationOf(half) : undefined;
    const isHalf = ["struct", "class"].includes(declaration?.view.keyword.text ?? "");
    if (isHalf && declaration?.header.file === home && home.imports.has("Testing")) halves.push(half);
  }
  return halves;
}

function typeSuccessions(type: NamedType, twins: Twins): Succession[] {
  const header = declarationOf(type)?.header;
  if (!header || isExample(header)) return [];
  const kind = type.role === "suite" ? "half" : "copy";
  const successors = kind === "half" ? halvesOf(type) : [twins.existingCopyOf(type) ?? []].flat();
  const file = header.file.source.path;
  const own = successors.map(({ path }): Succession => ({
    kind,
    file,
    original: type.path,
    successor: path,
  }));
  // Where the class stays split, the half that this run writes joins the first.
  const [first] = kind === "half" ? successors : [];
  const next = `${type.path}${HALF_SUFFIX}${successors.length + 1}`;
  return first ? [...own, { kind, file, original: first.path, successor: next }] : own;
}

/** A twin such as `expectShort` has a name that a person would give it, and keeps that. */
function twinSuccessions({ units }: Module, twins: Twins): Succession[] {
  const suffixed = groupBy(
    units.filter((unit) => !!unit.function && unit.name.endsWith(TWIN_SUFFIX)),
    ({ name }) => name,
  );
  return [...suffixed.entries()].flatMap(([successor, namesakes]) => {
    const original = successor.slice(0, -TWIN_SUFFIX.length);
    const originals = units.filter((unit) => unit.name === original && twins.existingTwinOf(unit));
    const isTwin = (unit: Unit): boolean => originals.some((one) => twins.existingTwinOf(one) === unit);
    return namesakes.every(isTwin)
      ? originals.map(({ file }) => ({ kind: "twin" as const, file: file.source.path, original, successor }))
      : [];
  });
}

export function successionsIn({ index }: Analysis, twins: Twins): Succession[] {
  return index.modules
    .filter(({ symbols }) => symbols.own.imports.has("Testing"))
    .flatMap((module) => [
      ...[...module.types.values()].flatMap((type) => typeSuccessions(type, twins)),
      ...twinSuccessions(module, twins),
    ]);
}
