/** What each thread but the main one runs. */
import { parentPort, workerData } from "node:worker_threads";
import { workOn } from "./board.js";
import type { Assignment } from "./workers.js";

const { board, order } = workerData as Assignment;
for (const result of workOn(board, order)) parentPort?.postMessage(result);
