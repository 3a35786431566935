import { display, SparkSession, table } from "kindlab";
import { expect, test } from "vitest";
import { notify } from "#dist/kernel-lib/runtime/display/notice.js";
import { withReportTables } from "#dist/src/export/tables/report-tables.js";
import { firstDifference } from "#dist/src/verify/compare-outputs.js";
import { captureOutput } from "../../support/capture-output.ts";
import { cellsOf } from "../../support/table-cells.ts";

const spark = SparkSession.builder.getOrCreate();

function cellWith(bundles) {
  const outputs = bundles.map((data) => ({ output_type: "display_data", data, metadata: {} }));
  return { cell_type: "code", source: "", metadata: {}, outputs };
}

function reported(bundles, options) {
  const [cell] = withReportTables({ cells: [cellWith(bundles)], metadata: {} }, options).cells;
  return cell.outputs.map(({ data }) => data["text/html"]);
}

/** A table as version 0.1 saved it. Each column is its name, its type and its cells. */
function olderTable(columns, text = "") {
  const aligned = (type) => (type === "string" ? "" : ' class="num"');
  const head = columns.map(([name, type]) => `<th${aligned(type)}>${name}<br><small>${type}</small></th>`).join("");
  const rows = columns[0][2].map((_, i) => `<tr>${columns.map(([, , cells]) => `<td>${cells[i]}</td>`).join("")}</tr>`);
  const html = `<div class="kindlab-table"><table><thead><tr>${head}</tr></thead><tbody>${rows.join("")}</tbody></table></div>`;
  return { "text/html": html, "text/plain": text };
}

test("a report's table has no types, keeps text as text, and tells the reader of rows left out", async () => {
  const df = spark.range(5).selectExpr("'<b>&amp;' AS `<small>`", "id + 1e8 / 3 AS x", "NULL AS y");
  const [html] = reported(await captureOutput(() => df.show(1)));
  expect(cellsOf(html)).toEqual([
    ["<small>", "x", "y"],
    ["<b>&amp;", "33,333,333.33", "NULL"],
  ]);
  expect(html).toContain("Only the first row is shown.");
  expect(reported(await captureOutput(() => df.limit(0).show()))[0]).toContain("There are no rows.");
});

test("the author's formats are not formatted again", async () => {
  const bundles = await captureOutput(() => table([{ x: 1234.5 }], { locale: "de" }).show());
  expect(cellsOf(reported(bundles)[0])[1]).toEqual(["1.234,5"]);
});

test("whole numbers in a summary line up with its fractions", async () => {
  const [html] = reported(await captureOutput(() => spark.range(4).describe().show()));
  expect(html).toMatch(/>4<span style="padding-left:3.5ch">.*>1.500<\/td>/s);
});

test("hints go, and warnings stay", async () => {
  const bundles = await captureOutput(() => {
    notify({ level: "hint", message: "Cache it." });
    notify({ level: "warning", message: "This is stand-in data." });
  });
  expect(reported(bundles)).toEqual([expect.stringContaining("stand-in data")]);
});

test("an older notebook's numbers are written anew, from its text where that is whole", () => {
  const columns = [
    ["zip", "string", ["01234", "99999"]],
    ["value", "double", ["9994.00000", "0.15500"]],
    ["count", "bigint", ["421570", "1"]],
  ];
  const text = "|  zip|    value| count|\n|01234|   9994.0|421570|\n|99999|0.1549999|     1|";
  expect(cellsOf(reported([olderTable(columns, text)])[0])).toEqual([
    ["zip", "value", "count"],
    ["01234", "9,994.00", "421,570"],
    ["99999", "0.15", "1"],
  ]);
});

test("an older summary is read as numbers, in an app too", () => {
  const summary = olderTable([
    ["summary", "string", ["count", "mean", "max"]],
    ["Sales", "string", ["9994", "1.2345678901E8", "3.0139779245999974E8"]],
    ["Invoice", "string", ["9994", "559965.752026781", "C581569"]],
  ]);
  const [html] = reported([{ "text/html": `<div class="kl-app"><p>Before</p>${summary["text/html"]}</div>` }]);
  expect(html).toMatch(/^<div class="kl-app"><p>Before/);
  expect(cellsOf(html).slice(1)).toEqual([
    ["count", "9,994", "9,994"],
    ["mean", "123,456,789.01", "559965.75"],
    ["max", "301,397,792.46", "C581569"],
  ]);
});

test("on pages, a wide table comes in parts that each start with its first column", async () => {
  const names = Array.from({ length: 30 }, (_, i) => `c${i}`);
  const bundles = await captureOutput(() =>
    spark
      .range(1)
      .selectExpr("id", ...names.map((name) => `1e8 / 3 AS ${name}`))
      .show(),
  );
  const heads = (options) => cellsOf(reported(bundles, options)[0]).filter(([first]) => first === "id");
  expect(heads()).toHaveLength(1);
  expect(heads({ isPaged: true }).length).toBeGreaterThan(2);
  expect(heads({ isPaged: true }).flatMap((head) => head.slice(1))).toEqual(names);
});

test.each(["values", "presentation"])("verify sees a change that a format hides, by %s", async (strictness) => {
  const cell = async (x) =>
    cellWith(await captureOutput(() => display(table([{ x }], { columns: { x: { digits: 0 } } }))));
  expect(firstDifference(await cell(1.2345), await cell(1.2345), strictness)).toBeUndefined();
  expect(firstDifference(await cell(1.2345), await cell(1.2346), strictness)).toBeDefined();
});
