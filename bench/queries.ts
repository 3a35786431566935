import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { pythonWith } from "../src/setup/python-environment.js";
import { type Duel, duel, runSide, type Side } from "./duel.js";
import { peakOf, printTable, spreadOf, type TableRow } from "./figures.js";
import { measure, measureScript, repeat } from "./measure.js";
import { peerPython, SAIL } from "./peer-python.js";
import { realDataFolder } from "./real-data.js";
import { inClone, LIBRARY, type Suite } from "./suite.js";
import { tenfoldData } from "./tenfold.js";
import { tpchData, tpchQueries } from "./tpch-data.js";

const INVOICES = join("online-retail", "online-retail-dataset.csv");
const SPILLED_BYTES = 5e9;
const CUSTOMERS = 10_000_000;
const LINES_PER_WRITE = 100_000;

function nodeSide(engine: "kindlab" | "duckdb", ...args: string[]): Side {
  return [process.execPath, inClone("dist/bench/sides/queries.js"), engine, ...args];
}

async function peersOn(...args: string[]): Promise<Duel["peers"]> {
  return {
    DuckDB: nodeSide("duckdb", ...args),
    Sail: [await pythonWith("sail", SAIL), inClone("bench/sides/sail.py"), ...args],
  };
}

async function rfmDuel(): Promise<Duel> {
  const invoices = join(realDataFolder(), INVOICES);
  const ours = nodeSide("kindlab", "rfm", invoices);
  const larger = nodeSide("kindlab", "rfm", join(await tenfoldData(), INVOICES));
  return {
    work: "rfm",
    ours,
    peers: await peersOn("rfm", invoices),
    tolerance: 1e-9,
    scaled: { smaller: ours, larger },
  };
}

async function tpchDuel(): Promise<Duel> {
  const queriesFile = scratchPath("queries.json");
  writeFileSync(queriesFile, JSON.stringify(await tpchQueries()));
  const tables = await tpchData(1);
  const ours = nodeSide("kindlab", "tpch", tables, queriesFile);
  const smaller = nodeSide("kindlab", "tpch", await tpchData(0.1), queriesFile);
  const peers = await peersOn("tpch", tables, queriesFile);
  // Each engine keeps another number of places in a quotient of decimals.
  return { work: "tpch", ours, peers, tolerance: 1e-6, scaled: { smaller, larger: ours } };
}

/** Queries beside the same in hand-written DuckDB, and in Sail. */
export const queries: Suite = async ({ runs, isWanted }) => {
  const rows: TableRow[] = [];
  if (isWanted("rfm")) rows.push(...(await duel(await rfmDuel(), runs)));
  if (isWanted("tpch")) rows.push(...(await duel(await tpchDuel(), runs)));
  if (rows.length > 0) printTable(rows);
};

function orderLine(id: number): string {
  // The primes spread the orders evenly over customers and amounts.
  const customer = (id * 7919) % CUSTOMERS;
  const amount = 1.25 + (id % 997);
  return `${id},${customer},${amount},order ${id.toString(36)} sent by post from the northern warehouse\n`;
}

/** Gives the number of rows written. */
function writeLargeCsv(path: string): number {
  writeFileSync(path, "id,customer,amount,note\n");
  let count = 0;
  let bytes = 0;
  while (bytes < SPILLED_BYTES) {
    const lines = Array.from({ length: LINES_PER_WRITE }, (_, i) => orderLine(count + i + 1)).join("");
    appendFileSync(path, lines);
    count += LINES_PER_WRITE;
    bytes += lines.length;
  }
  return count;
}

/** A group-by, and a join back to its rows, over five times as much CSV as the engine may hold. */
export const spill: Suite = async ({ isWanted }) => {
  if (!isWanted("spill")) return;
  const path = scratchPath("large.csv");
  const count = writeLargeCsv(path);
  const run = await runSide(nodeSide("kindlab", "spill", path));
  // Each customer's shares add up to 1.
  const [rows, shares] = run.answer as number[];
  if (rows !== count || Math.abs(shares - CUSTOMERS) > 1) throw new Error(`The spilled query gave ${run.answer}.`);
  printTable([
    { "5 GB of CSV: rows": count.toLocaleString("en"), Seconds: run.seconds.toFixed(0), "Peak MB": peakOf([run]) },
  ]);
};

const FIRST_ROW_IN_KINDLAB = `
  import { SparkSession } from ${LIBRARY};
  await SparkSession.builder.getOrCreate().range(5).first();`;

const FIRST_ROW_IN_DUCKDB = `
  import { DuckDBInstance } from ${JSON.stringify(import.meta.resolve("@duckdb/node-api"))};
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  await connection.runAndReadAll("FROM range(5) LIMIT 1");`;

/** A whole script, from its start to its exit after one row. */
export const firstRow: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("first-row")) return;
  const python = await peerPython();
  const rounds = await repeat(runs, async () => ({
    ours: await measureScript(FIRST_ROW_IN_KINDLAB),
    duckdb: await measureScript(FIRST_ROW_IN_DUCKDB),
    pyspark: await measure(python, [inClone("bench/pyspark/first_row.py")]),
  }));
  printTable([
    {
      "First row: kindlab, s": spreadOf(rounds, ({ ours }) => ours.seconds),
      "DuckDB, s": spreadOf(rounds, ({ duckdb }) => duckdb.seconds),
      "PySpark, s": spreadOf(rounds, ({ pyspark }) => pyspark.seconds),
      "Times as fast as PySpark": spreadOf(rounds, ({ ours, pyspark }) => pyspark.seconds / ours.seconds),
      "Behind DuckDB, s": spreadOf(rounds, ({ ours, duckdb }) => ours.seconds - duckdb.seconds),
    },
  ]);
};
