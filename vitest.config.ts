import { defineConfig } from "vitest/config";

// The limits only end a hang. A busy machine must not reach them.
export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
