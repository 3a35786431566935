// A step of the build. TypeScript leaves behind what it built from a source that has since been moved or deleted,
// which would then be packed, and could still be imported.
import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { join, relative } from "node:path";

const OUTPUT = "dist";
/** Copies of other packages, which the build makes from no source of ours. */
const PACKED = join(OUTPUT, "packed");
const SOURCE_ENDINGS = { ".d.ts": ".ts", ".js": ".ts", ".d.cts": ".cts", ".cjs": ".cts" };

/** @type {(path: string) => boolean} */
function isStale(path) {
  for (const [builtEnding, sourceEnding] of Object.entries(SOURCE_ENDINGS)) {
    if (!path.endsWith(builtEnding)) continue;
    const stem = relative(OUTPUT, path).slice(0, -builtEnding.length);
    return !existsSync(stem + sourceEnding);
  }
  return false;
}

/** @type {(folder: string) => void} */
function clean(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (path === PACKED) continue;
    if (entry.isDirectory()) clean(path);
    else if (isStale(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

// An installed package has no sources, so all of it would look stale.
if (existsSync("tsconfig.json")) clean(OUTPUT);
