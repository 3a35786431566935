import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { startKernel } from "../../support/kernel.ts";

const folder = mkdtempSync(join(tmpdir(), "kindlab conversions-"));
const { run, stop } = await startKernel(folder);
afterAll(async () => {
  await stop();
  rmSync(folder, { recursive: true });
});
await run(`
  import { F, Row, SparkSession } from "kindlab";
  const spark = SparkSession.builder.getOrCreate();
  const df = await spark.sql(\`SELECT * FROM VALUES
    (1, 'Ann', 'HR', 900, 25, DATE '2020-01-15', '25'),
    (2, 'Bob', NULL, 1000, NULL, DATE '2020-01-15', '30'),
    (3, 'Cy', 'IT', 80, 40, DATE '2019-03-01', '40') AS t(id, name, dept, salary, age, hired, code)\`);
  const rows = await df.collect();
  const ids = spark.sparkContext.parallelize([1, 2, 3], 1);
  const valuesOf = async (column) => (await df.select(column).collect()).map((row) => row[0]).join();`);

async function outcomeOf(code) {
  const { value, error, shown } = await run(code);
  return { value, error, notices: shown.filter((it) => /^(Warning|Hint)/.test(it)) };
}

async function expectNotice(code, value, wayOut) {
  expect(await outcomeOf(code)).toEqual({ value, error: undefined, notices: [expect.stringContaining(wayOut)] });
}

async function expectSilence(code, value) {
  expect(await outcomeOf(code)).toEqual({ value, error: undefined, notices: [] });
}

