import { readFileSync } from "node:fs";

/** The page's script, which JupyterLab and `kindlab serve` both load. */
export function pageScript(): string {
  return readFileSync(new URL("browser/page.js", import.meta.url), "utf8");
}
