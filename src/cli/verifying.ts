/** What the command adds to a verification: its progress, and what Ctrl-C does. */
import { SIGNALS } from "../project/signals.js";
import { CLEAR_LINE } from "../report/progress.js";
import type { VerifyOptions } from "../verify/index.js";
import type { Channel } from "./channel.js";

/** A terminal gets one line that changes. A log gets a line for each step. */
function progressOn(errors: Channel): VerifyOptions["onProgress"] {
  return (step, detail) => {
    if (errors.isLive) errors.write(`${CLEAR_LINE}${step} ${detail ?? ""}`);
    else if (detail === undefined) errors.write(`${step}\n`);
  };
}

/** On a signal, `work` gets to put the files back. Then the signal ends the process, as a shell expects. */
export async function verifying<Result>(
  options: VerifyOptions,
  errors: Channel,
  work: (options: VerifyOptions) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const abort = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of SIGNALS) process.on(signal, abort);
  try {
    return await work({ ...options, signal: controller.signal, onProgress: progressOn(errors) });
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort);
    if (errors.isLive) errors.write(CLEAR_LINE);
    if (controller.signal.aborted) {
      errors.write("Interrupted. No change that was not verified has been kept.\n");
      process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
    }
  }
}