describe("a value from data that JavaScript converts", () => {
  test.each([
    ['await valuesOf(F.udf((a) => a * 2, "int")("age"))', "'50,0,80'", "`a * 2` met a null"],
    ['await valuesOf(F.udf((a: number) => Math.round(a), "int")("age"))', "'25,0,40'", "met a null"],
    ['await valuesOf(F.udf((a) => a < 18 ? "child" : "adult")("age"))', "'adult,child,adult'", "met a null"],
    ['await valuesOf(F.udf((a) => a + "!")("dept"))', "'HR!,null!,IT!'", 'the text "null"'],
    ["await df.rdd.filter((r) => r.age < 18).count()", "1", "met a null"],
    ["rows.filter((r) => r.age < 18 || r.age > 65).length", "1", "met a null"],
    ["Math.min(...rows.map((r) => r.age))", "0", "met a null"],
    ["rows.map((r) => -r.age).join()", "'-25,0,-40'", "met a null"],
    ["let total = 0; for (const r of rows) total += r.age; total", "65", "met a null"],
    ['rows.filter((r) => r.hired > "2020-01-01").length', "0", "Date with text"],
    ['rows.filter((r) => r.hired == "2020-01-15").length', "0", "Date with text"],
    ["rows.filter((r) => r.hired > 2020).length", "3", "getUTCFullYear"],
    ["rows[0].hired === rows[1].hired", "false", "getTime"],
    ["new Date(0) == new Date(0)", "false", "getTime"],
    ["typeof (rows[0].hired + 1)", "'string'", "later Date"],
    ["new Set(rows.map((r) => r.hired)).size", "3", "getTime"],
    ["rows.map((r) => r.hired).includes(new Date(rows[0].hired))", "false", "getTime"],
    ["rows[0].hired.year", undefined, "getUTCFullYear"],
    ['await valuesOf(F.udf((a) => a + 1)("code"))', "'251,301,401'", "inferSchema"],
    ["const sums = { all: 0 }; sums.all += rows[0].code; sums.all", "'025'", "inferSchema"],
    ["rows.toSorted((a, b) => a.name - b.name).length", "3", "localeCompare"],
    ['parseInt("1,200")', "1", "replaceAll"],
    ["rows.map((r) => r.salary).sort().join()", "'1000,80,900'", "a - b"],
    ["rows.map((r) => r.hired).sort().length", "3", "weekday"],
    ["await valuesOf(F.udf((xs) => xs.sort().at(-1))(F.array(F.lit(9), F.lit(10))))", "'9,9,9'", "a - b"],
    ['Object.values(await df.select("name", F.col("id").alias("2020")).first()).join()', "'1,Ann'", "row.toArray()"],
    ["Object.keys(await ids.countByValue()).length", "0", "[...map.keys()]"],
    ['df.schema["id"].dataType == "int"', "false", "simpleString()"],
    ["rows[0].length", undefined, "row.toArray().length"],
    ["rows[0].postcodes", undefined, "undefined. Its fields are id, name"],
  ])("gets one warning, and the same value: %s", expectNotice);

  test.each([
    ['await valuesOf(F.udf((a) => (a === null ? null : a * 2), "int")("age"))', "'50,,80'"],
    ["rows.filter((r) => r.age < 30 && r.age !== null).length", "1"],
    ["rows.reduce((sum, r) => sum + (r.age ?? 0) + (Number(r.age) || 0), 0)", "130"],
    ['rows.map((r) => r.name + ": " + r.age + r.id).join()', "'Ann: 251,Bob: null2,Cy: 403'"],
    ['rows.filter((r) => r.name < "B" && r.dept === "HR" && r.code * 2 > 1).length', "1"],
    ["rows[0].hired > rows[2].hired && rows[0].hired - rows[1].hired === 0", "true"],
    ["rows.map((r) => r.name).sort().join() + Object.values(rows[0]).length", "'Ann,Bob,Cy7'"],
    ['parseInt("12px") + parseFloat("1.5")', "13.5"],
    ["let at = 0; const cells: any = [1, 2]; cells[at++] += cells[at++]; [at, ...cells].join()", "'2,3,2'"],
    ["const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2)); fib(10)", "55"],
    ["class Sum { #n = 1; add(x) { return (this.#n **= x) + 1; } } new Sum().add(2)", "2"],
  ])("is left alone in sound code: %s", expectSilence);

  test.each([
    "(rows[0].id * 2).round()",
    "(rows[0].id + 1).round()",
    "rows[0].name.sort()",
    "[...(rows[0].id + rows[0].id)]",
  ])("leaves no trace of its guard in an error: %s", async (code) => {
    expect((await run(code)).error).not.toMatch(/kindlab|globalThis|\b_[a-z]\b/);
  });
});

describe("an outer variable that changes", () => {
  test("is named when a later cell declares it again", async () => {
    await run('const rate = 2; const priced = df.withColumn("p", F.udf((x) => x * rate, "int")("id"));');
    const total = '(await priced.agg(F.sum("p")).first())[0]';
    await expectSilence(`const rate = 2; ${total}`, "12");
    await expectNotice(`const rate = 10; ${total}`, "60", "Line 1 of an earlier cell: `rate`");
  });

  test("is found through the functions of earlier cells", async () => {
    await run("let step = 1; function next(x) { return x + step; } const twice = (x) => next(next(x));");
    await run('const stepped = F.udf(twice, "int")("id");');
    await expectSilence("df.select(stepped).columns[0]", "'twice(id)'");
    await expectNotice("step = 2; await valuesOf(stepped)", "'5,6,7'", "`step`");
  });

  test.each([
    [
      'let th = 2; const big = F.udf((x) => x > th, "boolean")("id"); th = 5; await df.filter(big).count()',
      "0",
      "`th`",
    ],
    [
      'th = 1; spark.udf.register("cut", (x) => x - th, "int"); th = 0; await valuesOf(F.expr("cut(id)"))',
      "'1,2,3'",
      "`th`",
    ],
    [
      "let k = 1; const scaled = ids.map((x) => x * k); await scaled.collect(); k = 2; await scaled.sum()",
      "12",
      "first ran",
    ],
    ["k = 1; const keyed = ids.map((x) => x * k).distinct(); k = 0; await keyed.count()", "1", "`k`"],
    [
      "let bc = spark.sparkContext.broadcast(1); const plus = F.udf((x) => x + bc.value)('id'); bc = spark.sparkContext.broadcast(2); await valuesOf(plus)",
      "'3,4,5'",
      "`bc`",
    ],
  ])("gets a warning: %s", expectNotice);

  test.each([
    ["let m = 1; const late = ids.map((x) => x * m); m = 2; await late.sum()", "12"],
    ["let w = 1; for (let i = 0; i < 2; i++) w = await ids.map((x) => x * w + i).sum(); w", "39"],
    [
      'let calls = 0; const counted = F.udf((x) => (calls++, x))("id"); await valuesOf(counted); await valuesOf(counted)',
      "'1,2,3'",
    ],
    ['let names = ["a"]; const named = F.udf(() => names[0])("id"); names = ["a"]; await valuesOf(named)', "'a,a,a'"],
    ['df.select(F.udf((x) => x * m)("id")).columns[0]', "'<lambda>(id)'"],
  ])("gets none where PySpark gives the same: %s", expectSilence);
});

