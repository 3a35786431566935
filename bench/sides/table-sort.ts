// Usage: node table-sort.js kindlab|duckdb FILE.parquet
import type { TableMessage } from "../../kernel-lib/extensions/explore/protocol.js";
import { report } from "./side.js";

const [engine, path] = process.argv.slice(2);
const PAGE_SIZE = 10;

/** From the click on a column's head to the drawing that is sent to the page. It answers with the page's ids. */
async function onKindlab(): Promise<void> {
  const { SparkSession } = await import("../../kernel-lib/index.js");
  const { LiveTable } = await import("../../kernel-lib/extensions/explore/live-table.js");
  const { firstState } = await import("../../kernel-lib/extensions/explore/state.js");
  const frame = await SparkSession.builder.getOrCreate().read.parquet(path);
  await report(async () => {
    let drawing = "";
    const keep = (message: TableMessage): void => {
      if (message.type === "table") drawing = message.html ?? "";
    };
    const table = new LiveTable("orders", { frame }, firstState(PAGE_SIZE), keep);
    await table.receive({ do: "sort", column: frame.columns.indexOf("amount") });
    const firstCells = drawing.slice(drawing.indexOf("<tbody>")).matchAll(/<tr><td[^>]*>(\d+)/g);
    return [...firstCells].map(([, id]) => Number(id));
  });
}

async function onDuckDb(): Promise<void> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const connection = await (await DuckDBInstance.create()).connect();
  const query = `FROM read_parquet('${path.replaceAll("'", "''")}') ORDER BY amount LIMIT ${PAGE_SIZE}`;
  await report(async () => {
    const page = await connection.runAndReadAll(query);
    return page.getRowsJS().map(([id]) => id);
  });
}

if (engine === "kindlab") await onKindlab();
else await onDuckDb();
