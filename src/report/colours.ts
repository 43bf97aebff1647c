import { createRequire } from "node:module";
import type Picocolors from "picocolors";

type Paint = (text: string) => string;

export interface Colours extends Readonly<
  Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan", Paint>
> {
  readonly isColorSupported: boolean;
}

const plain: Paint = (text) => text;

export const NO_COLOURS: Colours = {
  isColorSupported: false,
  bold: plain,
  dim: plain,
  red: plain,
  green: plain,
  yellow: plain,
  cyan: plain,
};

/** Colour is for terminals. `NO_COLOR` turns it off, and otherwise `FORCE_COLOR` decides. */
export function coloursFor(
  isTerminal: boolean,
  { NO_COLOR, FORCE_COLOR, TERM }: Readonly<Record<string, string | undefined>>,
): Colours {
  const isWanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : isTerminal && TERM !== "dumb";
  if (!isWanted || NO_COLOR) return NO_COLOURS;
  // Loading the library makes the stream for standard output, which is slow.
  return (createRequire(import.meta.url)("picocolors") as typeof Picocolors).createColors(true);
}
