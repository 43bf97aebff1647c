/** A type of the support file has only the members that its target uses. A later run that needs more writes it again. */
import { declarationOf, type ModuleFile } from "../../analysis/units/units.js";
import { textOf } from "../../syntax/lines.js";
import { KEYWORDS } from "../../syntax/tokens.js";
import type { Extra, SupportPart } from "./part.js";

/** What a formatter may add, and what qualifies a name. */
const IDLE_WORDS = /^(?:Swift|Testing|Foundation|Dispatch|_Concurrency|nonisolated)$/;

export interface Declared {
  readonly file: ModuleFile;
  /** From its first word to its last brace. */
  readonly text: string;
  readonly extras: readonly Extra[];
}

export function extrasUsedIn(texts: readonly string[], { extras }: SupportPart): Extra[] {
  return extras?.all.filter(({ use }) => texts.some((text) => use.test(text))) ?? [];
}

/** What an earlier run wrote for a part that has extras. */
export function declaredIn(
  files: readonly ModuleFile[],
  { type, extras }: SupportPart,
): Declared | undefined {
  const blocks = extras ? files.flatMap((file) => (file.imports.has("Testing") ? file.blocks : [])) : [];
  const { header } = blocks.find((one) => one.type.path === type && declarationOf(one.type) === one) ?? {};
  if (!header || !extras) return undefined;
  const text = textOf(header.file.source, header.statement);
  return { file: header.file, text, extras: extras.all.filter(({ marker }) => text.includes(marker)) };
}

/** Whether it holds a word or a number of its owner's, which writing it again would lose. */
export function isEdited({ text, extras }: Declared, part: SupportPart): boolean {
  const wordsIn = (code: string): string[] => code.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const digits = (word: string): string => word.replace(/(?<=\d)_/g, "");
  const ours = new Set(wordsIn(part.extras?.codeWith(extras) ?? "").map(digits));
  return wordsIn(text).some(
    (word) => !ours.has(digits(word)) && !KEYWORDS.has(word) && !IDLE_WORDS.test(word),
  );
}
