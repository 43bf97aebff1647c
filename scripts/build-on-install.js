/** npm's `prepare`. It is plain JavaScript because a global install from git has no dev dependencies yet. */
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";

// Standard output belongs to npm: `npm pack` prints the tarball's name there.
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

if (!existsSync("node_modules/tsx")) {
  run("npm ci --include=dev --ignore-scripts --global=false --location=project --install-links=false");
}
run("npm run --silent --global=false --location=project build");
