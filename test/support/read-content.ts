import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "kindlab";
import { captureOutput } from "./capture-output.ts";
import { temporaryFolder } from "./temporary-folder.ts";

/** Reads a file that holds `content`, and gives its table and whatever the reader said. */
export async function readContent(format, content, options = {}, name = "data") {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  let df = null;
  const output = await captureOutput(async () => {
    df = await SparkSession.builder.getOrCreate().read[format](path, options);
  });
  return {
    columns: df.columns,
    types: df.dtypes.map(([, type]) => type),
    rows: (await df.collect()).map((row) => row.toArray()),
    said: output.map((bundle) => bundle["text/plain"]).join("\n"),
  };
}
