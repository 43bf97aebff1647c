import { run } from "./run.js";

void run(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
  // All is written by now, but to a Windows console. Left to itself, Node would first take the heap apart.
  if (process.platform !== "win32") process.exit();
});
