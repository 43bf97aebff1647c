import type { Parameters } from "fast-check";

/** The same few inputs each time. `FUZZ=50 FUZZ_SEED=7` runs fifty times as many, and other ones. */
export function runs<Input>(count: number): Parameters<Input> {
  return { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: count * Number(process.env.FUZZ ?? 1) };
}
