/** Files in which code expects the number of one of their own lines. Any edit above that line would change it. */
import { callAt, labelled } from "../syntax/calls.js";
import { spelledLinesIn } from "../syntax/spelled-lines.js";
import { contains } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import { importsUnreadModule } from "./libraries/unread-modules.js";
import { farCountIn, isDefaultValue } from "./line-counts.js";
import { blocker, type Blocker } from "./reasons.js";
import { isSymbolOf, referencesIn, type ModuleFile, type Unit } from "./units/units.js";

/** An assertion takes its line only to report a failure. */
function asserts(name: Token, unit: Unit, bound: ReadonlySet<Unit>): boolean {
  return (
    isSymbolOf(unit, name) ||
    referencesIn(unit, name).some(({ targets }) => targets.some((target) => bound.has(target)))
  );
}

/** Of a function whose source is out of reach, that is assumed only beside the number. */
function takesLine(name: Token, literal: Token, unit: Unit): boolean {
  const call = callAt(name);
  const { kind, symbols } = unit.file.module.model.resolve(name);
  if (kind === "unknown" && contains(unit.span, literal) && importsUnreadModule(unit.file)) return true;
  return symbols.some(({ signature }) =>
    signature.parameters.some(
      ({ defaultMacro, label }) => defaultMacro === "#line" && !(call && label && labelled(call, label)),
    ),
  );
}

/** `bound` has the helpers that assert. */
export function lineNumberCauseIn(file: ModuleFile, bound: ReadonlySet<Unit>): Blocker | undefined {
  const spelled = spelledLinesIn(file.source).find(({ literal, places }) =>
    places.some((place) => {
      const unit = file.units.find(({ span }) => contains(span, place));
      if (!unit) return false;
      return place.kind === "macro"
        ? !isDefaultValue(place, unit)
        : !asserts(place, unit, bound) && takesLine(place, literal, unit);
    }),
  );
  if (spelled) return spelledLineBlocker(spelled.line, spelled.literal);
  const macro = farCountIn(file);
  return macro && blocker("line-number", "is in a file that counts lines from #line past a function", macro);
}

export function spelledLineBlocker(line: number, at: Token): Blocker {
  return blocker("line-number", `is in a file that expects a call to stay on line ${line}`, at);
}
