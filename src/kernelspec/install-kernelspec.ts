import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { invalidArgument, KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { userDataDir } from "./data-dirs.js";
import { kernelArgv } from "./kernel-argv.js";
import { KERNEL_NAME, type Kernelspec } from "./kernelspec.js";

export interface InstallOptions {
  /** Installs under `PREFIX/share/jupyter`, as for a Python environment, instead of for the user. */
  prefix?: string;
  name?: string;
}

/** Writes the kernelspec where Jupyter finds it, and returns its folder. */
export function installKernelspec({ prefix, name = KERNEL_NAME }: InstallOptions = {}): string {
  if (!/^[a-z0-9][\w.-]*$/i.test(name)) {
    throw invalidArgument(`"${name}" cannot name a kernel. Use letters and digits, with ".", "_" or "-" between them.`);
  }
  const folder = resolve(prefix ? join(prefix, "share", "jupyter") : userDataDir(), "kernels", name.toLowerCase());
  const spec: Kernelspec = {
    argv: kernelArgv(),
    display_name: `TypeScript (${name})`,
    language: "typescript",
    interrupt_mode: "message",
  };
  try {
    mkdirSync(folder, { recursive: true });
    // A running Jupyter may read the file at any moment, so it appears whole.
    const draft = join(folder, `kernel.json.${process.pid}`);
    writeFileSync(draft, `${JSON.stringify(spec, null, 2)}\n`);
    renameSync(draft, join(folder, "kernel.json"));
  } catch (cause) {
    const detail = `Cannot write to ${folder} (${(cause as NodeJS.ErrnoException).code}). Choose a folder with --prefix.`;
    throw new KindlabError("CANNOT_INSTALL_KERNEL", detail, { cause });
  }
  return folder;
}
