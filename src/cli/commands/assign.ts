import { basename, join } from "node:path";
import { writeAtomically } from "../../../kernel-lib/files/write-atomically.js";
import { toIpynb } from "../../export/to-ipynb.js";
import { copyLabFiles, secretsOf } from "../../labs/lab-files.js";
import { readMaster } from "../../labs/nbgrader.js";
import { studentCopy } from "../../labs/student-copy.js";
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
    if (paths.length !== 1 || !output)
      throw new UsageError("Name one master and a folder: kindlab assign MASTER.ipynb -o DIR");
    const [path, target] = [paths[0], join(output, basename(paths[0]))];
    const master = readMaster(path);
    const copy = studentCopy(master);
    if (identity(target) === identity(path))
      throw new UsageError(`${target} is the master itself. Name another folder.`);
    writeAtomically(target, toIpynb(copy));
    await copyLabFiles(path, copy, output, { isSecret: secretsOf(master) });
    console.error(`Wrote ${target}`);
  },
});
