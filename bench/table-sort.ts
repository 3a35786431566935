import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { duel, type Side } from "./duel.js";
import { printTable } from "./figures.js";
import { inClone, type Suite } from "./suite.js";

const ROWS = 10_000_000;

/** The amounts are in no order, and all differ, so that both sides must show the same rows. */
async function writeOrders(rows: number): Promise<string> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const path = scratchPath(`orders-${rows}.parquet`);
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  await connection.run(`COPY (
    SELECT range AS id, 'customer ' || hash(range, 1) % 50000 AS customer, DATE '2020-01-01' + (range % 1500)::INT AS day,
      (hash(range, 2) % 20)::INT AS quantity, hash(range, 3) / 1e15 AS amount
    FROM range(${rows})) TO '${path.replaceAll("'", "''")}'`);
  connection.closeSync();
  database.closeSync();
  return path;
}

const side = (engine: string, path: string): Side => [
  process.execPath,
  inClone("dist/bench/sides/table-sort.js"),
  engine,
  path,
];

/** A live table's first page after a sort of 10 million rows, beside DuckDB's own ORDER BY with a LIMIT. */
export const tableSort: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("table-sort")) return;
  const orders = await writeOrders(ROWS);
  const ours = side("kindlab", orders);
  const scaled = { smaller: side("kindlab", await writeOrders(ROWS / 10)), larger: ours };
  const peers = { DuckDB: side("duckdb", orders) };
  printTable(await duel({ work: "table-sort", ours, peers, tolerance: 0, scaled }, runs));
};
