import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { F, SparkSession } from "kindlab";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { toMimeBundle } from "#dist/kernel-lib/runtime/display/display.js";
import { interrupt } from "#dist/kernel-lib/runtime/interrupt.js";
import { lastExpression } from "#dist/src/kernel/runtime/last-expression.js";
import { attendedNotebook, explore, filter, ids, sort, turn, until } from "../../../support/live-table.ts";

const spark = SparkSession.builder.getOrCreate();
const endless = () => spark.range(1e12);

const orders = spark.range(45);

function watchQueries() {
  const run = vi.spyOn(spark.engine, "run");
  onTestFinished(() => run.mockRestore());
  return run.mock.calls;
}

function runPasted(code, df) {
  const lines = code.replace('import { F } from "kindlab";', "").trim();
  return new Function("F", "df", `return ${lines}`)(F, df);
}

describe("awkward tables", () => {
  const names = ["a.b", "back`tick", 'say "hi"', "*", "N", "n", "<b>", "when", "list", "map", "none"];
  const awkward = spark
    .sql(String.raw`SELECT *, array(col5), map(1, 2), NULL FROM VALUES
      ('it\'s "x" \\ $', 0.1F, 9007199254740993L, true, 1, 1.50BD, double('NaN'), TIMESTAMP '2024-01-31 14:30:00'),
      ('<img src=x>', 0.2F, 9007199254740992L, false, 2, 2.25BD, 1E308, TIMESTAMP '2024-02-01 00:00:00'),
      (NULL, NULL, NULL, NULL, 3, NULL, -1E308, NULL)`)
    .toDF(names);

  test.each([
    [[filter(0, "equalTo", String.raw`it's "x" \ $`)], [1]],
    [[filter(0, "contains", '"X" \\')], [1]],
    [[filter(0, "startswith", "<IMG")], [2]],
    [[filter(1, "equalTo", "0.1")], [1]],
    [[filter(2, "equalTo", "9,007,199,254,740,992")], [2]],
    [[filter(3, "equalTo", "false")], [2]],
    [[filter(5, "geq", "2.25")], [2]],
    [[filter(6, "equalTo", "NaN")], [1]],
    [[filter(7, "leq", "2024-01-31 14:30")], [1]],
    [[filter(8, "contains", "3")], [3]],
    [
      [filter(5, "isNotNull"), sort(5), sort(5)],
      [2, 1],
    ],
    [[{ do: "search", value: "it's" }], [1]],
    [[{ do: "search", value: "2.25" }], [2]],
    [
      [sort(3), sort(2, true)],
      [2, 1, 3],
    ],
  ])("the pasted code gives the rows in view: %j", async (actions, expected) => {
    const live = await explore(awkward);
    await live.act(...actions, { do: "toggleCode" });
    expect(live.rows().map((row) => Number(row[4]))).toEqual(expected);
    const pasted = await runPasted(live.code()[0], awkward).collect();
    expect(pasted.map((row) => row[4])).toEqual(expected);
    expect(live.html()).not.toMatch(/<img|<b>/);
  });

  test("every column has a summary", async () => {
    const live = await explore(awkward);
    live.send({ do: "see", columns: names.map((_, i) => i) });
    await until(() => live.text().match(/% null/g)?.length).toBe(names.length);
    expect(live.html()).toMatch(/Histogram of &lt;b&gt;, .*: 1, (0, ){10}1 rows/);
  });

  test.each([
    ["1", "", "hist"],
    ["0", "", "bar"],
    ["7", "", "bar"],
    ["5", "0", "bar"],
    ["7", "5", "line"],
    ["4", "5", "scatter"],
    ["0", "3", "bar"],
    ["3", "7", "bar"],
  ])("the code for a chart of columns %s and %s runs", async (x, y, kind) => {
    const live = await explore(awkward);
    const axes = Object.entries({ x, y }).map(([axis, value]) => ({ do: "chart", axis, value }));
    await live.act({ do: "toggleCode" }, filter(4, "lt", "3"), ...axes);
    expect(live.code()[1]).toContain(`.plot.${kind}(`);
    expect(await runPasted(live.code()[1], awkward).toSpec()).toHaveProperty("$schema");
  });

  test.each([
    [filter(4, "gt", "1; DROP"), "N needs a number"],
    [filter(7, "gt", "2023-02-30"), "when needs a time"],
    [filter(4, "constructor"), "N has no such filter"],
    [sort(9), "maps, which have no order"],
    [sort("length"), "no such column"],
    [{ do: "pageSize", value: "1e9" }, "from 1 to 1000"],
    [{ do: "search", value: 5 }, "takes text"],
    [null, "does not know"],
  ])("%j is refused, and the rows stay", async (action, message) => {
    const live = await explore(awkward);
    expect((await live.act(action)).text()).toContain(message);
    expect(live.rows()).toHaveLength(3);
  });
});

