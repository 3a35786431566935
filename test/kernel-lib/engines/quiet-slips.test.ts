import { deepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import { F, Row, SparkSession, Window } from "kindlab";
import { Imputer, Vectors } from "kindlab/ml";
import { describe, expect, test } from "vitest";
import { noticesOf } from "../../support/notices-of.ts";

const spark = SparkSession.builder.master("local[1]").getOrCreate();
const sc = spark.sparkContext;
const arrays = async (df) => (await df.collect()).map((row) => row.toArray());
const warns = async (action, pattern) => expect(await noticesOf(action)).toEqual([expect.stringMatching(pattern)]);
const isQuiet = async (action) => expect(await noticesOf(action)).toEqual([]);
const staff = () =>
  spark.sql(`SELECT * FROM VALUES (1, 'HR', 5000, DATE'2020-01-15'), (2, 'IT', NULL, DATE'2019-03-01'), (3, NULL, 4001, NULL)
    AS t(id, dept, salary, hired)`);

describe.each(["America/New_York", "Asia/Tokyo", "UTC"])("a collected date in %s", (zone) => {
  const hired = F.col("hired");
  async function inZone() {
    spark.conf.set("spark.sql.session.timeZone", zone);
    const df = staff();
    return { df, last: (await df.agg(F.max("hired")).first())[0] };
  }
  const texts = async (df) => (await arrays(df.select(F.col(df.columns[0]).cast("string")))).flat();

  test("is an ordinary Date", async () => {
    const { last } = await inZone();
    deepStrictEqual(last, new Date("2020-01-15"));
    expect([inspect(last), Reflect.ownKeys(last)]).toEqual(["2020-01-15T00:00:00.000Z", []]);
  });

  test("goes back as that date", async () => {
    const { df, last } = await inZone();
    const tests = df.select(hired.equalTo(last), hired.isin([last]), hired.leq(last), F.datediff(F.lit(last), hired));
    expect((await arrays(tests))[0]).toEqual([true, true, true, 0]);
    const frames = [
      spark.createDataFrame(await df.select("hired").take(1)),
      await sc
        .parallelize([[last]])
        .cache()
        .toDF(),
      spark.sql("SELECT :last AS day", { last }),
      spark.range(1).select(F.udf(() => last, "date")().alias("day")),
    ];
    for (const frame of frames) expect([frame.dtypes[0][1], await texts(frame)]).toEqual(["date", ["2020-01-15"]]);
  });

  test("fills, replaces and pivots", async () => {
    const { df, last } = await inZone();
    const days = df.select("hired");
    expect(await texts(days.fillna(last))).toEqual(["2020-01-15", "2019-03-01", "2020-01-15"]);
    expect(await texts(days.replace(last, new Date("2021-02-03")))).toEqual(["2021-02-03", "2019-03-01", null]);
    expect(
      await arrays(
        df
          .groupBy()
          .pivot("hired", [new Date("2020-01-15")])
          .sum("id"),
      ),
    ).toEqual([[1]]);
  });

  test("equals the day as JavaScript writes it", async () => {
    const { df, last } = await inZone();
    const day = new Date("2020-01-15");
    const tests = df.select(
      hired.equalTo(day),
      hired.isin(day),
      hired.between(day, day),
      F.datediff(F.lit(day), hired),
    );
    expect((await arrays(tests))[0]).toEqual([true, true, true, 0]);
    expect(await arrays(spark.sql("SELECT DATE'2020-01-15' = :day", { day }))).toEqual([[true]]);
    expect(await texts(spark.createDataFrame([[day], [last]]))).toEqual(["2020-01-15", "2020-01-15"]);
  });

  test("is told from a collected time, with a zone or without", async () => {
    const { df } = await inZone();
    const times = spark.sql(
      "SELECT TIMESTAMP'2020-01-15 00:00:00Z' AS instant, TIMESTAMP_NTZ'2020-01-15 09:30:00' AS clock",
    );
    const row = await times.first();
    expect(spark.createDataFrame([row]).dtypes).toEqual(times.dtypes);
    expect(
      await times.filter(F.col("clock").equalTo(row.clock)).filter(F.col("instant").equalTo(row.instant)).count(),
    ).toBe(1);
    expect(await df.filter(hired.equalTo(row.instant)).count()).toBe(zone === "UTC" ? 1 : 0);
  });

  test("is a timestamp once it has a time of day", async () => {
    const { last } = await inZone();
    last.setUTCHours(5);
    expect(spark.createDataFrame([[last]]).dtypes[0][1]).toBe("timestamp");
  });
});

describe("a function that changes an RDD's item", () => {
  const pairs = () => [
    ["a", [1]],
    ["a", [2]],
  ];

  test.each([
    ["source", () => sc.parallelize(pairs())],
    ["cache", () => sc.range(1).flatMap(pairs).cache()],
    ["shuffle", () => sc.range(1).flatMap(pairs).sortByKey()],
  ])("leaves the %s as it was", async (_, make) => {
    const rdd = make();
    await rdd.map((pair) => pair.pop()).collect();
    await rdd.reduceByKey((a, b) => a.fill(a[0] + b[0])).collect();
    (await rdd.collect())[0][1].push(9);
    expect(await rdd.collect()).toEqual(pairs());
  });

  test("gets copies that are what the originals were", async () => {
    class Point {
      tags = ["a"];
    }
    const make = () => [
      new Point(),
      Row({ tags: [1] }),
      Vectors.dense([1]),
      Vectors.sparse(2, [1], [3]),
      new Date(5),
      new Map([[1, [2]]]),
      new Set([1]),
      Buffer.from("a"),
      Float64Array.of(1),
      /(?<letter>a)/.exec("a"),
    ];
    const items = make();
    const rdd = sc.parallelize(items);
    for (const [point, row, , , date, map] of [items, await rdd.collect()]) {
      point.tags.pop();
      row.tags.pop();
      date.setTime(0);
      map.get(1).pop();
    }
    deepStrictEqual(await rdd.collect(), make());
  });

  test("keeps cycles, long chains and private fields", async () => {
    class Secret {
      #value = 7;
      read() {
        return this.#value;
      }
    }
    const ring = { next: null };
    ring.next = ring;
    let chain = null;
    for (let i = 0; i < 20_000; i++) chain = { chain };
    const [copy, secret] = await sc.parallelize([ring, new Secret(), chain]).collect();
    expect([copy === ring, copy.next === copy, secret.read()]).toEqual([false, true, 7]);
  });
});

describe("a fraction in a column of whole numbers", () => {
  test.each([
    ["fillna", (df) => df.fillna(12.5)],
    ["fillna by name", (df) => df.fillna({ salary: 12.5 })],
    ["replace", (df) => df.replace(5000, 10.5, "salary")],
    ["lag", (df) => df.select(F.lag("salary", 1, 0.5).over(Window.orderBy("id")))],
    ["Imputer", async (df) => (await new Imputer({ inputCol: "salary", outputCol: "full" }).fit(df)).transform(df)],
  ])("is warned of by %s", (_, step) => warns(() => step(staff()), /fraction.*`salary`.*cast\("double"\)/s));

  test("is no concern of a whole value, or of a double", () =>
    isQuiet(() => [staff().fillna(12), staff().select(F.col("salary").cast("double")).fillna(0.5)]));

  test("an overflow says that a whole number is an int", async () => {
    await expect(staff().select(F.col("salary").multiply(1e6)).collect()).rejects.toThrow(
      /cast\("double"\).*JavaScript/s,
    );
  });
});

test("the same names in another order are warned of where position counts", async () => {
  const first = spark.createDataFrame([{ lo: 1, hi: 2 }]);
  const second = spark.createDataFrame([{ hi: 20, lo: 10 }]);
  await warns(() => first.union(second), /unionByName/);
  await warns(() => first.subtract(second), /select\(a.columns\)/);
  await isQuiet(() => [first.union(first), first.unionByName(second), first.union(second.toDF("a", "b"))]);
});

test("a function that gives undefined or NaN is warned of", async () => {
  const apply = (func, type) => () => staff().select(F.udf(func, type)("dept")).collect();
  await warns(
    apply((dept) => dept?.size, "int"),
    /undefined.*return/s,
  );
  await warns(
    apply((dept) => dept * 2),
    /NaN/,
  );
  await isQuiet(apply((dept) => dept?.length, "int"));

  const words = sc.parallelize(["b", "a"], 2);
  await warns(() => words.sortBy((word) => -word).collect(), /NaN.*ascending/s);
  await warns(() => words.sortBy((word) => word.size).collect(), /undefined/);
  await warns(() => words.filter((word) => word.size).count(), /filter returned undefined/);
  await isQuiet(() => words.filter((word) => ({ a: 1 })[word]).count());
  await isQuiet(() => sc.parallelize([1, Number.NaN]).top(1));
});

test("counts go into JSON, and stay a Map", async () => {
  const counts = await sc.parallelize(["a", "b", "a"]).countByValue();
  expect(JSON.stringify(counts)).toBe('{"a":2,"b":1}');
  deepStrictEqual(counts, new Map(Object.entries({ a: 2, b: 1 })));
  expect(JSON.stringify(await sc.parallelize([[1, 2]]).countByValue())).toBe('{"[1,2]":1}');
});

test("a value in the place of a condition, a column or a view names the way out", async () => {
  const df = staff();
  expect(() => F.col("dept").equalTo("HR").or("IT")).toThrow(/isin/);
  await expect(async () => df.filter(F.col("salary").gt("id")).count()).rejects.toThrow(/F.col\("id"\)/);
  expect(() => spark.sql("select * from {df} where id > {a}", { df, a: 1 })).toThrow(/createOrReplaceTempView/);
  expect(() => spark.sql("select {a}", { a: 1 })).toThrow(/Write :a/);
  expect(await arrays(spark.sql("select '{a}', :a -- {a}", { a: 1 }))).toEqual([["{a}", 1]]);
});

test("an object's keys replace numbers", async () => {
  const ids = async (df) => (await arrays(df.select("id"))).flat();
  expect(await ids(staff().replace({ 1: 100 }, { subset: ["id"] }))).toEqual([100, 2, 3]);
  expect(await ids(staff().replace({ 1: null }, { subset: ["id"] }))).toEqual([null, 2, 3]);
  expect(await ids(staff().replace({ 1: "one" }))).toEqual([1, 2, 3]);
});
