/** The jobs of a run, with the memory through which threads share them out and count their progress. */
import type { GroupOutcome } from "../engine.js";
import { JobRunner, type Job } from "./job.js";

export interface Board {
  readonly jobs: readonly Job[];
  /** For each job, whether a thread has taken it. */
  readonly taken: Int32Array;
  /** One number: the files that are done, in hundredths. */
  readonly progress: Int32Array;
}

export interface Result {
  readonly index: number;
  readonly outcome: GroupOutcome;
}

function sharedNumbers(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(count * Int32Array.BYTES_PER_ELEMENT));
}

export function boardOf(jobs: readonly Job[]): Board {
  return { jobs, taken: sharedNumbers(jobs.length), progress: sharedNumbers(1) };
}

/** From 0 to 1. */
export function shareDone({ progress }: Board, files: number): number {
  return Atomics.load(progress, 0) / (100 * files);
}

/** Does each job of `order` that no other thread has taken. */
export function* workOn(board: Board, order: readonly number[], onStep?: () => void): Generator<Result> {
  const runner = new JobRunner();
  for (const index of order) {
    const job = board.jobs[index];
    if (!job || Atomics.exchange(board.taken, index, 1) === 1) continue;
    let counted = 0;
    const outcome = runner.run(job, (share) => {
      const now = Math.round(100 * job.files * share);
      Atomics.add(board.progress, 0, now - counted);
      counted = now;
      onStep?.();
    });
    yield { index, outcome };
  }
}
