import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../kernel-lib/runtime/cache-folder.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import {
  describeAgreement,
  disagreements,
  type Partitions,
  REPORTS,
  type Results,
  resultsAfterSplit,
} from "./agreement.js";
import { peakOf, printTable, spreadOf } from "./figures.js";
import { type Measurement, measure } from "./measure.js";
import { peerPython } from "./peer-python.js";
import { realDataFolder } from "./real-data.js";
import { inClone, KINDLAB, type Suite } from "./suite.js";
import { tenfoldData } from "./tenfold.js";

type Run = Measurement & { readonly results: Results };

/** One turn of each side. */
interface Round {
  /** No cell is yet known to pass the type checker. */
  readonly first: Run;
  readonly again: Run;
  readonly withoutChecks: Run;
  readonly pyspark: Run;
}

async function runNotebook(name: string, env: NodeJS.ProcessEnv = {}): Promise<Run> {
  const notebook = inClone(`notebooks/${name}.ipynb`);
  const resultsFile = scratchPath("results.json");
  const args = [KINDLAB, "run", notebook, "-o", scratchPath("report.html"), "--results", resultsFile];
  // The PySpark scripts have no step like the cells that use danfo.
  if (readFileSync(notebook, "utf8").includes("const danfo")) args.push("-p", "danfo=false");
  const measurement = await measure(process.execPath, args, { KINDLAB_DATA: realDataFolder(), ...env });
  return { ...measurement, results: JSON.parse(readFileSync(resultsFile, "utf8")) };
}

async function runScript(name: string, env: NodeJS.ProcessEnv = {}): Promise<Run> {
  const script = inClone(`bench/pyspark/${name.replace("-", "_")}.py`);
  const measurement = await measure(await peerPython(), [script], { KINDLAB_DATA: realDataFolder(), ...env });
  return { ...measurement, results: JSON.parse(measurement.stdout) };
}

async function runRound(name: string): Promise<Round> {
  rmSync(join(cacheFolder("code"), "passed-checks.jsonl"), { force: true });
  return {
    first: await runNotebook(name),
    again: await runNotebook(name),
    withoutChecks: await runNotebook(name, { KINDLAB_CHECKS_OFF: "all" }),
    pyspark: await runScript(name),
  };
}

function checkAgreement(name: string, round: Round, spark: Run, partitions: Partitions): void {
  for (const ours of [round.first, round.again, round.withoutChecks]) {
    const wrong = disagreements(name, ours.results, spark.results, partitions);
    if (wrong.length > 0) throw new Error(`${name} does not agree with Spark.\n${wrong.join("\n")}`);
  }
}

async function checkedRounds(name: string, runs: number): Promise<Round[]> {
  // The timed script has a partition for each core, and so splits the rows otherwise.
  const needsOnePartition = resultsAfterSplit(name).length > 0;
  const onOnePartition = needsOnePartition ? await runScript(name, { KINDLAB_THREADS: "1" }) : undefined;
  const rounds: Round[] = [];
  for (let run = 1; run <= runs; run++) {
    console.error(`${name}, run ${run} of ${runs}`);
    const round = await runRound(name);
    checkAgreement(name, round, round.pyspark, "several");
    if (onOnePartition) checkAgreement(name, round, onOnePartition, "one");
    rounds.push(round);
  }
  return rounds;
}

/** Each notebook from the command's start to its HTML report, beside a PySpark script that does its computing alone. */
export const reports: Suite = async ({ runs, isWanted }) => {
  const names = REPORTS.filter(isWanted);
  if (names.length === 0) return;
  const rows = [];
  for (const name of names) {
    const rounds = await checkedRounds(name, runs);
    rows.push({
      Report: name,
      "First run, s": spreadOf(rounds, ({ first }) => first.seconds, 1),
      "Again, s": spreadOf(rounds, ({ again }) => again.seconds, 1),
      "PySpark, s": spreadOf(rounds, ({ pyspark }) => pyspark.seconds, 1),
      "Times as fast, first": spreadOf(rounds, ({ first, pyspark }) => pyspark.seconds / first.seconds, 1),
      Again: spreadOf(rounds, ({ again, pyspark }) => pyspark.seconds / again.seconds, 1),
      "Checks add, %": spreadOf(rounds, (it) => 100 * (it.again.seconds / it.withoutChecks.seconds - 1), 0),
      "kindlab, MB": peakOf(rounds.flatMap(({ first, again }) => [first, again])),
      "PySpark, MB": peakOf(rounds.map(({ pyspark }) => pyspark)),
    });
  }
  printTable(rows);
  console.log(`${names.map(describeAgreement).join("\n")}\n`);
};

/** Each notebook on its real data, and on ten times as many rows. */
export const reportScaling: Suite = async ({ isWanted }) => {
  if (!isWanted("scaling")) return;
  const rows = [];
  for (const name of REPORTS) {
    // Once unmeasured, so that neither run pays for the type checker.
    await runNotebook(name);
    const usual = await runNotebook(name);
    const larger = await runNotebook(name, { KINDLAB_DATA: await tenfoldData() });
    rows.push({
      Report: name,
      "Real data, s": usual.seconds.toFixed(1),
      "10× the rows, s": larger.seconds.toFixed(1),
      "Times as long": (larger.seconds / usual.seconds).toFixed(1),
      "MB at 10×": peakOf([larger]),
    });
  }
  printTable(rows);
};
