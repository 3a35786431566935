import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { unsupported } from "../../core/errors/kindlab-error.js";
import { currentHost } from "./host.js";

/**
 * Asks the user for a line of text, under the cell or at the terminal. A password is not shown or saved.
 *
 * @example
 * const year = Number(await input("Which year? "));
 * const token = await input("Token: ", { password: true });
 */
export async function input(prompt = "", { password = false }: { password?: boolean } = {}): Promise<string> {
  const host = currentHost();
  if (host.input) return host.input(String(prompt), password);
  if (host.isNotebook)
    throw unsupported("Asking for input in this kernel", "Use the kindlab kernel, or set a variable instead.");

  process.stdout.write(prompt);
  const output = password ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stdout;
  const lines = createInterface({ input: process.stdin, output, terminal: password && process.stdin.isTTY });
  for await (const line of lines) return line;
  throw unsupported("Asking for input with nothing left on the standard input");
}
