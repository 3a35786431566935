import { nodeHost } from "#dist/kernel-lib/host/node/node-host.js";

nodeHost.threads.serve((numbers) => numbers.map((number) => number * 2));
