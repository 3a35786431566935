import type { Host } from "./host.js";
import { nodeHost } from "./node/node-host.js";

/** The place where the library runs. This is the one file that a build for another place replaces. */
export const host: Host = nodeHost;
