import { host } from "../host/index.js";

/** A folder for what kindlab can fetch or make again: under KINDLAB_CACHE, or the system's usual place. */
export function cacheFolder(name: string): string {
  const chosen = host.process.variable("KINDLAB_CACHE");
  if (chosen) return host.paths.resolve(chosen, name);
  return host.paths.join(host.paths.cacheFolder(), "kindlab", name);
}
