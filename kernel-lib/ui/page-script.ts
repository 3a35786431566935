import { browserScript } from "../extensions/explore/browser-script.js";

/** The page's script, which JupyterLab and `kindlab serve` both load. */
export function pageScript(): string {
  return browserScript(new URL("browser/page.js", import.meta.url));
}
