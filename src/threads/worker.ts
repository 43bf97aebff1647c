/** What each thread but the main one runs. */
import { parentPort, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { doNextJob, nextBoard, type Board } from "./board.js";
import { JobRunner } from "./job.js";

const port = parentPort as MessagePort;
const runner = new JobRunner();

port.on("message", (first: Board) => {
  const boards = [first];
  for (let board: Board | undefined; ;) {
    for (let more; (more = receiveMessageOnPort(port));) boards.push(more.message as Board);
    board = nextBoard(boards, board);
    if (!board) return;
    const result = doNextJob(board, runner);
    if (result) port.postMessage(result);
  }
});
