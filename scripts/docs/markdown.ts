import { format } from "prettier";

export function codeBlock(language: string, code: string): string {
  return `\`\`\`${language}\n${code.trimEnd()}\n\`\`\``;
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Attributes, macros, flags, labels and names with an inner capital. */
const CODE =
  /(?:[@#]\w+|--[a-z-]+(?: \d\.\d)?|(?<=\s)\.\w+|\b(?!UIKit|AppKit|SwiftPM|XCTest\b)(?:[A-Z]\w+(?:\.\w+)+|[a-z]+[A-Z]\w*|XCT\w+|[A-Z][a-z]+[A-Z]\w*|(?:de)?init\b|defer\b|import [A-Z]\w+|\w+(?=\()))(?:\([^()]*\)| = false|:(?=,))?/g;

/** Summaries and advice are plain text, since the terminal shows them too. */
export function prose(text: string): string {
  return text.includes("`") ? text : text.replace(CODE, "`$&`");
}

export function page(blocks: readonly string[]): Promise<string> {
  const banner = "<!-- Written by `npm run docs`. Edit the rules and fixtures, not this page. -->";
  return format([banner, ...blocks].join("\n\n"), { parser: "markdown" });
}
