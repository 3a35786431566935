import { host } from "../host/index.js";

/** The page's script, which JupyterLab and `kindlab serve` both load. */
export function pageScript(): string {
  return host.files.readText(host.paths.fromUrl(new URL("browser/page.js", import.meta.url)));
}
