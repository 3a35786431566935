import { createRequire } from "node:module";
import type TypeScript from "typescript";

/** Loaded by `require`, since `import` first scans the compiler's nine megabytes for named exports. */
export const ts: typeof TypeScript = createRequire(import.meta.url)("typescript");
