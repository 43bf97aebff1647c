import { ownerOf, type Unit } from "../model/units.js";
import type { Finding, FindingKind } from "../outcome.js";
import { positionIn } from "../syntax/lines.js";
import type { Range } from "../syntax/tree.js";

/** The parts of a finding that say where it is. */
export function findingAt(kind: FindingKind, rule: string, unit: Unit, at: Range): Omit<Finding, "message"> {
  const { source } = unit.file;
  const subject = unit.heads?.type.path ?? [ownerOf(unit)?.path, unit.name].filter(Boolean).join(".");
  return { kind, rule, file: source.path, ...positionIn(source, at.start), subject };
}
