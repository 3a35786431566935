// Replays Spark's SQL test files in a worker, in a scratch folder.
import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { sparkFiles } from "./files.js";
import { QUERY_DIFFERENCES } from "./query-differences.js";
import { VALUE_DIFFERENCES } from "./value-differences.js";

const SECONDS_FOR_A_STATEMENT = 60;

/** The reason for each documented difference, by `file#id`. */
export const DOCUMENTED = new Map(
  [...QUERY_DIFFERENCES, ...VALUE_DIFFERENCES].flatMap(({ reason, statements }) =>
    statements.map((key) => [key, reason]),
  ),
);

/** Each statement of the files whose names match, with its `key`, its `verdict`, and what kindlab gave as `ours`. */
export async function replay(pattern) {
  const { files, data } = await sparkFiles(pattern);
  const folder = mkdtempSync(join(tmpdir(), "kindlab-sql-files-"));
  const results = [];
  let worker;
  try {
    for (const file of files) {
      const stuck = {};
      for (;;) {
        worker ??= startWorker(folder, data);
        const { outcomes, accident } = await attempt(worker, file, stuck);
        if (!accident) {
          results.push(...outcomes.map((outcome, i) => resultOf(file, file.statements[i], outcome)));
          break;
        }
        worker.kill("SIGKILL");
        worker = undefined;
        if (stuck[outcomes.length]) throw new Error(`${file.name} cannot be replayed. ${accident}`);
        stuck[outcomes.length] = accident;
      }
    }
  } finally {
    worker?.disconnect();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
  return results;
}

function resultOf(file, statement, { verdict, ours }) {
  const key = `${file.name}#${statement.id}`;
  const isDocumented = verdict === "differs" && DOCUMENTED.has(key);
  return { ...statement, key, verdict: isDocumented ? "documented" : verdict, ours };
}

function startWorker(cwd, data) {
  // Spark's suite runs in this zone, and on no cluster.
  const env = { ...process.env, TZ: "America/Los_Angeles", SPARK_REMOTE: undefined };
  const worker = fork(fileURLToPath(new URL("worker.js", import.meta.url)), { cwd, env, execArgv: [] });
  worker.send({ data });
  return worker;
}

/** The outcomes of a file's statements, up to any accident. */
function attempt(worker, file, stuck) {
  return new Promise((resolve) => {
    const outcomes = [];
    const finish = (accident) => {
      clearTimeout(timer);
      worker.removeAllListeners("message").removeAllListeners("close");
      resolve({ outcomes, accident });
    };
    const timer = setTimeout(() => finish("It timed out."), SECONDS_FOR_A_STATEMENT * 1000);
    worker.on("close", (code, signal) => finish(`The process ended with ${signal ?? code}.`));
    worker.on("message", ({ outcome, isDone }) => {
      timer.refresh();
      if (isDone) finish();
      else outcomes.push(outcome);
    });
    worker.send({ file, stuck });
  });
}
