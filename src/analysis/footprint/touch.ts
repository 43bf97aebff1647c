/** What code does that matters to the tests beside it, or that depends on the thread it runs on. */

const KINDS = [
  // A static or global variable, or state of the whole process.
  "shared",
  // A name whose source is out of reach, and that no table has.
  "unknown",
  // Work on another thread or in another task.
  "concurrent",
  // A wait that can time out.
  "waits",
  // A wait that holds its thread.
  "blocks",
  // A look at the clock.
  "time",
  // A loop, a recursion or a large number: work that may take long.
  "busy",
  "awaits",
  // The main actor, the main queue or a user interface.
  "main",
  "checks-main-thread",
  "spins-run-loop",
  "starts-timer",
  "uses-main-run-loop",
  "sends-signal",
  // A `deinit` that insists on its thread.
  "ends-on-main",
  // A `deinit` that asserts something.
  "ends-with-check",
  // Code that can return while it holds a recursive lock, for which any other thread then waits for ever.
  "leaves-lock-held",
  "takes-turns",
] as const;

export type TouchKind = (typeof KINDS)[number];

/** A set of kinds, with a bit for each. */
export function bitsOf(kinds: readonly TouchKind[]): number {
  let bits = 0;
  for (const kind of kinds) bits |= 1 << KINDS.indexOf(kind);
  return bits;
}

export interface Touch {
  readonly kind: TouchKind;
  /** What is touched, as a report names it. */
  readonly name: string;
}

/** Code with one of these can disturb another test, or be disturbed by one. */
export const NOT_INDEPENDENT: readonly TouchKind[] = ["shared", "waits", "blocks", "concurrent", "unknown"];

/** Code with one of these may behave differently away from the main thread. */
export const MAY_NEED_MAIN: readonly TouchKind[] = ["main", "blocks", "unknown"];

const MEANINGS: Partial<Record<TouchKind, string>> = {
  shared: ", which all tests share",
  unknown: ", whose source is out of reach",
  concurrent: ", and so other threads",
  waits: ", and so the clock",
  blocks: ", which blocks its thread",
};

/** Completes "CartTests …". */
export function describeTouch({ kind, name }: Touch): string {
  if (kind === "busy") return "may keep a thread busy while another test waits";
  return `reaches ${name}${MEANINGS[kind] ?? ""}`;
}
