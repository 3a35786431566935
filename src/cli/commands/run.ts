import { keepBackup } from "../../../kernel-lib/io/files/keep-backup.js";
import { writeAtomically } from "../../../kernel-lib/io/files/write-atomically.js";
import { errorText } from "../../../kernel-lib/runtime/error-text.js";
import { notebookFindings } from "../../notebook/notebook-findings.js";
import { readNotebook } from "../../notebook/read-notebook.js";
import { checkLanguage } from "../../run/choose-kernel.js";
import type { RunResult } from "../../run/run-result.js";
import { defineCommand } from "../command.js";
import { NotebookRunner } from "../notebook-runner.js";
import { PARAMETER_FLAG, parameterValues, withParameters } from "../parameters.js";
import { type PlannedFile, planOutputs } from "../plan-outputs.js";
import { printProblems } from "../print-problems.js";
import { RUN_FLAGS, runSettings } from "../run-settings.js";
import { UsageError } from "../usage-error.js";

export const command = defineCommand({
  usage: "run NOTEBOOK… [options]",
  description:
    "Runs each notebook in a fresh kernel, in the notebook's own folder. With no -o, prints the cells' text.\n" +
    "In the name of an output, {name} stands for the notebook's name.",
  flags: {
    parameter: PARAMETER_FLAG,
    output: {
      short: "o",
      value: "FILE",
      multiple: true,
      help: "Write the run as .html, .pdf, .docx, .md or .ipynb. Repeatable.",
    },
    "no-code": { help: "Leave the code out of the reports." },
    strict: { help: "Fail if a method check finds anything that its cell does not allow." },
    results: { value: "FILE", help: "Write each record(name, value) as JSON." },
    ...RUN_FLAGS,
    server: { value: "URL", help: "Run on a Jupyter server, with its token in JUPYTER_TOKEN." },
  },
  examples: [
    "kindlab run notebooks/retail-chain.ipynb -o report.html",
    "kindlab run sales.ipynb -p year=2012 --results results.json",
    'kindlab run a.ipynb b.ipynb -o "reports/{name}.html"',
  ],

  async run(paths, flags) {
    if (paths.length === 0) throw new UsageError("Name a notebook to run: kindlab run NOTEBOOK.ipynb");
    const parameters = parameterValues(flags.parameter);
    const settings = { ...runSettings(flags), printsOutput: flags.output.length === 0 };
    const files = planOutputs(paths, flags.output, flags.results);
    const originals = paths.map((path) => {
      const notebook = readNotebook(path);
      checkLanguage(notebook, settings.kernel, path);
      return notebook;
    });

    const runner = new NotebookRunner(settings);
    try {
      // The first kernel starts up while the compiler reads the parameters.
      const first = await runner.open(paths[0]);
      const notebooks = await withParameters(originals, paths, parameters);
      let succeeded = 0;
      for (const [index, path] of paths.entries()) {
        const running = runner.run(path, notebooks[index], index === 0 ? first : await runner.open(path));
        const written = await Promise.all(files[index].map((file) => write(file, running, path, flags["no-code"])));
        const { failure, notebook } = await running;
        await printProblems(
          await running,
          path,
          files[index].map((file) => file.path),
        );
        const findings = notebookFindings(notebook).filter(({ isAllowed }) => !isAllowed);
        if (!settings.printsOutput) {
          for (const { rule, message } of findings) console.error(`Finding (${rule}): ${message}`);
        }
        const isRefused = flags.strict && findings.length > 0;
        if (isRefused) {
          console.error(
            `kindlab: --strict fails on ${findings.map(({ rule }) => rule).join(", ")}. If that is on purpose, add to its cell: // kindlab: allow ${findings[0].rule}`,
          );
        }
        if (!failure && !isRefused && written.every(Boolean)) succeeded++;
        if (runner.isInterrupted) break;
      }
      if (paths.length > 1) console.error(`${succeeded} of ${paths.length} notebooks succeeded.`);
      return succeeded === paths.length ? 0 : 1;
    } finally {
      await runner.close();
    }
  },
});

/** Loads the exporter while the notebook runs. One file that cannot be written does not cost the others. */
async function write(
  file: PlannedFile,
  running: Promise<RunResult>,
  path: string,
  hidesCode: boolean,
): Promise<boolean> {
  try {
    const [exporter, result] = await Promise.all([file.load(), running]);
    if (file.holdsOtherWork) {
      console.error(`${file.path} was not written by a run, so it is kept as ${keepBackup(file.path)}.`);
    }
    for (const [name, content] of await exporter(result, { path, target: file.path, hidesCode })) {
      writeAtomically(name, content);
    }
    console.error(`Wrote ${file.path}${result.failure ? ", as far as it ran" : ""}`);
    return true;
  } catch (error) {
    console.error(`kindlab: ${errorText(error)}`);
    return false;
  }
}
