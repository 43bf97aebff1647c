/** What the command adds to a verification: its progress, and what Ctrl-C does. */
import type { VerifyOptions } from "../verify/index.js";
import type { Channel } from "./channel.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const CLEAR_LINE = "\r\u001b[K";

/** A terminal gets one line that changes. A log gets a line for each step. */
function progressOn(errors: Channel, isLive: boolean): VerifyOptions["onProgress"] {
  return (step, detail) => {
    if (isLive) errors.write(`${CLEAR_LINE}${step} ${detail ?? ""}`);
    else if (detail === undefined) errors.write(`${step}\n`);
  };
}

/** On a signal, `work` gets to put the files back. Then the signal ends the process, as a shell expects. */
export async function verifying<Result>(
  options: VerifyOptions,
  errors: Channel,
  work: (options: VerifyOptions) => Promise<Result>,
): Promise<Result> {
  const isLive = errors.isTerminal && process.env.TERM !== "dumb";
  const controller = new AbortController();
  const abort = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of SIGNALS) process.on(signal, abort);
  try {
    return await work({ ...options, signal: controller.signal, onProgress: progressOn(errors, isLive) });
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort);
    if (isLive) errors.write(CLEAR_LINE);
    if (controller.signal.aborted) {
      errors.write("Interrupted. No change that was not verified has been kept.\n");
      process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
    }
  }
}
