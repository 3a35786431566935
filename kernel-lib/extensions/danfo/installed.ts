import { host } from "../../host/index.js";

export const PACKAGES: readonly string[] = ["danfojs-node", "danfojs"];

/**
 * Whether danfojs-node or danfojs is installed, so that `toDanfo` will work.
 *
 * @example
 * if (hasDanfo()) await display((await df.toDanfo()).describe());
 */
export function hasDanfo(): boolean {
  return PACKAGES.some(host.packages.find);
}
