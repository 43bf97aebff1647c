/** Shares jobs out among threads. No job depends on another, so any number of threads gives the same outcomes. */
import { availableParallelism } from "node:os";
import type { GroupOutcome } from "../engine.js";
import { groupBy } from "../model/multimap.js";
import { boardOf, shareDone, workOn, type Result } from "./board.js";
import type { Job } from "./job.js";

/** Each thread compiles our code for itself, which less work than this does not repay. */
const BYTES_PER_THREAD = 3_000_000;
/** Each thread has a heap of its own. */
const MOST_THREADS = 4;

function bytesOf(jobs: readonly Job[]): number {
  return jobs.reduce((sum, { bytes }) => sum + bytes, 0);
}

function threadsFor(jobs: readonly Job[]): number {
  const useful = Math.floor(bytesOf(jobs) / BYTES_PER_THREAD);
  return useful > 1 ? Math.min(useful, MOST_THREADS, availableParallelism()) : 1;
}

/**
 * For each thread, the order in which it tries the jobs. Large ones come first, so that the threads end together.
 * Each thread starts at a place of its own, so that few of them read the same workspace's libraries.
 */
function ordersFor(jobs: readonly Job[], threads: number): number[][] {
  const sorted = [...groupBy(jobs, ({ setting }) => setting).entries()]
    .map(([, ofWorkspace]) => ofWorkspace.toSorted((a, b) => b.bytes - a.bytes))
    .sort((a, b) => bytesOf(b) - bytesOf(a))
    .flat();
  const indexes = new Map(jobs.map((job, index) => [job, index]));
  const order = sorted.map((job) => indexes.get(job) ?? 0);
  const share = bytesOf(jobs) / threads;
  return Array.from({ length: threads }, (_, thread) => {
    let start = 0;
    for (let before = 0; before < thread * share && start < sorted.length - 1; start++)
      before += sorted[start]?.bytes ?? 0;
    return [...order.slice(start), ...order.slice(0, start)];
  });
}

/** `onProgress` is told the share of the work that is done. */
export async function runJobs(
  jobs: readonly Job[],
  threads: number | undefined,
  onProgress: (share: number) => void,
): Promise<Map<Job, GroupOutcome>> {
  const board = boardOf(jobs);
  const outcomes = new Map<Job, GroupOutcome>();
  const keep = ({ index, outcome }: Result): void => void outcomes.set(jobs[index] as Job, outcome);
  const files = jobs.reduce((sum, job) => sum + job.files, 0);
  const step = (): void => onProgress(shareDone(board, Math.max(files, 1)));
  const [own = [], ...others] = ordersFor(jobs, Math.min(threads ?? threadsFor(jobs), jobs.length));
  const assignments = others.map((order) => ({ board, order }));
  const workers =
    others.length > 0 ? new (await import("./workers.js")).Workers(assignments, keep) : undefined;
  try {
    for (const result of workOn(board, own, step)) keep(result);
    for (; workers && outcomes.size < jobs.length; step()) await workers.step();
  } finally {
    workers?.stop();
  }
  return outcomes;
}
