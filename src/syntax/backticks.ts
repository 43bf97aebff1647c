/** Whether a name could mean something else without its backticks. */
import { MODIFIERS } from "./declarations.js";
import { QUIRKY_WORDS } from "./quirks.js";
import { KEYWORDS, words } from "./tokens.js";
import type { Token } from "./tree.js";

const PLAIN_NAME = /^[A-Za-z_]\w*$/;
const SPECIAL_MEMBERS = words("self init Type Protocol");
const SPECIAL_NAMES = new Set([...KEYWORDS, ...MODIFIERS, ...QUIRKY_WORDS, ...SPECIAL_MEMBERS]);

export function needsBackticks(name: string, previous: Token): boolean {
  return !PLAIN_NAME.test(name) || (previous.text === "." ? SPECIAL_MEMBERS : SPECIAL_NAMES).has(name);
}
