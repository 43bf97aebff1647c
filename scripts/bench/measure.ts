/** Runs commands, and keeps the best of each one's times. */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

const CLI = resolve("dist/bin/xctest-migrate.cjs");
const USAGE_HOOK = resolve("scripts/bench/usage.cjs");

/** These two make Node itself start more slowly, which would flatter the ratios. */
const ENVIRONMENT = { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };

export type Command = readonly [program: string, ...args: string[]];

export interface Measurement {
  readonly seconds: number;
  /** Known only for a command made by `watched`. */
  readonly usage: { readonly cpuSeconds: number; readonly peakMegabytes: number } | undefined;
}

export function dryRun(path: string): Command {
  return [process.execPath, CLI, "--dry-run", path];
}

export function check(path: string): Command {
  return [process.execPath, CLI, "--check", path];
}

/** Makes a command of Node's report what it used. */
export function watched([node, ...args]: Command): Command {
  return [node, "--require", USAGE_HOOK, ...args];
}

function runOnce([program, ...args]: Command): Measurement {
  const start = performance.now();
  const { status, error, output } = spawnSync(program, args, {
    env: ENVIRONMENT,
    stdio: ["ignore", "ignore", "ignore", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  // A check that finds something ends with 1.
  if (status !== 0 && !(status === 1 && args.includes("--check")))
    throw new Error(`${program} ${args.join(" ")} failed: ${error?.message ?? `exit code ${status}`}`);
  const report = output[3]?.toString();
  return { seconds, usage: report ? (JSON.parse(report) as Measurement["usage"]) : undefined };
}

/** The commands take turns, so that a busy spell of the machine slows them all alike. */
export function measure(commands: readonly Command[], runs: number): Measurement[] {
  let best = commands.map(runOnce);
  for (let run = 1; run < runs; run++) {
    best = commands.map(runOnce).map((now, index) => {
      const earlier = best[index] ?? now;
      return earlier.seconds < now.seconds ? earlier : now;
    });
  }
  return best;
}
