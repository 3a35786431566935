import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { installKernelspec } from "../../kernelspec/install-kernelspec.js";
import { KERNEL_NAME } from "../../kernelspec/kernelspec.js";
import { ADD_WIDGETS, drawsApps, findJupyterLab, privateJupyterLab, QUIET_LAB } from "../../setup/jupyter.js";
import { writableCache } from "../../setup/writable-cache.js";
import { defineCommand } from "../command.js";
import { RUN_FLAGS, runSettings } from "../run-settings.js";
import { UsageError, wholeNumber } from "../usage-error.js";

export const command = defineCommand({
  usage: "open [FOLDER or NOTEBOOK] [options]",
  description:
    "Starts JupyterLab with the kindlab kernel, on notebooks/ if there is such a folder, and otherwise here.\n" +
    "With no JupyterLab on the machine, it first installs one in a private Python environment.",
  flags: {
    port: { value: "N", help: "The port. Default: 8888, or the next that is free." },
    "no-browser": { help: "Only print the address." },
    private: { help: "Use the private JupyterLab even if you have your own." },
    data: RUN_FLAGS.data,
    threads: RUN_FLAGS.threads,
    remote: RUN_FLAGS.remote,
  },
  examples: ["kindlab open", "kindlab open notebooks/tour.ipynb"],

  async run([given, extra], flags) {
    if (extra !== undefined) throw new UsageError("open takes one folder or notebook.");
    const defaultFolder = existsSync("notebooks") ? "notebooks" : ".";
    const path = resolve(given ?? defaultFolder);
    if (!existsSync(path)) throw new UsageError(`There is no folder or notebook at ${given}.`);
    const port = wholeNumber("--port", flags.port, 0, 65_535);
    const { env } = runSettings({ ...flags, kernel: undefined, timeout: undefined });

    const own = flags.private ? undefined : findJupyterLab()?.program;
    if (own && !drawsApps(own)) console.error(`${ADD_WIDGETS}\nOr run: kindlab open --private`);
    const [program, ...args] = own ? [own] : await privateJupyterLab();

    // A kernelspec of its own is never out of date, and leaves the user's Jupyter as it was.
    const prefix = writableCache("kernelspec");
    installKernelspec({ prefix });
    let JUPYTER_PATH = join(prefix, "share", "jupyter");
    if (process.env.JUPYTER_PATH) JUPYTER_PATH += delimiter + process.env.JUPYTER_PATH;

    const isFolder = statSync(path).isDirectory();
    if (!isFolder) args.push(join(".", basename(path)));
    args.push("--ip=127.0.0.1", `--MappingKernelManager.default_kernel_name=${KERNEL_NAME}`, ...QUIET_LAB);
    if (port !== undefined) args.push(`--port=${port}`);
    if (flags["no-browser"]) args.push("--no-browser");
    if (process.getuid?.() === 0) args.push("--allow-root");
    const lab = spawn(program, args, {
      cwd: isFolder ? path : dirname(path),
      env: { ...process.env, ...env, JUPYTER_PATH },
      stdio: "inherit",
    });
    // A terminal sends Ctrl-C to JupyterLab too, which asks before it stops.
    process.on("SIGINT", () => {
      if (!process.stdin.isTTY) lab.kill();
    });
    process.on("SIGTERM", () => lab.kill());
    const [code] = await once(lab, "exit");
    return code ? 1 : 0;
  },
});
