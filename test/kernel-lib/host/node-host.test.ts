import { describe } from "vitest";
import { nodeHost } from "#dist/kernel-lib/host/node/node-host.js";
import { hostContract } from "./contract/host.ts";

describe("Node's host", () => hostContract(nodeHost, { threadModule: new URL("node-thread.mjs", import.meta.url) }));
