/** Patterns about letters. One with Unicode's classes takes a millisecond to compile, which plain text is spared. */

/** Each may stand between the brackets of a character class. */
export interface Letters {
  readonly upper: string;
  readonly lower: string;
  /** What a name is made of: letters, digits and the underscore. */
  readonly word: string;
}

const ASCII: Letters = { upper: "A-Z", lower: "a-z", word: "\\w" };
const UNICODE: Letters = {
  upper: "\\p{Lu}",
  lower: "\\p{Ll}",
  word: "\\p{L}\\p{N}_",
};
const BEYOND_ASCII = /[\u0080-\uffff]/;

/** Gives for each text the quickest pattern that is right for it. */
export function letterPattern(source: (letters: Letters) => string, flags = ""): (text: string) => RegExp {
  let ascii: RegExp | undefined;
  let unicode: RegExp | undefined;
  return (text) =>
    BEYOND_ASCII.test(text)
      ? (unicode ??= new RegExp(source(UNICODE), `${flags}u`))
      : (ascii ??= new RegExp(source(ASCII), flags));
}
