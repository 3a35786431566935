import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(new URL("tfjs-surface.cjs", import.meta.url));

/** The names, chained ops, gradients and kernels of the tfjs that this name or path loads. */
export function tfjsSurface(nameOrPath: string): Record<string, string[]> {
  return JSON.parse(execFileSync(process.execPath, [SCRIPT, nameOrPath], { encoding: "utf8" }));
}
