import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, describe, expect, test } from "vitest";
import { PROGRESS_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { kernelArgv } from "#dist/src/kernelspec/kernel-argv.js";
import { KernelClient } from "#dist/src/protocol/kernel-client.js";
import { newConnection } from "#dist/src/protocol/new-connection.js";
import { KernelProcess } from "#dist/src/run/kernel-process.js";
import { startKernel } from "../../support/kernel.ts";

const folder = mkdtempSync(join(tmpdir(), "kindlab kernel-"));
const { run, complete, help, interrupt, stop } = await startKernel(folder);
afterAll(async () => {
  await stop();
  rmSync(folder, { recursive: true });
});

await run(`
  import { F, SparkSession, input } from "kindlab";
  import * as ml from "kindlab/ml";
  const spark = SparkSession.builder.getOrCreate();
  const sales = spark.createDataFrame([[1, 2.5, "a"]], ["Store", "Weekly Sales", "Season"]);
  const staff = spark.createDataFrame([["x"]], ["Surname"]);
  sales.createOrReplaceTempView("sales");
  staff.createOrReplaceTempView("staff");`);

describe("cells", () => {
  test("share their variables and types, and can be run again", async () => {
    await run("type Pair = [number, number]; const pair: Pair = [1, 2]; const sum = () => pair[0] + pair[1];");
    await run("const pair: Pair = [pair[1], 10];");
    expect((await run("await Promise.resolve(sum())")).value).toBe("12");
    expect((await run("pair.toUpperCase()")).error).toMatch(/'toUpperCase' does not exist on type 'Pair'/);
  });

  test("import CommonJS, ES modules and TypeScript files, as they are now", async () => {
    writeFileSync(join(folder, "a.cjs"), "exports.a = 1;");
    writeFileSync(join(folder, "b.mjs"), "export const b = await 20;");
    const cell = 'import { a } from "./a.cjs"; import { b } from "./b.mjs"; import { c } from "./c.ts"; a + b + c';
    for (const c of [300, 4000]) {
      writeFileSync(join(folder, "c.ts"), `export const c: number = ${c};`);
      expect((await run(cell)).value).toBe(String(21 + c));
    }
  });

  test("show their own line in an error", async () => {
    await run('interface Unused { a: 1 }\n\nfunction fail(): never {\n  throw new RangeError("deep");\n}');
    const { error } = await run("const fine = 1;\n[1].map(fail);");
    expect(error).toMatch(/RangeError: deep.*line 4.*throw new RangeError.*line 2.*\[1\]\.map\(fail\)/s);
    expect(error).not.toMatch(/kindlab-cell|\$kindlab|node:/);
  });

  test.each([
    ['spark.read.csv("a.csv").show()', "error"],
    ["const rows: number = sales.count();", "error"],
    ["console.log(sales.count());", "shown"],
    ["`$" + "{sales.count()} rows`", "shown"],
    ["sales.count();\nconst after = 1;", "shown"],
  ])("say when an await is forgotten: %s", async (code, where) => {
    expect(String((await run(code))[where])).toMatch(/forget `await`/);
  });

  test("need no await at their end, or on a promise that is kept", async () => {
    expect(
      await run("const later = sales.count(); void sales.count(); later.then(() => 1);\nsales.count();"),
    ).toMatchObject({ value: "1", shown: [] });
  });

  test("outlive an exception in a timer", async () => {
    const { printed } = await run(
      'setTimeout(() => { throw new Error("late"); }); await new Promise((go) => setTimeout(go, 50));',
    );
    expect([printed, (await run("1")).value]).toEqual([expect.stringContaining("late"), "1"]);
  });

  test("print 100,000 lines whole and in order", async () => {
    const { printed } = await run("for (let i = 0; i < 1e5; i++) console.log(i);");
    expect(printed === `${Array.from({ length: 1e5 }, (_, i) => i).join("\n")}\n`).toBe(true);
  });

  test("show a DataFrame with its types, without computing it all", async () => {
    const { messages } = await run("spark.range(1e15)");
    expect(messages.find((it) => it.type === "execute_result").data["text/html"]).toMatch(
      /bigint.*only showing top 20 rows/s,
    );
  });

  test("can be SQL, and can be timed", async () => {
    const { value, printed } = await run(
      "%%time\n%%sql best\nSELECT `Weekly Sales` * 2 AS twice, '$" + "{1 + 1}' FROM sales",
    );
    expect([value, printed]).toEqual([
      expect.stringContaining("5.0|${" + "1 + 1}"),
      expect.stringMatching(/^Wall time: \d/),
    ]);
    expect((await run("best.columns[0]")).value).toBe("'twice'");
    expect((await run("%%sql\nSELECT 1\nWHERE )")).error).toMatch(/line 3/i);
    expect((await run("%%sql CREATE TEMP VIEW one AS SELECT 1")).value).toBeUndefined();
    expect((await run("%matplotlib inline")).error).toMatch(/%matplotlib is not known/);
  });

  test("cannot ask for input when nobody can answer", async () => {
    expect((await run('await input("Name?")')).error).toMatch(/nobody/);
  });
});

describe("completion", () => {
  test.each([
    ["sales.groupB‸", ["sales.groupBy"]],
    ['"😀"; F.to_dat‸', ['"😀"; F.to_date']],
    ['sales.select("S‸")', ['sales.select("Store")', 'sales.select("Season")']],
    ['sales.filter(F.col("weekly s‸', ['sales.filter(F.col("Weekly Sales']],
    ['sales.plot.bar({ x: "St‸" })', ['sales.plot.bar({ x: "Store" })']],
    ['F.col("Su‸")', ['F.col("Surname")']],
    ['sales.filter("Store > 1 AND We‸")', ['sales.filter("Store > 1 AND `Weekly Sales`")']],
    ['new ml.RegressionEvaluator({ metricName: "rm‸" })', ['new ml.RegressionEvaluator({ metricName: "rmse" })']],
    ["spark.sql(`SELECT * FROM st‸`)", ["spark.sql(`SELECT * FROM staff`)"]],
    ["spark.sql(`SELECT W‸ FROM sales`)", ["spark.sql(`SELECT \\`Weekly Sales\\` FROM sales`)"]],
    ["%%sql\nSELECT Su‸ FROM sales", []],
    ["%%sql\nSELECT `Weekly S‸", ["%%sql\nSELECT `Weekly Sales`"]],
  ])("%s", async (code, expected) => {
    expect(await complete(code)).toEqual(expected);
  });

  test("help has the signature and the doc comment", async () => {
    expect(await help("sales.randomSplit(‸")).toMatch(
      /weights: readonly number\[\].*Splits the rows at random.*@example/s,
    );
  });
});

describe("an interrupt", () => {
  const training = `
    const many = spark.range(3e5).selectExpr("rand(1) AS a", "rand(2) AS label");
    const points = new ml.VectorAssembler({ inputCols: ["a"], outputCol: "features" }).transform(many);`;

  test.each([
    ["an endless loop", "await 1; for (;;) try { while (true); } catch {}", undefined],
    ["a loop that waits", "for (;;) await new Promise((go) => setTimeout(go, 5));", undefined],
    ["a query", 'await spark.range(1e12).agg(F.max(F.col("id").mod(7))).show();', /Running the query/],
    ["a loop in a udf", 'await sales.select(F.udf(() => { for (;;); })("Store")).show();', undefined],
    [
      "a forest",
      `${training} await new ml.RandomForestRegressor({ numTrees: 1e5 }).fit(points);`,
      /Fitting RandomForestRegressor \d+%/,
    ],
    ["k-means", `${training} await new ml.KMeans({ k: 900, maxIter: 1e6, tol: 0 }).fit(points);`, undefined],
  ])("stops %s, keeps the variables, and completion answers meanwhile", async (_, code, bar) => {
    let markReady = () => {};
    const ready = new Promise((resolve) => {
      markReady = resolve;
    });
    const running = run(`let kept = 7; console.log("begun"); ${code}`, (message) => {
      if (bar ? bar.test(message.data?.["text/plain"]) : message.type === "stream") markReady();
    });
    await Promise.race([ready, running]);
    await setTimeout(bar ? 0 : 1000);
    expect(await complete('staff.select("‸")')).toEqual(['staff.select("Surname")']);
    await interrupt();
    const { error, messages } = await running;
    expect(error).toMatch(/interrupted/i);
    if (bar)
      expect(messages.findLast((it) => it.data?.[PROGRESS_MIME])).toMatchObject({
        type: "update_display_data",
        data: { "text/plain": "" },
      });
    expect((await run("kept + (await sales.count())")).value).toBe("8");
  });
});

test("a message with a bad signature is dropped", async ({ onTestFinished }) => {
  const connection = await newConnection();
  const kernel = new KernelProcess({ argv: kernelArgv(), cwd: folder, env: {} }, connection);
  const honest = new KernelClient(connection);
  const mistaken = new KernelClient({ ...connection, key: "another key" });
  onTestFinished(() => [honest.close(), mistaken.close(), kernel.kill()]);
  await honest.ready();
  void mistaken.execute({ code: "1" });
  await setTimeout(300);
  expect(await honest.execute({ code: "2" })).toMatchObject({ status: "ok", execution_count: 1 });
});
