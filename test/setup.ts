import { setImmediate } from "node:timers/promises";
import { beforeEach } from "vitest";

// vitest fails a run whose worker has not read its messages for a minute, and most tests here never yield.
beforeEach(() => setImmediate());
