import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import type { Notebook } from "../notebook/notebook.js";
import type { Flag } from "./command.js";
import { UsageError } from "./usage-error.js";

export const PARAMETER_FLAG = {
  short: "p",
  value: "NAME=VALUE",
  multiple: true,
  help: "Set a variable of the cell tagged `parameters`. Repeatable.",
} as const satisfies Flag;

export function parameterValues(args: readonly string[]): Map<string, string> {
  return new Map(args.map(nameAndValue));
}

function nameAndValue(argument: string): [string, string] {
  const split = argument.indexOf("=");
  if (split < 1) throw new UsageError(`-p needs NAME=VALUE, with no spaces around the =, and was given "${argument}".`);
  return [argument.slice(0, split), argument.slice(split + 1)];
}

export async function withParameters(
  notebooks: Notebook[],
  paths: string[],
  values: Map<string, string>,
): Promise<Notebook[]> {
  if (values.size === 0) return notebooks;
  const { injectParameters } = await import("../run/parameters/inject-parameters.js");
  try {
    return notebooks.map((notebook, index) => injectParameters(notebook, values, paths[index]));
  } catch (error) {
    throw error instanceof KindlabError ? new UsageError(error.detail) : error;
  }
}
