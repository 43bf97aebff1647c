/** Fits V8's optimizing compiler to a large run. Only the command does so, since the setting holds for the process. */
import { createRequire } from "node:module";
import type * as V8 from "node:v8";

/** A changed flag makes Node compile its own modules afresh, which a small run would notice. */
const LARGE_BYTES = 100_000;
/** Our time is spread over thousands of small functions. Inlining them freely takes longer than it saves. */
const FLAGS = "--max-inlined-bytecode-size-cumulative=100";

let isTuned = false;

export function tuneCompilerFor(bytes: number): void {
  if (isTuned || bytes < LARGE_BYTES) return;
  isTuned = true;
  (createRequire(import.meta.url)("node:v8") as typeof V8).setFlagsFromString(FLAGS);
}
