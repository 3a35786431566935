import type { CommandText } from "../../compiled-cell.js";

/** An escape, a quote, `{name}` or `${name}` with any fields and indexes, or `$name`. */
const TOKEN = /\\.|["']|\$?\{([a-z_]\w*)((?:\.[a-z_]\w*|\[\d+\])*)\}|\$([a-z_]\w*)/gis;

/** A shell command as the code of the notebook's values that it names, and the texts around them. */
export function splitCommand(
  command: string,
  isVariable: (name: string) => boolean,
): { texts: CommandText[]; values: string[] } {
  const texts: CommandText[] = [];
  const values: string[] = [];
  let quote = "";
  let copied = 0;
  for (const { 0: token, 1: braced, 2: fields = "", 3: bare, index } of command.matchAll(TOKEN)) {
    if (token === quote) quote = "";
    else if (!quote && /^["']$/.test(token)) quote = token;

    const name = braced ?? bare;
    if (!name || !isVariable(name)) continue;
    if (token.startsWith("$") && (quote === "'" || setsVariable(command, name))) continue;
    texts.push({ text: command.slice(copied, index), quote });
    values.push(name + fields);
    copied = index + token.length;
  }
  texts.push({ text: command.slice(copied), quote });
  return { texts, values };
}

/** In `for file in *; do wc $file; done`, the variable is the shell's own. */
function setsVariable(command: string, name: string): boolean {
  return new RegExp(`\\b(for|read( -r)?) +${name}\\b|(^|[;&|(]|\\b(export|do|then) ) *${name}=`).test(command);
}
