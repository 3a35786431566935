import { existsSync, readdirSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { writeAtomically } from "../../kernel-lib/io/files/write-atomically.js";
import { errorText } from "../../kernel-lib/runtime/error-text.js";
import { type IndexEntry, indexPage } from "../export/index-page.js";
import { notebookWarnings } from "../notebook/notebook-warnings.js";
import { readNotebook } from "../notebook/read-notebook.js";
import { checkLanguage, type KernelChoice } from "../run/choose-kernel.js";
import { failureText, NotebookRunner } from "./notebook-runner.js";
import { parseFlags } from "./parse-flags.js";
import { problemText } from "./print-problems.js";
import { runProgram } from "./run-program.js";
import { RUN_FLAGS, runSettings } from "./run-settings.js";
import { UsageError } from "./usage-error.js";

const NOTEBOOKS = "notebooks";
const REPORTS = "reports";

/** `npm start`: makes a report of each notebook in notebooks/, and a page that lists them. */
async function start(args: string[]): Promise<number> {
  const { positionals, values } = parseFlags(args, RUN_FLAGS);
  if (positionals.length > 0) {
    throw new UsageError("`npm start` runs every notebook. Its options follow two dashes: npm start -- --data DIR");
  }
  const settings = runSettings(values);
  const names = existsSync(NOTEBOOKS) ? readdirSync(NOTEBOOKS).filter((name) => /^[^.].*\.ipynb$/.test(name)) : [];
  if (names.length === 0) throw new KindlabError("PATH_NOT_FOUND", `There are no notebooks in ${resolve(NOTEBOOKS)}.`);

  const runner = new NotebookRunner(settings);
  const entries: IndexEntry[] = [];
  for (const name of names.sort()) {
    if (!runner.isInterrupted) entries.push(await report(join(NOTEBOOKS, name), runner, settings.kernel));
  }
  await runner.close();

  const index = join(REPORTS, "index.html");
  writeAtomically(index, indexPage(entries));
  console.log(`\nThe reports are in ${resolve(REPORTS)}`);
  for (const { title, file, failure, usesStandIn } of entries) {
    let line = `  ${file ?? title}`;
    if (failure) line += " (failed)";
    if (usesStandIn) line += " (stand-in data)";
    console.log(line);
  }
  console.log(`Open ${pathToFileURL(index)}`);
  return runner.isInterrupted || entries.some((entry) => entry.failure) ? 1 : 0;
}

async function report(path: string, runner: NotebookRunner, kernel: KernelChoice): Promise<IndexEntry> {
  const { name, base } = parse(path);
  const file = name === "index" ? "index-report.html" : `${name}.html`;
  try {
    const notebook = readNotebook(path);
    checkLanguage(notebook, kernel, path);
    const running = runner.run(path, notebook, await runner.launch(path));
    const [{ toReport }, result] = await Promise.all([import("../export/to-html.js"), running]);
    const { title, summary, html, problems } = toReport(result, { path });
    for (const problem of problems) console.error(problemText(path, problem));
    writeAtomically(join(REPORTS, file), html);
    const usesStandIn = notebookWarnings(result.notebook).some((warning) => /stand-in/i.test(warning));
    return {
      title,
      summary,
      file,
      usesStandIn,
      seconds: result.seconds,
      failure: result.failure && failureText(base, result.failure),
    };
  } catch (error) {
    console.error(`kindlab: ${errorText(error)}`);
    return { title: base, summary: "", failure: errorText(error) };
  }
}

await runProgram(() => start(process.argv.slice(2)));
