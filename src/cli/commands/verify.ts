import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { KindlabError } from "../../../kernel-lib/core/errors/kindlab-error.js";
import type { Input } from "../../../kernel-lib/runtime/display/provenance.js";
import type { CodeCell, Notebook } from "../../notebook/notebook.js";
import { codeCells, hasTag } from "../../notebook/notebook.js";
import { readNotebook } from "../../notebook/read-notebook.js";
import { PRESENTATION, runRecordOf } from "../../notebook/run-record.js";
import { shorten } from "../../notebook/shorten.js";
import { checkLanguage } from "../../run/choose-kernel.js";
import { firstDifference } from "../../verify/compare-outputs.js";
import type { Strictness } from "../../verify/output-lines.js";
import { defineCommand } from "../command.js";
import { NotebookRunner } from "../notebook-runner.js";
import { RUN_FLAGS, runSettings } from "../run-settings.js";
import { UsageError } from "../usage-error.js";

const WIDTH = 160;
const VERDICTS: Record<Strictness, string> = {
  presentation: "its outputs are the same again.",
  values:
    "its values are the same again. This version of `kindlab run` did not make it, so their look was not compared.",
};

export const command = defineCommand({
  usage: "verify EXECUTED.ipynb [options]",
  description:
    "Runs an executed notebook again, and says whether its outputs hold. Numbers may differ by one part in a billion,\n" +
    "and a cell that is tagged `varies` in any way.",
  flags: {
    folder: { value: "DIR", help: "Where to run it. Default: where it ran before, or else its own folder." },
    ...RUN_FLAGS,
  },
  examples: ["kindlab run sales.ipynb -o executed.ipynb && kindlab verify executed.ipynb --threads 1"],

  async run(paths, flags) {
    if (paths.length !== 1) throw new UsageError("Name one executed notebook: kindlab verify EXECUTED.ipynb");
    const [path] = paths;
    const before = readNotebook(path);
    if (!codeCells(before).some((cell) => cell.execution_count !== null || cell.outputs.length > 0)) {
      throw new KindlabError(
        "INVALID_NOTEBOOK",
        `${path} has not been run, so there is nothing to verify.\nRun it first: kindlab run ${path} -o executed.ipynb`,
      );
    }
    const record = runRecordOf(before);
    const recorded = (folder: string | undefined): string | undefined => {
      if (folder === undefined) return undefined;
      const resolved = resolve(dirname(path), String(folder));
      return existsSync(resolved) ? resolved : undefined;
    };
    const settings = runSettings({
      ...flags,
      data: flags.data ?? (process.env.KINDLAB_DATA || recorded(record?.data)),
    });
    checkLanguage(before, settings.kernel, path);

    const strictness = record?.presentation === PRESENTATION ? "presentation" : "values";
    const toRun = strictness === "values" ? await showingSameResults(before) : before;
    const runner = new NotebookRunner(settings);
    const place = join(flags.folder ?? recorded(record?.folder) ?? dirname(path), basename(path));
    const { notebook: after, failure } = await runner
      .run(path, toRun, await runner.open(place))
      .finally(() => runner.close());
    const faults = changedCell(before, after, strictness);
    if (failure) faults.push("It did not run to its end.");
    const holds = faults.length === 0;
    const inputs = changedInputs(record?.inputs ?? [], runRecordOf(after)?.inputs ?? [], !holds);
    const verdict = holds ? `${path} holds: ${VERDICTS[strictness]}` : `${path} does not hold.`;
    console.log([verdict, ...faults, ...inputs].join("\n"));
    return holds ? 0 : 1;
  },
});

/** The notebook, with each assignment that showed its value made to show it again. */
async function showingSameResults(notebook: Notebook): Promise<Notebook> {
  const { showingAssignment } = await import("../../verify/show-assignment.js");
  const cells = notebook.cells.map((cell) => {
    const hadResult = cell.cell_type === "code" && cell.outputs.some((it) => it.output_type === "execute_result");
    return hadResult ? { ...cell, source: showingAssignment(cell.source) } : cell;
  });
  return { ...notebook, cells };
}

function changedCell(before: Notebook, after: Notebook, strictness: Strictness): string[] {
  let number = 0;
  for (const [i, cell] of before.cells.entries()) {
    if (!hasTag(cell, "injected-parameters")) number++;
    if (cell.cell_type !== "code") continue;
    const rerun = after.cells[i] as CodeCell;
    const difference = firstDifference(cell, rerun, strictness);
    if (!difference) continue;
    const { was = "nothing more", now = "nothing more" } = difference;
    const from = Math.max(0, [...was].findIndex((character, at) => character !== now[at]) - WIDTH / 2);
    const [first] = cell.source.trim().split("\n");
    return [
      `Cell ${number} differs: ${shorten(first, 80)}`,
      `  was: ${shorten(was.slice(from), WIDTH)}`,
      `  now: ${shorten(now.slice(from), WIDTH)}`,
    ];
  }
  return [];
}

function changedInputs(before: readonly Input[], after: readonly Input[], includesUnread: boolean): string[] {
  return before.flatMap(({ name, sha256, bytes }) => {
    if (after.some((it) => it.sha256 === sha256)) return [];
    const now = after.find((it) => it.name === name);
    if (now) {
      return [`The input ${name} has changed. It had ${bytes} bytes, and has ${now.bytes} with another checksum.`];
    }
    return includesUnread ? [`The input ${name} was not read this time.`] : [];
  });
}
