import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Writes files for a case, and returns their folder. Its name comes from their content, so an edit changes the case. */
export function folderOf(files) {
  const folder = `.cache/corpus/${createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 12)}`;
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
    writeFileSync(`${folder}/${name}`, content);
  }
  return folder;
}

export const fileOf = (...lines) => `${folderOf({ data: `${lines.join("\n")}\n` })}/data`;
