/** With `InternalImportsByDefault`, a helper that other modules call cannot take a plainly imported `SourceLocation`. */
import type { ModuleFile, Unit } from "../../src/model/units.js";
import type { Planned } from "../../src/rewrite/suite-draft.js";
import { modifier } from "../../src/syntax/declarations.js";

export type ImportAccess = "public" | "package";

function accessOf({ head, block }: Unit): ImportAccess | undefined {
  const levels = ["public", "open", "package", "internal", "fileprivate", "private"];
  const word = (
    modifier(head, ...levels) ?? (block?.isExtension ? modifier(block.view, ...levels) : undefined)
  )?.text;
  const own = word === "public" || word === "open" ? "public" : word === "package" ? word : undefined;
  const outer = block && !block.isExtension ? accessOf(block.header) : "public";
  return outer === "public" ? own : own && outer;
}

/** What this file's `import Testing` must say. */
export function testingAccess(
  { module, units }: ModuleFile,
  { plan, analysis }: Planned,
): ImportAccess | undefined {
  if (!module.targets.some(({ hasInternalImports }) => hasInternalImports)) return undefined;
  const levels = units
    .filter((unit) => plan.moving.has(unit) && analysis.locations.parametersOf(unit))
    .map(accessOf);
  return levels.includes("public") ? "public" : levels.find(Boolean);
}
