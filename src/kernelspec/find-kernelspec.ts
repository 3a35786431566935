import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { dataDirs } from "./data-dirs.js";
import type { Kernelspec } from "./kernelspec.js";

export interface InstalledKernelspec extends Kernelspec {
  name: string;
  /** What `{resource_dir}` stands for in `argv`. */
  folder: string;
}

/** The kernelspec that Jupyter would start under this name. Throws, naming those installed, if there is none. */
export function findKernelspec(name: string): InstalledKernelspec {
  const installed = installedFolders();
  const folder = installed.get(name.toLowerCase());
  if (folder) return { ...readKernelspec(join(folder, "kernel.json")), name: name.toLowerCase(), folder };
  const others = installed.size ? `Installed: ${[...installed.keys()].sort().join(", ")}.` : "None is installed.";
  const detail = `There is no kernel named "${name}". ${others}\nLooked in: ${dataDirs().join(", ")}`;
  throw new KindlabError("KERNEL_NOT_FOUND", detail);
}

function installedFolders(): Map<string, string> {
  const folders = new Map<string, string>();
  for (const dataDir of dataDirs().reverse()) {
    for (const name of namesIn(join(dataDir, "kernels"))) {
      const folder = join(dataDir, "kernels", name);
      if (existsSync(join(folder, "kernel.json"))) folders.set(name.toLowerCase(), folder);
    }
  }
  return folders;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // Most of the searched folders do not exist.
    return [];
  }
}

function readKernelspec(path: string): Kernelspec {
  const refuse = (reason: string): KindlabError =>
    new KindlabError("INVALID_KERNELSPEC", `Cannot use ${path}: ${reason}. Install that kernel again.`);
  let spec: Kernelspec | null;
  try {
    spec = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    throw refuse((error as Error).message);
  }
  if (!Array.isArray(spec?.argv) || spec.argv.length === 0 || spec.argv.some((word) => typeof word !== "string")) {
    throw refuse("its argv is not a command");
  }
  return spec;
}
