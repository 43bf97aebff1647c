/** Members of a part's type that not every target needs. */
export interface Extra {
  /** Text that is in the type exactly when it has them. */
  readonly marker: string;
  /** What code that needs them has. */
  readonly use: RegExp;
}

/** One self-contained piece of the support file. A target's file holds only the parts that it uses. */
export interface SupportPart {
  /** Text that is in a support file exactly when it has this part, even after its owner's edits. */
  readonly marker: string;
  readonly code: string;
  /** The type that it declares, whose name the project must leave free. */
  readonly type?: string;
  readonly requires?: readonly SupportPart[];
  /** It is needed only where this other part is used anyway. */
  readonly onlyWith?: SupportPart;
  /** `code` has them all. */
  readonly extras?: { readonly all: readonly Extra[]; codeWith(chosen: readonly Extra[]): string };
}

function unqualified(code: string): string {
  return code.replace(/\b(?:Swift|Testing)\./g, "");
}

/** Whether `text` has this line of a part. Its types are qualified where the project has namesakes of them. */
export function hasLine(text: string, line: string): boolean {
  return text.includes(line) || unqualified(text).includes(unqualified(line));
}

/** By their markers, each after those that it requires. */
export function withRequired(
  parts: Iterable<SupportPart>,
  found = new Map<string, SupportPart>(),
): Map<string, SupportPart> {
  for (const part of parts) {
    withRequired(part.requires ?? [], found);
    if (!found.has(part.marker)) found.set(part.marker, part);
  }
  return found;
}
