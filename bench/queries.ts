import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { pythonWith } from "../src/setup/python-environment.js";
import { DUEL_HEADER, duel, peakOf, runSide } from "./duel.js";
import { measure, printTable, withSpread } from "./measure.js";
import { peerPython, SAIL } from "./peer-python.js";
import { realDataFolder } from "./real-data.js";
import type { Suite } from "./suite.js";
import { inClone, LIBRARY } from "./suite.js";
import { tenfoldData } from "./tenfold.js";
import { tpchData, tpchQueries } from "./tpch-data.js";

const SIDE = inClone("dist/bench/sides/queries.js");
const INVOICES = join("online-retail", "online-retail-dataset.csv");
const SPILLED_BYTES = 5e9;
const CUSTOMERS = 10_000_000;

/** Queries beside the same in hand-written DuckDB, and in Sail. */
export const queries: Suite = async ({ runs, isWanted }) => {
  const rows: string[][] = [];
  for (const work of ["rfm", "tpch"].filter(isWanted)) {
    const texts = scratchPath("queries.json");
    if (work === "tpch") writeFileSync(texts, JSON.stringify(await tpchQueries()));
    const args = work === "rfm" ? [join(realDataFolder(), INVOICES)] : [await tpchData(1), texts];
    const [ours, duckdb] = ["kindlab", "duckdb"].map((engine) => [process.execPath, SIDE, engine, work, ...args]);
    const peers = {
      DuckDB: duckdb,
      Sail: [await pythonWith("sail", SAIL), inClone("bench/sides/sail.py"), work, ...args],
    };
    const scaled =
      work === "rfm"
        ? ([ours, ours.with(4, join(await tenfoldData(), INVOICES))] as const)
        : ([ours.with(4, await tpchData(0.1)), ours] as const);
    // Each engine keeps another number of places in a quotient of decimals.
    rows.push(...(await duel({ work, ours, peers, tolerance: work === "rfm" ? 1e-9 : 1e-6, scaled }, runs)));
  }
  if (rows.length > 0) printTable(DUEL_HEADER, rows);
};

/** A group-by, and a join back to its rows, over five times as much CSV as the engine may hold. */
export const spill: Suite = async ({ isWanted }) => {
  if (!isWanted("spill")) return;
  const path = scratchPath("large.csv");
  writeFileSync(path, "id,customer,amount,note\n");
  let count = 0;
  for (let bytes = 0; bytes < SPILLED_BYTES; ) {
    const lines = Array.from(
      { length: 100_000 },
      () =>
        `${++count},${(count * 7919) % CUSTOMERS},${1 + (count % 997)}.25,order ${count.toString(36)} sent by post from the northern warehouse\n`,
    ).join("");
    appendFileSync(path, lines);
    bytes += lines.length;
  }
  const run = await runSide([process.execPath, SIDE, "kindlab", "spill", path]);
  // Each customer's shares add up to 1.
  const [rows, shares] = run.answer as number[];
  if (rows !== count || Math.abs(shares - CUSTOMERS) > 1) throw new Error(`The spilled query gave ${run.answer}.`);
  printTable(
    ["5 GB of CSV: rows", "Seconds", "Peak MB"],
    [[count.toLocaleString("en"), run.seconds.toFixed(0), peakOf([run])]],
  );
};

/** A whole script, from its start to its exit after one row. */
export const firstRow: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("first-row")) return;
  const duckdb = JSON.stringify(import.meta.resolve("@duckdb/node-api"));
  const scripts = [
    `import { SparkSession } from ${LIBRARY}; await SparkSession.builder.getOrCreate().range(5).first();`,
    `import { DuckDBInstance } from ${duckdb}; await (await (await DuckDBInstance.create()).connect()).runAndReadAll("FROM range(5) LIMIT 1");`,
  ];
  const times: number[][] = [];
  for (let run = 0; run < runs; run++) {
    const row: number[] = [];
    for (const script of scripts)
      row.push((await measure(process.execPath, ["--input-type=module", "-e", script])).seconds);
    times.push([...row, (await measure(await peerPython(), [inClone("bench/pyspark/first_row.py")])).seconds]);
  }
  const column = (of: (row: number[]) => number): string => withSpread(times.map(of), 2);
  printTable(
    ["First row: kindlab, s", "DuckDB, s", "PySpark, s", "Times as fast as PySpark", "Behind DuckDB, s"],
    [
      [
        column(([a]) => a),
        column(([, b]) => b),
        column(([, , c]) => c),
        column(([a, , c]) => c / a),
        column(([a, b]) => a - b),
      ],
    ],
  );
};
