import { KindlabError } from "../../../kernel-lib/core/errors/kindlab-error.js";
import { installKernelspec } from "../../kernelspec/install-kernelspec.js";
import { KERNEL_NAME } from "../../kernelspec/kernelspec.js";
import { defineCommand } from "../command.js";
import { UsageError } from "../usage-error.js";

export const command = defineCommand({
  usage: "install [options]",
  description:
    "Writes the kernelspec by which Jupyter finds kindlab, and a small extension for JupyterLab.\nIt needs no Python. Run it again after moving kindlab or Node.",
  flags: {
    prefix: { value: "DIR", help: "Install into a Python environment, instead of for the user." },
    name: { value: "NAME", help: `The kernel's name. Default: ${KERNEL_NAME}.` },
  },
  examples: ["kindlab install", "kindlab install --prefix .venv"],

  async run([extra], { prefix, name = KERNEL_NAME }) {
    if (extra !== undefined) throw new UsageError(`install takes only options, and was given "${extra}".`);
    try {
      console.log(`Installed the kernel in ${installKernelspec({ prefix, name })}`);
    } catch (error) {
      throw error instanceof KindlabError && error.condition === "INVALID_ARGUMENT"
        ? new UsageError(error.detail)
        : error;
    }
    console.log(`In JupyterLab, choose "TypeScript (${name})".`);
  },
});
