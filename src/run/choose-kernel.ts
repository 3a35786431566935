import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { findKernelspec } from "../kernelspec/find-kernelspec.js";
import { kernelArgv } from "../kernelspec/kernel-argv.js";
import { KERNEL_NAME, type Kernelspec } from "../kernelspec/kernelspec.js";
import type { Notebook } from "../notebook/notebook.js";

export interface KernelChoice extends Kernelspec {
  name: string;
}

/** The installed kernel of this name, or kindlab's own, which needs no kernelspec. */
export function chooseKernel(name: string = KERNEL_NAME): KernelChoice {
  if (name === KERNEL_NAME) {
    return { name, argv: kernelArgv(), display_name: `TypeScript (${name})`, language: "typescript" };
  }
  const { folder, argv, ...spec } = findKernelspec(name);
  return { ...spec, argv: argv.map((word) => word.replaceAll("{resource_dir}", () => folder)) };
}

/** Refuses a notebook in another language, whose first cell would only fail with a puzzling syntax error. */
export function checkLanguage({ metadata }: Notebook, kernel: KernelChoice, path: string): void {
  const { kernelspec, language_info } = metadata;
  const language =
    kernelspec?.language ?? language_info?.name ?? (/^python/.test(kernelspec?.name ?? "") ? "python" : "");
  if (kernel.name !== KERNEL_NAME || /^(typescript|javascript|)$/i.test(language)) return;
  throw new KindlabError(
    "INVALID_NOTEBOOK",
    `${path} is a ${String(language).replace(/^./, (first) => first.toUpperCase())} notebook, and kindlab runs TypeScript.\n` +
      `If its cells are TypeScript, choose the kindlab kernel in JupyterLab and save it. Otherwise name its kernel with --kernel.`,
  );
}