test("500 columns can be searched", async () => {
  const wide = spark.range(3).selectExpr(Array.from({ length: 500 }, (_, i) => `id * 1000 + ${i} AS c${i}`));
  const live = await explore(wide);
  expect(ids(await live.act({ do: "search", value: "2,499" }))).toEqual([2000]);
});

describe("its cost", () => {
  test("is one query until it is used, and what is saved is the plain table", async () => {
    const unattended = attendedNotebook({ isAttended: () => false });
    const plain = await toMimeBundle(orders);
    await orders.show();
    expect([unattended.comms, unattended.emitted]).toEqual([[], [plain]]);
    const queries = watchQueries();
    const { bundle } = await (await explore(orders)).act(turn("next"));
    expect(queries).toHaveLength(1);
    expect({ ...bundle, "text/html": bundle["text/html"].replace(/<span hidden.*/, "") }).toEqual(plain);
  });

  test("includes no call of a user's function until all rows are needed, and then one for each", async () => {
    let calls = 0;
    const counting = F.udf((id) => ++calls && id, "long");
    const live = await explore(spark.range(30).select(counting("id")));
    calls = 0;
    live.send({ do: "see", columns: [0] });
    await live.act({ do: "show" });
    expect([calls, live.text()]).toEqual([0, expect.stringContaining("Summarise")]);
    await live.act(sort(0), sort(0), filter(0, "gt", "3"), turn("last"));
    await until(live.html).toContain("Histogram");
    expect(calls).toBe(30);
  });

  test("summaries wait for a cell, stop for the next, and raise no finding", async () => {
    const notebook = attendedNotebook();
    const live = await explore(endless(), notebook);
    const queries = watchQueries();
    notebook.isBusy = true;
    live.send({ do: "see", columns: [0] });
    await setTimeout(60);
    expect(queries).toHaveLength(0);
    notebook.isBusy = false;
    await until(() => queries.length).toBe(1);
    notebook.isBusy = true;
    await until(() => queries[0][1].signal.aborted).toBe(true);
    notebook.isBusy = false;
    await until(() => queries.length).toBe(2);
    await until(() => interrupt() ?? live.text()).toContain("could not be summarised. The query was interrupted.");
    expect([live.rows().length, notebook.emitted]).toEqual([10, []]);
  });

  test("an old table is let go with its DataFrame", async () => {
    setFlagsFromString("--expose-gc");
    const notebook = attendedNotebook();
    const held = spark.range(2);
    const kept = await explore(held, notebook);
    const dropped = await explore(spark.range(3), notebook);
    for (let i = 0; i < 20; i++) await toMimeBundle(spark.range(1));
    await setTimeout(0);
    runInNewContext("gc")();
    expect((await dropped.act({ do: "show" })).html()).toBe("");
    expect(ids(await kept.act(sort(0), sort(0)))).toEqual([1, 0]);
    expect([await held.count(), notebook.comms.length]).toEqual([2, 1]);
  });
});

test("an error in later rows shows in place of them, and the table recovers", async () => {
  const live = await explore(spark.range(50_000).selectExpr("id", "1 / (id - 40000) AS ratio"));
  expect((await live.act(sort(1))).text()).toMatch(/Division by zero.*Try again/);
  expect(live.rows()).toEqual([]);
  expect(ids(await live.act({ do: "reset" }))).toHaveLength(10);
});

test("a newer action stops a slow one, and an interrupt says so", async () => {
  const live = await explore(endless());
  live.send(filter(0, "notEqual", "-1"));
  live.send(turn("last"));
  await setTimeout(50);
  expect(ids(await live.act({ do: "reset" }))).toHaveLength(10);
  live.send(turn("last"));
  await until(() => interrupt() ?? live.text()).toContain("The query was interrupted. Try again");
  expect(ids(await live.act(turn("previous")))).toHaveLength(10);
});

test("a stream says how to see its rows", async () => {
  const bundle = await toMimeBundle(await spark.readStream.schema("id INT").json("test/kernel-lib/extensions/explore"));
  expect(bundle["text/plain"]).toBe("Streaming DataFrame[id: int]");
  expect(bundle["text/html"]).toContain("writeStream");
});

test.each([
  ['const a = 1;\nsales\n  .filter("a; // b"); // why\n', 2, 'sales\n  .filter("a; // b")'],
  ["const a = 1; sales.limit(a)", 1, undefined],
  ["%%time\nsales.limit(1)", 2, "sales.limit(1)"],
  ["%%sql\nSELECT 1", 1, 'await spark.execute("SELECT 1")'],
])("the last expression of %j is found", (cell, line, expected) => {
  expect(lastExpression(cell, line)).toBe(expected);
});
