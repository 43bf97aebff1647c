/** The threads that plan targets for the main one. */
import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { GroupOutcome } from "../engine.js";
import { boardOf, shareDone, type Board, type Crew, type Result, type Watcher } from "./board.js";
import type { Job } from "./job.js";

/** A board whose outcomes are awaited. */
interface Order {
  readonly board: Board;
  readonly watcher: Watcher;
  readonly outcomes: Map<number, GroupOutcome>;
  readonly resolve: (outcomes: GroupOutcome[]) => void;
  readonly reject: (error: unknown) => void;
}

/** The build bundles `worker.ts` into this file. */
const SCRIPT = new URL("../../bin/worker.cjs", import.meta.url);
const STEP_MS = 100;
/** As large as the main thread's, so that the same code is too deep for both. */
const STACK_MB = 1.2;
/** Node 20's own size. Node 24 would take four times as much for each thread, and be no faster for it. */
const YOUNG_MB = 48;

export class Workers implements Crew {
  private readonly workers: Worker[];
  private readonly orders = new Map<number, Order>();
  private readonly timer = setInterval(() => this.guarded(() => this.tellProgress()), STEP_MS);
  private boards = 0;
  private failure: { readonly error: unknown } | undefined;

  /** Run from source there is no bundle, and so no worker. */
  static start(count: number): Workers | undefined {
    return existsSync(SCRIPT) ? new Workers(count) : undefined;
  }

  private constructor(count: number) {
    this.workers = Array.from({ length: count }, () =>
      new Worker(SCRIPT, {
        execArgv: [],
        resourceLimits: { stackSizeMb: STACK_MB, maxYoungGenerationSizeMb: YOUNG_MB },
      })
        .on("message", (result: Result) => this.guarded(() => this.receive(result)))
        .on("error", (error) => this.fail(error)),
    );
  }

  run(jobs: readonly Job[], watcher: Watcher): Promise<GroupOutcome[]> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure.error;
      if (jobs.length === 0) return resolve([]);
      const board = boardOf(this.boards++, jobs);
      this.orders.set(board.id, { board, watcher, outcomes: new Map(), resolve, reject });
      for (const worker of this.workers) worker.postMessage(board);
    });
  }

  stop(): void {
    clearInterval(this.timer);
    for (const worker of this.workers) void worker.terminate();
  }

  private receive({ board, job, outcome }: Result): void {
    const order = this.orders.get(board);
    if (!order) return;
    const { outcomes, watcher } = order;
    outcomes.set(job, outcome);
    watcher.onOutcome(outcome);
    if (outcomes.size < order.board.jobs.length) return;
    this.orders.delete(board);
    order.resolve(order.board.jobs.map((_, index) => outcomes.get(index) as GroupOutcome));
  }

  private tellProgress(): void {
    for (const { board, watcher } of this.orders.values()) watcher.onProgress(shareDone(board));
  }

  /** What a watcher throws must reach the caller, and not end the process. */
  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    for (const { reject } of this.orders.values()) reject(error);
    this.orders.clear();
  }
}
