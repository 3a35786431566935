import { F } from "kindlab";
import { captureOutput } from "./capture-output.ts";

/** The table that `read` gives, with each value as its text, and all that was said meanwhile. */
export async function shownTable(read) {
  const table = {};
  const shown = await captureOutput(async () => {
    const df = await read();
    const rows = await df.select(df.columns.map((name) => F.col(`\`${name}\``).cast("string"))).collect();
    table.columns = df.dtypes.map((it) => it.join(" ")).join(", ");
    table.rows = rows.map((row) => row.toArray());
  });
  return { ...table, said: shown.map((bundle) => bundle["text/plain"]).join("\n") };
}
