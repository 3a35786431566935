import { readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { CATALOGUE } from "../data/catalogue.js";
import { locate } from "../data/locate.js";
import { cacheFolder } from "../kernel-lib/runtime/cache-folder.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { beforeSplit, disagreements, REPORTS } from "./agreement.js";
import { peakOf } from "./duel.js";
import { type Measurement, measure, printTable, withSpread } from "./measure.js";
import { peerPython } from "./peer-python.js";
import { inClone, KINDLAB, type Suite } from "./suite.js";

/** The folder that holds all five real data sets. A benchmark on stand-ins would say nothing. */
export function realDataFolder(): string {
  const folders = new Set(CATALOGUE.map((set) => locate(set)).map((folder) => folder && dirname(folder)));
  const [folder] = folders;
  if (folder && folders.size === 1) return folder;
  throw new Error("The benchmarks need the real data. Run `kindlab data fetch`, or set KINDLAB_DATA.");
}

/** Each notebook from the command's start to its HTML report, beside a PySpark script that does its computing alone. */
export const reports: Suite = async ({ runs, isWanted }) => {
  const rows: string[][] = [];
  for (const name of REPORTS.filter(isWanted)) {
    const [python, env] = [await peerPython(), { KINDLAB_DATA: realDataFolder() }];
    const [first, ours, unchecked, theirs]: Measurement[][] = [[], [], [], []];
    for (let run = 1; run <= runs; run++) {
      console.error(`${name}, run ${run} of ${runs}`);
      const results = scratchPath("results.json");
      const args = ["run", inClone(`notebooks/${name}.ipynb`), "--results", results, "-o", scratchPath("report.html")];
      // The PySpark scripts have no step like the cells that use danfo.
      if (readFileSync(args[1], "utf8").includes("const danfo")) args.push("-p", "danfo=false");
      // The first time, no cell is known to pass the type checker.
      rmSync(join(cacheFolder("code"), "passed-checks.jsonl"), { force: true });
      first.push(await measure(process.execPath, [KINDLAB, ...args], env));
      ours.push(await measure(process.execPath, [KINDLAB, ...args], env));
      unchecked.push(await measure(process.execPath, [KINDLAB, ...args], { ...env, KINDLAB_CHECKS_OFF: "all" }));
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
