import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

export const NO_COLOURS: Colours = picocolors.createColors(false);

/** Colour is for terminals. `NO_COLOR` turns it off, and otherwise `FORCE_COLOR` decides. */
export function coloursFor(
  isTerminal: boolean,
  { NO_COLOR, FORCE_COLOR, TERM }: Readonly<Record<string, string | undefined>>,
): Colours {
  const isWanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : isTerminal && TERM !== "dumb";
  return picocolors.createColors(isWanted && !NO_COLOR);
}
