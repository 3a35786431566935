import { unsupported } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { currentFrontEnd } from "./front-end.js";

/**
 * Asks the user for a line of text, under the cell or at the terminal. A password is not shown or saved.
 *
 * @example
 * const year = Number(await input("Which year? "));
 * const token = await input("Token: ", { password: true });
 */
export async function input(prompt = "", { password = false }: { password?: boolean } = {}): Promise<string> {
  const frontEnd = currentFrontEnd();
  if (frontEnd.input) return frontEnd.input(String(prompt), password);
  if (frontEnd.isNotebook || !host.terminal) {
    throw unsupported("Asking for input in this kernel", "Use the kindlab kernel, or set a variable instead.");
  }

  const line = await host.terminal.readLine(prompt, password);
  if (line === undefined) throw unsupported("Asking for input with nothing left on the standard input");
  return line;
}
