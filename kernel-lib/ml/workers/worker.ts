import { parentPort } from "node:worker_threads";
import { runJob } from "./jobs.js";

parentPort?.on("message", ({ name, input }) => parentPort?.postMessage(runJob(name, input)));
