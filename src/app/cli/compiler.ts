/** Fits V8's compiler and collector to a large run. Only the command does so, since the setting holds for the process. */
import { createRequire } from "node:module";
import type * as V8 from "node:v8";
import { runInNewContext } from "node:vm";
import { compilerFlagsFor, type Engine } from "./compiler-flags.js";

/** A changed flag makes Node compile its own modules afresh, which a small run would notice. */
const LARGE_BYTES = 100_000;
const HEAP_FLAGS = [
  "--no-parallel-scavenge",
  // V8 judges by one large file whether tokens last, and then puts all of them where they are slow to be freed.
  "--no-allocation-site-pretenuring",
  "--semi-space-growth-factor=16",
  // For the threads that start later. Their heaps only fill at first, so an early collection frees nothing.
  "--initial-old-space-size=150",
];

/**
 * A heap may grow to four times its live size between two collections. From each of these amounts of memory on, it
 * grows by only so many percent.
 */
const GROWTH = [
  { from: 750_000_000, percent: 5 },
  { from: 550_000_000, percent: 15 },
  { from: 300_000_000, percent: 50 },
] as const;
/** So much input may be one file, which fills hundreds of megabytes before there is any progress to tell of. */
const VAST_BYTES = 15_000_000;
const LOOK_EVERY_MS = 50;

let isTuned = false;
let growth = Infinity;
let nextLook = 0;

function setFlags(flags: string): void {
  (createRequire(import.meta.url)("node:v8") as typeof V8).setFlagsFromString(flags);
}

function thisEngine(): Engine {
  const built: Record<string, unknown> = process.config.variables;
  return { version: process.versions.v8, hasMaglev: built.v8_enable_maglev === 1 };
}

/** For the engine, which knows when a target's trees are done with. Threads that start later have it too. */
function exposeCollector(): void {
  // To compact a heap, V8 takes fresh pages just when it is fullest.
  setFlags("--expose-gc --no-compact");
  globalThis.gc ??= runInNewContext("gc") as typeof gc;
}

/** To be called again and again as the run goes on. */
export function tuneCompilerFor(bytes: number): void {
  // Asking the system for the memory in use takes long, so it is not done for every file.
  if (bytes < LARGE_BYTES || Date.now() < nextLook) return;
  nextLook = Date.now() + LOOK_EVERY_MS;
  if (!isTuned) setFlags([...compilerFlagsFor(thisEngine(), bytes), ...HEAP_FLAGS].join(" "));
  if (!isTuned && bytes >= VAST_BYTES) exposeCollector();
  isTuned = true;
  const memory = Math.max(process.memoryUsage.rss(), bytes >= VAST_BYTES ? GROWTH[2].from : 0);
  const percent = GROWTH.find(({ from }) => memory >= from)?.percent ?? Infinity;
  if (percent < growth) setFlags(`--heap-growing-percent=${(growth = percent)}`);
}
