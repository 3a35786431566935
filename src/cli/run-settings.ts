import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { parseAddress } from "../../kernel-lib/engines/connect/address.js";
import { isWebAddress } from "../../kernel-lib/io/files/download.js";
import { chooseKernel } from "../run/choose-kernel.js";
import type { Flags, FlagValues } from "./command.js";
import type { RunSettings } from "./notebook-runner.js";
import { UsageError, wholeNumber } from "./usage-error.js";

/** The flags that say how notebooks run, shared by `kindlab run` and `npm start`. */
export const RUN_FLAGS = {
  data: { value: "DIR", help: "Where dataset() looks first. Default: KINDLAB_DATA." },
  remote: { value: "URL", help: "Run on a Spark cluster, such as sc://host:15002. Default: SPARK_REMOTE." },
  threads: { value: "N", help: "Threads for queries and training. Default: every core." },
  timeout: { value: "SECONDS", help: "Stop a notebook that takes longer than this." },
  kernel: { value: "NAME", help: "Run in an installed Jupyter kernel, such as tslab." },
} as const satisfies Flags;

export function runSettings({
  data,
  remote,
  threads,
  timeout,
  kernel,
  server,
}: FlagValues<typeof RUN_FLAGS> & { server?: string }): RunSettings {
  const env: Record<string, string> = {};
  if (server && !isWebAddress(server)) throw new UsageError("--server needs an address such as http://127.0.0.1:8888.");
  if (data && !server && !(existsSync(data) && statSync(data).isDirectory())) {
    const fault = existsSync(data) ? "is a file" : "does not exist";
    throw new UsageError(`--data needs a folder, and ${data} ${fault}.`);
  }
  // The kernel works in the notebook's folder, where a relative path would mean something else.
  const folder = data ?? process.env.KINDLAB_DATA;
  if (server && data) env.KINDLAB_DATA = data;
  else if (folder && !server) env.KINDLAB_DATA = resolve(folder);

  if (remote !== undefined) {
    try {
      parseAddress(remote);
    } catch (error) {
      throw new UsageError((error as KindlabError).detail);
    }
    env.SPARK_REMOTE = remote;
  }
  if (threads) env.KINDLAB_THREADS = String(wholeNumber("--threads", threads, 1, 1024));
  if (timeout && !(Number(timeout) > 0)) {
    throw new UsageError(`--timeout needs a number of seconds above 0, and was given "${timeout}".`);
  }
  return {
    kernel: server && kernel ? { ...chooseKernel(), name: kernel, display_name: kernel } : chooseKernel(kernel),
    server,
    env,
    timeout: timeout ? Number(timeout) : undefined,
  };
}
