import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { peerPython } from "#dist/bench/peer-python.js";

/** Real Spark's answer to each traced case. */
export async function askSpark(traces) {
  const folder = await mkdtemp(join(tmpdir(), "kindlab-corpus-"));
  const cases = join(folder, "cases.json");
  const answers = join(folder, "answers.json");
  try {
    await writeFile(cases, JSON.stringify(traces));
    const script = fileURLToPath(new URL("replay.py", import.meta.url));
    await promisify(execFile)(await peerPython(), [script, cases, answers], {
      maxBuffer: 2 ** 30,
    });
    return JSON.parse(await readFile(answers, "utf8"));
  } finally {
    await rm(folder, { recursive: true });
  }
}