describe("code that runs, but not as it reads", () => {
  test.each([
    ["rows.filter((r) => { r.id > 1 }).length", "0", "`return`"],
    ["const inc = F.udf((a) => { a + 1 });", undefined, "`return`"],
    ["const loud = F.udf((a) => { a.toUpperCase(); });", undefined, "`return`"],
    ["rows.map((r) => { id: r.id }).length", "3", "({ … })"],
    ['const c1 = "id = 1", c2 = "id > 1"; await df.filter(c1 && c2).count()', "2", "F.expr(a).and"],
    ["await df.where(c1 || c2).count()", "1", "F.expr(a).or"],
    ["10^2", "8", "`**`"],
    ["rows.forEach(async (r) => { await r.id; });", undefined, "for (const item of"],
    ["for (const key in new Map([[1, 2]])) key.trim();", undefined, "never runs"],
    ["for (const key in await ids.countByValue()) key.trim();", undefined, "never runs"],
    ['["1", "2"].map(parseInt).join()', "'1,NaN'", "map(Number)"],
    ["const half = df.columns.length // 2", undefined, "Math.floor"],
    ["df.columns.length // 2\n", "7", "Math.floor"],
  ])("gets a hint: %s", expectNotice);

  test.each([
    [
      "const seen: number[] = []; rows.map((r) => { seen.push(r.id); }); rows.forEach((r) => { r.id && seen.pop(); });",
      undefined,
    ],
    ['const none: string = ""; await df.filter(none || c1).count()', "1"],
    ["(rows.length ^ 1) + ((0xff ^ 2) & 1)", "3"],
    ["const count = rows.length; // 3", undefined],
  ])("gets none if it is sound: %s", expectSilence);
});

test.each([
  ["df.rdd.map((r) => [r.dept, [r.id, 1]]).reduceByKey((a, b) => a + b)", "[a[0] + b[0], a[1] + b[1]]"],
  ["const header = ids.first(); ids.filter((it) => it != header)", "`const header = await …`"],
  ['F.col("id").isin(rows)', "isin(rows.map((row) => row[0]))"],
  ['F.col("id").equalTo(rows[0])', "equalTo(rows[0][0])"],
  ['F.col("id").gt(await df.first())', "gt((await df.first())[0])"],
  ['F.col("dept").equalTo("HR").or("IT")', 'isin("HR", "IT")'],
  ['df.schema.fields.filter((it) => it.dataType === "int")', 'it.dataType.simpleString() === "int"'],
  ['switch (df.schema.fields[0].dataType) { case "int": }', "dataType.simpleString())"],
  ["df.columns.map(F.first)", "map((name) => F.first(name))"],
])("an error names the way out: %s", async (code, wayOut) => {
  expect((await run(code)).error).toContain(wayOut);
});
