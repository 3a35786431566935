import { once } from "node:events";
import { delimiter, dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { newConnection } from "#dist/src/protocol/new-connection.js";
import { kindlab } from "./command-line.ts";
import { python } from "./components.ts";
import { folderWith } from "./notebooks.ts";

export const TOKEN = "a-token-for-tests";

/** Runs `kindlab open` on a folder until the test ends, and returns JupyterLab's address. */
export async function openLab(context, cwd, { args = [], env = {} } = {}) {
  const home = folderWith({
    "config/jupyter_lab_config.json": JSON.stringify({
      LabApp: { extension_manager: "readonly", expose_app_in_browser: true },
    }),
    "config/labconfig/page_config.json": JSON.stringify({
      disabledExtensions: { "@jupyterlab/apputils-extension:announcements": true },
    }),
  });
  const settings = {
    PATH: dirname(await python(context)) + delimiter + process.env.PATH,
    JUPYTER_TOKEN: TOKEN,
    JUPYTER_CONFIG_DIR: join(home, "config"),
    JUPYTER_DATA_DIR: join(home, "data"),
  };
  const running = kindlab(
    ["open", ".", "--no-browser", "--port", String((await newConnection()).shell_port), ...args],
    { cwd, env: { ...settings, ...env } },
  );
  onTestFinished(() => running.child.kill() && once(running.child, "close"));
  let log = "";
  const printed = new Promise((resolve) => {
    running.child.stderr.on("data", (chunk) => {
      log += chunk;
      const [, address] = /(http:\/\/127\.0\.0\.1:\d+)\/lab/.exec(log) ?? [];
      if (address && log.includes("Control-C")) resolve(address);
    });
  });
  const address = await Promise.race([printed, running.then(({ stderr }) => Promise.reject(new Error(stderr)))]);
  // It prints its address a moment before it listens.
  await vi.waitFor(() => fetch(`${address}/api`), { timeout: 60_000, interval: 100 });
  return address;
}
