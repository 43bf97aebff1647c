/** Support code cannot be added where its name means something else, or where its file may not be written. */
import { basename } from "node:path";
import { cached, cachedPerOwner } from "../../base/caches.js";
import { SUPPORT_HEADER } from "../../analysis/units/support-code.js";
import type { Module, ModuleFile, Unit } from "../../analysis/units/units.js";
import { blocker, type Blocker } from "../../analysis/reasons.js";
import { isMemberName } from "../../syntax/tokens.js";
import { declaredIn, extrasUsedIn, isEdited } from "./extras.js";
import { supportFileOf } from "./file.js";
import { hasLine, withRequired, type SupportPart } from "./part.js";

type TypePart = SupportPart & { readonly type: string };

function declaresType(part: SupportPart): part is TypePart {
  return part.type !== undefined;
}

/** Outside the support file, the marker alone may be the project's own declaration. */
function holds({ source: { text }, imports }: ModuleFile, { marker, code }: SupportPart): boolean {
  const declaration = code.slice(code.indexOf(marker)).split(" {", 1).join("");
  return imports.has("Testing") && hasLine(text, text.includes(SUPPORT_HEADER) ? marker : declaration);
}

/** By the code of a part, since some parts are made anew for each use. */
const takenNames = new WeakMap<Module, Map<string, boolean>>();

/** Whether the module means something else by the name of the part's type. */
function isTaken(part: TypePart, module: Module): boolean {
  const answers = cached(takenNames, module, () => new Map<string, boolean>());
  return cached(answers, part.code, () => isNamedOtherwise(part, module));
}

function isNamedOtherwise(part: TypePart, { files }: Module): boolean {
  const naming = files.filter(({ source }) => source.text.includes(part.type));
  const names = new Set([part.type]);
  return (
    !naming.some((file) => holds(file, part)) &&
    naming.some(({ source }) => !source.words.named(names).every(isMemberName))
  );
}

const homes = new WeakMap<Module, ModuleFile | null>();

function supportHomeOf(module: Module): ModuleFile | null {
  return cached(homes, module, ({ files }) => supportFileOf(files) ?? null);
}

const declarationFor = cachedPerOwner((part: SupportPart, { files }: Module) => ({
  declared: declaredIn(files, part),
}));

function extrasBlocker(
  parts: readonly SupportPart[],
  code: string,
  { file, head }: Unit,
): Blocker | undefined {
  const texts = [code, ...parts.filter(({ extras }) => !extras).map((part) => part.code)];
  for (const part of parts.filter(({ extras }) => extras)) {
    const { declared } = declarationFor(part, file.module);
    if (!declared || extrasUsedIn(texts, part).every((extra) => declared.extras.includes(extra))) continue;
    const needs = `needs more of ${part.type} in ${basename(declared.file.source.path)}`;
    const advice = `Delete ${part.type}, and run again. Then make your changes in the new one.`;
    if (!declared.file.isWritable)
      return blocker("outside-paths", `${needs}, which is outside the given paths`, head.keyword);
    if (isEdited(declared, part))
      return blocker("name-taken", `${needs}, which has been edited`, head.keyword, advice);
  }
  return undefined;
}

/** What stops `unit` from having these parts. `code` is what it will ask of them beyond their names. */
export function supportBlocker(parts: readonly SupportPart[], unit: Unit, code = ""): Blocker | undefined {
  const { file, head } = unit;
  const lacking = extrasBlocker([...withRequired(parts).values()], code, unit);
  if (lacking) return lacking;
  for (const part of withRequired(parts).values())
    if (declaresType(part) && isTaken(part, file.module))
      return blocker("name-taken", `needs a type ${part.type}, and that name is taken`, head.keyword);
  const home = supportHomeOf(file.module);
  if (!home || home.isWritable || parts.every(({ marker }) => hasLine(home.source.text, marker)))
    return undefined;
  const reason = `needs more in ${basename(home.source.path)}, which is outside the given paths`;
  return blocker("outside-paths", reason, head.keyword);
}
