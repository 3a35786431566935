import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { keepBackup } from "../../../kernel-lib/io/files/keep-backup.js";
import { writeAtomically } from "../../../kernel-lib/io/files/write-atomically.js";
import { toIpynb } from "../../export/to-ipynb.js";
import { copyLabFiles, secretsOf } from "../../labs/lab-files.js";
import { readMaster } from "../../labs/nbgrader.js";
import { isUntouchedCopy, studentCopy } from "../../labs/student-copy.js";
import { readNotebook } from "../../notebook/read-notebook.js";
import { defineCommand } from "../command.js";
import { identity } from "../plan-outputs.js";
import { UsageError } from "../usage-error.js";

export const command = defineCommand({
  usage: "assign MASTER -o DIR",
  description:
    "Writes the student's copy of a master notebook, with the files beside it that the copy names.\nSolutions become stubs, and hidden tests and all outputs are gone.",
  flags: { output: { short: "o", value: "DIR", help: "The folder to write it in." } },
  examples: ["kindlab assign notebooks/labs/five-mistakes.ipynb -o handout"],

  async run(paths, { output }) {
    if (paths.length !== 1 || !output) {
      throw new UsageError("Name one master and a folder: kindlab assign MASTER.ipynb -o DIR");
    }
    const path = paths[0];
    const target = join(output, basename(paths[0]));
    const master = readMaster(path);
    const copy = studentCopy(master);
    if (identity(target) === identity(path)) {
      throw new UsageError(`${target} is the master itself. Name another folder.`);
    }
    const content = toIpynb(copy);
    if (holdsWork(target, content)) {
      console.error(
        `${target} may have been worked in, so it is kept as ${keepBackup(target)}. Move that before you hand out the folder.`,
      );
    }
    writeAtomically(target, content);
    await copyLabFiles(path, copy, output, { isSecret: secretsOf(master) });
    console.error(`Wrote ${target}`);
  },
});

/** Whether replacing the file could lose a student's answers, or another master. */
function holdsWork(path: string, replacement: string): boolean {
  if (!existsSync(path) || readFileSync(path, "utf8") === replacement) return false;
  try {
    return !isUntouchedCopy(readNotebook(path));
  } catch {
    return true;
  }
}
