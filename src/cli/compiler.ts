/** Fits V8's compiler and collector to a large run. Only the command does so, since the setting holds for the process. */
import { createRequire } from "node:module";
import type * as V8 from "node:v8";

/** A changed flag makes Node compile its own modules afresh, which a small run would notice. */
const LARGE_BYTES = 100_000;
/** Our time is spread over thousands of small functions. Optimizing them eagerly takes longer than it saves. */
const FLAGS = [
  "--max-inlined-bytecode-size-cumulative=100",
  "--no-turbo-inline-array-builtins",
  "--no-parallel-scavenge",
  "--semi-space-growth-factor=16",
  // V8 complains of a flag that it does not know, and this one is Node 20's alone.
  ...(process.versions.v8.startsWith("11.3.") ? ["--interrupt-budget=400000"] : []),
].join(" ");

/** A heap may grow to four times its live size. Past this much memory, it is collected more often instead. */
const AMPLE_MEMORY = 500_000_000;
const THRIFT = "--heap-growing-percent=15";

const LOOK_EVERY_MS = 50;

let tuning: string | undefined;
let nextLook = 0;

/** Asking the system takes long, so it is not done for every file. */
function usesAmpleMemory(): boolean {
  if (Date.now() < nextLook) return false;
  nextLook = Date.now() + LOOK_EVERY_MS;
  return process.memoryUsage.rss() >= AMPLE_MEMORY;
}

/** To be called again and again as the run goes on. */
export function tuneCompilerFor(bytes: number): void {
  if (tuning === THRIFT || bytes < LARGE_BYTES) return;
  if (tuning !== undefined && !usesAmpleMemory()) return;
  tuning = tuning === undefined ? FLAGS : THRIFT;
  (createRequire(import.meta.url)("node:v8") as typeof V8).setFlagsFromString(tuning);
}
