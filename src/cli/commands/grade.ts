import { availableParallelism } from "node:os";
import { join, parse } from "node:path";
import { KindlabError } from "../../../kernel-lib/core/errors/kindlab-error.js";
import { writeAtomically } from "../../../kernel-lib/io/files/write-atomically.js";
import { feedbackPage } from "../../labs/feedback-page.js";
import { earned, type Graded, gradeSubmission } from "../../labs/grade-submission.js";
import { updateGradebook } from "../../labs/gradebook.js";
import { readGradebook } from "../../labs/gradebook-file.js";
import { isTest, readMaster } from "../../labs/nbgrader.js";
import { findSubmissions } from "../../labs/submissions.js";
import { shorten } from "../../notebook/shorten.js";
import { defineCommand } from "../command.js";
import { RUN_FLAGS, runSettings } from "../run-settings.js";
import { UsageError, wholeNumber } from "../usage-error.js";

const DEFAULTS = { timeout: 60, memory: 2048 };

export const command = defineCommand({
  usage: "grade MASTER SUBMISSION… -o DIR",
  description:
    "Runs each submission with the master's tests, and writes gradebook.csv and a feedback page for each student.\n" +
    "Marks typed into an earlier gradebook there are kept.\n" +
    "A submission is a notebook, or a folder of them. This is not a sandbox: their code runs with your rights.",
  flags: {
    output: { short: "o", value: "DIR", help: "The folder to write in." },
    jobs: { value: "N", help: "How many to grade at once. Default: one for each core." },
    timeout: { value: "SECONDS", help: `The time limit for each cell. Default: ${DEFAULTS.timeout}.` },
    memory: { value: "MB", help: `The memory limit for each submission. Default: ${DEFAULTS.memory}.` },
    data: RUN_FLAGS.data,
  },
  examples: ["kindlab grade notebooks/labs/five-mistakes.ipynb submitted -o graded"],

  async run([path, ...given], { output, jobs, timeout, memory, data }) {
    if (given.length === 0 || !output) {
      throw new UsageError("Name a master, submissions and a folder: kindlab grade MASTER.ipynb SUBMISSION… -o DIR");
    }
    const workers = wholeNumber("--jobs", jobs, 1, 256) ?? availableParallelism();
    const settings = runSettings({
      data,
      timeout,
      threads: String(Math.ceil(availableParallelism() / workers)),
      remote: undefined,
      kernel: undefined,
    });
    const megabytes = wholeNumber("--memory", memory, 256, 2 ** 20) ?? DEFAULTS.memory;
    const lab = {
      path,
      master: readMaster(path),
      kernel: settings.kernel,
      env: settings.env,
      cellSeconds: settings.timeout ?? DEFAULTS.timeout,
      megabytes,
      private: [output, ...given],
    };
    if (!lab.master.cells.some(isTest)) {
      throw new KindlabError(
        "INVALID_LAB",
        `${path} has no test. Give a code cell the nbgrader metadata grade, grade_id and points.`,
      );
    }
    const submissions = findSubmissions(given, path);
    if (submissions.length === 0) {
      throw new KindlabError("PATH_NOT_FOUND", `There is no notebook in ${given.join(", ")}.`);
    }

    // A gradebook that cannot be updated is refused before the long work.
    const gradebook = join(output, "gradebook.csv");
    await readGradebook(gradebook);

    const all: Graded[] = [];
    const queue = submissions.entries();
    const work = async (): Promise<void> => {
      for (const [i, { student, path: file }] of queue) {
        all[i] = { student, grade: await gradeSubmission(file, lab) };
        console.error(`${shorten(student, 60)}: ${earned(all[i].grade)}`);
      }
    };
    await Promise.all(Array.from({ length: workers }, work));

    writeFeedback(all, join(output, "feedback"), parse(path).name);
    for (const remark of await updateGradebook(gradebook, all, lab.master)) console.error(remark);
    const pages = all.length === 1 ? "page" : "pages";
    console.error(`Wrote ${gradebook}, and ${all.length} feedback ${pages}.`);
  },
});

/** A page for each student, under a name that is safe and distinct on any file system. */
function writeFeedback(all: readonly Graded[], folder: string, labName: string): void {
  const taken = new Set<string>();
  for (const graded of all) {
    let name = graded.student.replace(/[^\p{L}\p{N} ._-]|^\./gu, "_");
    while (taken.has(name.toLowerCase())) name += "_";
    taken.add(name.toLowerCase());
    writeAtomically(join(folder, `${name}.html`), feedbackPage(graded, labName));
  }
}
