import { join } from "node:path";
import { cacheFolder } from "../../kernel-lib/runtime/cache-folder.js";
import { runProgram } from "../cli/run-program.js";
import { UsageError } from "../cli/usage-error.js";
import { startHdfs } from "./hdfs.js";
import { startKafka } from "./kafka.js";
import { startSpark } from "./spark.js";

interface Running {
  readonly usage: string;
  stop(): Promise<void>;
}

/** Each on its usual port, so that nothing need be set. */
const SERVERS: Record<string, (folder: string) => Promise<Running>> = {
  async spark(folder) {
    const { url, stop } = await startSpark(folder, { port: 15002 });
    return { stop, usage: `npx kindlab run notebooks/superstore.ipynb --remote ${url}` };
  },
  async hdfs(folder) {
    const { url, stop } = await startHdfs(folder, { rpc: 8020, web: 9870 });
    return { stop, usage: `npx kindlab hdfs ls ${url}/` };
  },
  async kafka(folder) {
    const { servers, stop } = await startKafka(folder, 9092);
    return { stop, usage: `npx kindlab run notebooks/sample-sales.ipynb -p kafka=${servers}` };
  },
};

await runProgram(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SERVERS);
  if (!names.every((name) => Object.hasOwn(SERVERS, name))) {
    throw new UsageError("Usage: npm run cluster -- [spark] [hdfs] [kafka]");
  }
  // Spark's launcher and Hadoop's permissions need a Unix.
  if (process.platform === "win32") {
    throw new UsageError("These servers do not start on Windows. Use WSL, or Docker with src/cluster/compose.yaml.");
  }
  const running: Running[] = [];
  const stopAll = (): Promise<unknown> => Promise.all(running.splice(0).map((it) => it.stop()));
  // An exit also ends a server that is still starting.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopAll().then(() => process.exit(0)));
  try {
    for (const name of new Set(names)) {
      console.error(`Starting ${name}…`);
      running.push(await SERVERS[name](join(cacheFolder("cluster"), name)));
    }
  } catch (error) {
    await stopAll();
    throw error;
  }
  console.log(`Ready. In another terminal, try:\n\n${running.map((it) => `  ${it.usage}`).join("\n")}\n`);
  console.log(`Their data and logs are in ${cacheFolder("cluster")}. Press Ctrl+C to stop them.`);
});
