/** A type of the support file would clash with the tests' own of that name, or hide a library's. */
import { cachedPerOwner } from "../../model/caches.js";
import { SUPPORT_HEADER } from "../../model/support-code.js";
import type { Module, ModuleFile, Unit } from "../../model/units.js";
import { blocker, type Blocker } from "../../plan/reasons.js";
import { isMemberName } from "../../syntax/tokens.js";
import { withRequired, type SupportPart } from "./part.js";

/** Outside the support file, the marker alone may be the project's own declaration. */
function holds({ source: { text }, imports }: ModuleFile, { marker, code }: SupportPart): boolean {
  const declaration = code.slice(code.indexOf(marker)).split(" {", 1).join("");
  return imports.has("Testing") && text.includes(text.includes(SUPPORT_HEADER) ? marker : declaration);
}

/** The types that come with the part, where the module means something else by their names. */
const takenNames = cachedPerOwner((part: SupportPart, { files }: Module): string[] =>
  [...withRequired([part]).values()].flatMap((one) => {
    const { type } = one;
    const naming = type === undefined ? [] : files.filter(({ source }) => source.text.includes(type));
    if (type === undefined || naming.some((file) => holds(file, one))) return [];
    const names = new Set([type]);
    return naming.some(({ source }) => !source.words.named(names).every(isMemberName)) ? type : [];
  }),
);

/** What stops `unit` from having these parts. */
export function takenNameBlocker(parts: readonly SupportPart[], { file, head }: Unit): Blocker | undefined {
  for (const part of parts) {
    const [name] = takenNames(part, file.module);
    if (name) return blocker("name-taken", `needs a type ${name}, and that name is taken`, head.keyword);
  }
  return undefined;
}
