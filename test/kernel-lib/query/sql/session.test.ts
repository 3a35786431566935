import { join } from "node:path";
import { F, SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { folderWith } from "../../../support/notebooks.js";
import { withViews } from "./query-cases.ts";

const spark = withViews(SparkSession.builder.getOrCreate(), "emp depts");
const rowsOf = async (df) => (await df.collect()).map((row) => [...row]);

test("parameters take JavaScript's values", async () => {
  const args = { at: new Date("2024-05-06T07:08:09.010Z"), big: 2n ** 60n, list: F.array(F.lit(1)), args: "x" };
  expect(await rowsOf(spark.sql("SELECT :at, :big, :list, :args", args))).toEqual([[args.at, args.big, [1], "x"]]);
  expect(await rowsOf(spark.sql("SELECT :args", { args: "x" }))).toEqual([["x"]]);
  expect(await rowsOf(spark.sql("SELECT ?", { args: [1] }))).toEqual([[1]]);
});

test("a parameter cannot be a column, and a missing one offers the nearest", () => {
  expect(() => spark.sql("SELECT :a FROM emp", { a: F.col("pay") })).toThrow("[INVALID_SQL_ARG] Parameter :a");
  expect(() => spark.sql("SELECT :store", { stroe: 1 })).toThrow("Did you mean `stroe`?");
  expect(() => spark.sql("SELECT ?", 1)).toThrow("an object or an array");
  expect(() => spark.sql(undefined)).toThrow("SQL must be a string");
});

test("an unknown view offers the nearest", async () => {
  expect(() => spark.sql("SELECT * FROM dpets")).toThrow("Did you mean `depts`?");
  await expect(spark.table("dpets")).rejects.toThrow("[TABLE_OR_VIEW_NOT_FOUND]");
});

test("the catalog describes views and their columns", () => {
  spark.sql("CREATE GLOBAL TEMP VIEW Prices (net COMMENT 'before tax') AS SELECT 1.5");
  expect(spark.catalog.listTables().map((table) => table.name)).toEqual(["depts", "emp"]);
  expect(spark.catalog.listTables("global_temp", "p*")).toMatchObject([{ name: "Prices", namespace: ["global_temp"] }]);
  expect(spark.catalog.listColumns("global_temp.prices")).toMatchObject([
    { name: "net", description: "before tax", dataType: "decimal(2,1)", nullable: false },
  ]);
  expect(spark.catalog.dropGlobalTempView("prices")).toBe(true);
});

test("a view that is replaced leaves earlier DataFrames as they were", async () => {
  spark.range(2).createOrReplaceTempView("v");
  const before = spark.sql("SELECT count(*) FROM v");
  spark.range(5).createOrReplaceTempView("v");
  expect([await rowsOf(before), await (await spark.table("v")).count()]).toEqual([[[2]], 5]);
});

test("views cannot be made to read each other in a circle", () => {
  spark.sql("CREATE TEMP VIEW a AS SELECT 1 AS n");
  spark.sql("CREATE TEMP VIEW b AS SELECT n FROM a");
  expect(() => spark.sql("CREATE OR REPLACE TEMP VIEW a AS SELECT (SELECT n FROM b) AS n")).toThrow("[RECURSIVE_VIEW]");
  expect(spark.sql("TABLE b").columns).toEqual(["n"]);
});

test("execute reads files, and sql points to it", async () => {
  const folder = folderWith({ "a.csv": "id;name\n1;tea\n2;bun\n", "b.json": '{"id":2,"price":1.5}\n' });
  const create = `CREATE TEMP VIEW items USING csv OPTIONS (path r'${join(folder, "a.csv")}', header true, sep = ';')`;
  expect(() => spark.sql(create)).toThrow("await spark.execute");
  await spark.execute(create);
  const query = `SELECT name, price FROM items JOIN json.\`${join(folder, "b.json")}\` USING (id)`;
  expect(await rowsOf(await spark.execute(query))).toEqual([["bun", 1.5]]);

  await spark.execute(`CREATE TEMP VIEW typed (id DOUBLE) USING json OPTIONS (path r'${join(folder, "b.json")}')`);
  expect(spark.sql("TABLE typed").dtypes).toEqual([["id", "double"]]);
});

test("a scalar subquery with several rows says what to do", async () => {
  await expect(spark.sql("SELECT (SELECT id FROM emp)").collect()).rejects.toThrow(
    spark.cluster ? /TOO_MANY_ROWS.*From Spark/s : /TOO_MANY_ROWS.*LIMIT 1/s,
  );
});

test("a subquery keeps the order of the rows", async () => {
  const query =
    "SELECT id FROM range(300000) a WHERE EXISTS (SELECT 1 FROM range(900000) b WHERE b.id = 899999 - 7 * a.id)";
  const ids = (await rowsOf(spark.sql(query))).flat();
  expect([ids.length, ids.every((id, i) => id === i)]).toEqual([128_572, true]);
});

test("a subquery in an inner join's condition may read both sides", async () => {
  const query = `SELECT id FROM emp e JOIN depts d
    ON e.pay = (SELECT max(pay) FROM emp x WHERE x.dept = d.dept AND x.dept = e.dept)`;
  expect(await rowsOf(spark.sql(query))).toEqual([[1], [6]]);
  expect(() => spark.sql(query.replace("JOIN", "LEFT JOIN"))).toThrow("both sides of a left join is not supported");
});
