import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VEGA_LITE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { expectToRunReport, fromTarball, run } from "../support/installed.ts";
import { code, ipynb } from "../support/notebooks.ts";

test("the tarball installs into an empty folder, and runs a report there", () => {
  expectToRunReport(fromTarball);
});

const IMPORT =
  'import { F, SparkSession } from "kindlab";\nimport { KMeans } from "kindlab/ml";\nconst spark = SparkSession.builder.getOrCreate();';

function inTslab(...sources) {
  writeFileSync(join(fromTarball, "in.ipynb"), ipynb(sources.map((source) => code(source))));
  run(fromTarball, "in.ipynb", "--kernel", "tslab", "-o", "out.ipynb");
  return JSON.parse(readFileSync(join(fromTarball, "out.ipynb"), "utf8")).cells.flatMap((cell) => cell.outputs);
}

test("stock tslab imports the library, and shows a table and a chart", () => {
  const [table, chart] = inTslab(
    IMPORT,
    'await spark.range(4).agg(F.sum("id")).show();',
    'await spark.range(4).plot.hist({ x: "id" }).show();',
  );
  expect(String(table.data["text/html"])).toContain(">6</td>");
  expect(Object.keys(chart.data)).toContain(VEGA_LITE_MIME);
});

test("stock tslab knows the library's types", () => {
  expect(() => inTslab(IMPORT, 'new KMeans({ k: "three" });')).toThrow(/not assignable to type 'number'/);
});
