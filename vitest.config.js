import { defineConfig } from "vitest/config";

// Tests run the built package, as users do: worker threads and the kernel need real JavaScript files.
const shared = {
  server: { deps: { external: [/\/dist\//] } },
  // A zone with an odd offset and summer time exposes any accidental use of local time.
  env: { TZ: "America/St_Johns" },
};

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...shared,
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/integration/**"],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          ...shared,
          name: "integration",
          include: ["test/integration/**/*.test.ts"],
          fileParallelism: false,
          testTimeout: 600_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
