import { ownerOf, type Unit } from "../model/units.js";
import type { Finding, FindingKind } from "../outcome.js";
import { positionIn } from "../syntax/lines.js";
import type { Range } from "../syntax/tree.js";

/** The parts of a finding that say where it is. */
export function findingAt(kind: FindingKind, rule: string, unit: Unit, at: Range): Omit<Finding, "message"> {
  const { source } = unit.file;
  const owner = ownerOf(unit);
  const subject = unit.heads?.type.path ?? (owner ? `${owner.path}.${unit.name}` : unit.name);
  const { line, column } = positionIn(source, at.start);
  return { kind, rule, file: source.path, line, column, subject };
}
