import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../kernel-lib/runtime/cache-folder.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { beforeSplit, disagreements, REPORTS } from "./agreement.js";
import { peakOf } from "./duel.js";
import { type Measurement, measure, printTable, withSpread } from "./measure.js";
import { peerPython } from "./peer-python.js";
import { realDataFolder } from "./real-data.js";
import { inClone, KINDLAB, type Suite } from "./suite.js";
import { tenfoldData } from "./tenfold.js";

function runOf(name: string): string[] {
  const notebook = inClone(`notebooks/${name}.ipynb`);
  // The PySpark scripts have no step like the cells that use danfo.
  const parameters = readFileSync(notebook, "utf8").includes("const danfo") ? ["-p", "danfo=false"] : [];
  return [KINDLAB, "run", notebook, "-o", scratchPath("report.html"), ...parameters];
}

/** Each notebook on its real data, and on ten times as many rows. */
export const reportScaling: Suite = async ({ isWanted }) => {
  if (!isWanted("scaling")) return;
  const rows: string[][] = [];
  for (const name of REPORTS) {
    const on = (folder: string): Promise<Measurement> =>
      measure(process.execPath, runOf(name), { KINDLAB_DATA: folder });
    // Once unmeasured, so that neither run pays for the type checker.
    await on(realDataFolder());
    const usual = await on(realDataFolder());
    const larger = await on(await tenfoldData());
    const figures = [usual.seconds, larger.seconds, larger.seconds / usual.seconds].map((it) => it.toFixed(1));
    rows.push([name, ...figures, peakOf([larger])]);
  }
  printTable(["Report", "Real data, s", "10× the rows, s", "Times as long", "MB at 10×"], rows);
};

/** Each notebook from the command's start to its HTML report, beside a PySpark script that does its computing alone. */
export const reports: Suite = async ({ runs, isWanted }) => {
  const rows: string[][] = [];
  for (const name of REPORTS.filter(isWanted)) {
    const python = await peerPython();
    const env = { KINDLAB_DATA: realDataFolder() };
    const [first, ours, unchecked, theirs]: Measurement[][] = [[], [], [], []];
    for (let run = 1; run <= runs; run++) {
      console.error(`${name}, run ${run} of ${runs}`);
      const results = scratchPath("results.json");
      const args = [...runOf(name), "--results", results];
      // The first time, no cell is known to pass the type checker.
      rmSync(join(cacheFolder("code"), "passed-checks.jsonl"), { force: true });
      first.push(await measure(process.execPath, args, env));
      ours.push(await measure(process.execPath, args, env));
      unchecked.push(await measure(process.execPath, args, { ...env, KINDLAB_CHECKS_OFF: "all" }));
      theirs.push(await measure(python, [inClone(`bench/pyspark/${name.replace("-", "_")}.py`)], env));
      const wrong = disagreements(
        name,
        JSON.parse(readFileSync(results, "utf8")),
        beforeSplit(JSON.parse(theirs[run - 1].stdout)),
      );
      if (wrong.length > 0) throw new Error(`${name} does not agree with Spark.\n${wrong.join("\n")}`);
    }
    const times = [first, ours, theirs].map((side) => withSpread(side.map((it) => it.seconds)));
    rows.push([
      name,
      ...times,
      ...[first, ours].map((side) => withSpread(side.map((it, i) => theirs[i].seconds / it.seconds))),
      withSpread(
        ours.map((it, i) => 100 * (it.seconds / unchecked[i].seconds - 1)),
        0,
      ),
      peakOf([...first, ...ours]),
      peakOf(theirs),
    ]);
  }
  if (rows.length > 0)
    printTable(
      [
        "Report",
        "First run, s",
        "Again, s",
        "PySpark, s",
        "Times as fast, first",
        "Again",
        "Checks add, %",
        "kindlab, MB",
        "PySpark, MB",
      ],
      rows,
    );
};
