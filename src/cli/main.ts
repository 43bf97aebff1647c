import { run } from "./run.js";

void run(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});
