import type { Cell } from "./notebook.js";

const OPTION = /^\s*(?:\/\/|--) ?\| ?(.*)$/;
const FIRST_OPTION = /^\s*(?:\/\/|--)(?:\|| \| ?[a-z][\w.-]*:)/;
const COMMENT_OR_MAGIC = /^\s*(?:\/\/|--|%%|$)/;

export interface OptionComments {
  /** What the `//|` comments say. */
  readonly yaml: string;
  /** The source without them. */
  readonly code: string;
}

/** Takes Quarto's `//|` comments from the top of a cell, where other comments and a magic may be among them. */
export function splitOptionComments(source: string): OptionComments {
  const options: string[] = [];
  const code: string[] = [];
  let isAtTop = true;
  for (const line of source.split(/\r?\n/)) {
    isAtTop &&= COMMENT_OR_MAGIC.test(line);
    const isOption = isAtTop && (options.length > 0 ? OPTION : FIRST_OPTION).test(line);
    if (isOption) options.push(line.replace(OPTION, "$1"));
    else code.push(line);
  }
  return { yaml: options.join("\n"), code: code.join("\n") };
}

/** Whether the cell has an option such as `eval: false`. A run asks this without loading a YAML parser. */
export function hasOption(cell: Cell, name: "eval" | "error", value: boolean): boolean {
  const words = value ? "true|yes" : "false|no";
  return new RegExp(`^\\s*${name}: +["']?(${words})\\b`, "im").test(splitOptionComments(cell.source).yaml);
}
