/** Builds the whole-file examples of these rules, which start from Swift Testing. */

/** A file with one suite of these members, after any other `declarations`. */
export function suiteOf(members: string, declarations?: string): string {
  const body = members.trim().replace(/^(?=.)/gm, "    ");
  return `import Testing\n\n${declarations ? `${declarations.trim()}\n\n` : ""}struct CartTests {\n${body}\n}\n`;
}

export const CART_ERROR = "enum CartError: Error {\n    case empty, closed\n}";
