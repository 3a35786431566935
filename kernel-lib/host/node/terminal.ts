import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Terminal } from "../front-end.js";

const ERASE_LINE = "\r\u001b[2K";
const USUAL_COLUMNS = 80;

export const nodeTerminal: Terminal = {
  hasStatusLine: () => process.stderr.isTTY === true,
  showStatus(text) {
    // A line that reached the last column would wrap, and could not be erased.
    const width = (process.stderr.columns || USUAL_COLUMNS) - 1;
    process.stderr.write(ERASE_LINE + text.slice(0, width));
  },
  async readLine(prompt, password) {
    process.stdout.write(prompt);
    const output = password ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stdout;
    const lines = createInterface({ input: process.stdin, output, terminal: password && process.stdin.isTTY });
    for await (const line of lines) return line;
    return undefined;
  },
};
