/** The threads that help the main one. */
import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { Board, Result } from "./board.js";

export interface Assignment {
  readonly board: Board;
  readonly order: readonly number[];
}

/** The build bundles `worker.ts` into this file. */
const SCRIPT = new URL("../../bin/worker.cjs", import.meta.url);
const STEP_MS = 100;

export class Workers {
  private readonly workers: Worker[];
  private failure: Error | undefined;
  private wake = (): void => undefined;

  /** Run from source there is no bundle, and so no worker. The main thread then takes every job. */
  constructor(assignments: readonly Assignment[], onResult: (result: Result) => void) {
    this.workers = (existsSync(SCRIPT) ? assignments : []).map((workerData) =>
      new Worker(SCRIPT, { workerData, execArgv: [] })
        .on("message", (result: Result) => {
          onResult(result);
          this.wake();
        })
        .on("error", (error) => {
          this.failure = error;
          this.wake();
        }),
    );
  }

  /** Waits for a result, or for a moment. Throws what a worker threw. */
  async step(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), STEP_MS)));
    clearTimeout(timer);
    if (this.failure) throw this.failure;
  }

  stop(): void {
    for (const worker of this.workers) void worker.terminate();
  }
}
