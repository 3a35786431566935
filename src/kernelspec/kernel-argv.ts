import { fileURLToPath } from "node:url";

/** The command that starts kindlab's kernel, with Jupyter's placeholder for the connection file. */
export function kernelArgv(): string[] {
  return [process.execPath, fileURLToPath(new URL("../kernel/main.js", import.meta.url)), "{connection_file}"];
}
