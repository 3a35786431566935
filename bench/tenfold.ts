import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CATALOGUE } from "../data/catalogue.js";
import { once } from "../kernel-lib/runtime/once.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { realDataFolder } from "./real-data.js";

// Each copy gets identifiers of its own, since the reports drop duplicates.
const FIRST_FIELD = /^\w+/gm;
const INVOICE_OR_CUSTOMER = /^\w+|\d+(?=,[^,\n]*$)/gm;

/** The real data, with the rows of each set's main file ten times over. */
export const tenfoldData: () => Promise<string> = once(async () => {
  const folder = scratchPath("tenfold");
  for (const { name, files } of CATALOGUE) {
    cpSync(join(realDataFolder(), name), join(folder, name), { recursive: true });
    const path = join(folder, name, files[0].name);
    // Latin-1 keeps every byte, whatever the file's own encoding.
    const text = readFileSync(path, "latin1");
    const start = text.indexOf("\n") + 1;
    const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
    const body = text.slice(start).trimEnd() + lineEnd;
    writeFileSync(path, text.slice(0, start), "latin1");
    const identifiers = name === "online-retail" ? INVOICE_OR_CUSTOMER : FIRST_FIELD;
    // Where files are joined, the first field is their key, and must stay.
    const isJoined = files.length > 1;
    for (let copy = 0; copy < 10; copy++) {
      const rows = isJoined ? body : body.replace(identifiers, (id) => id + copy);
      appendFileSync(path, rows, "latin1");
    }
  }
  return folder;
});
