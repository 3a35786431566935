import { deepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import { ArrayType, assertEqual, F, IntegerType, Row, SparkSession, StructField, StructType, Window } from "kindlab";
import { DenseMatrix, VectorAssembler, Vectors } from "kindlab/ml";
import { describe, expect, test } from "vitest";
import { noticesOf } from "../../support/notices-of.ts";

const spark = SparkSession.builder.appName("habits").master("local[1]").getOrCreate();
const sc = spark.sparkContext;
const people = spark.createDataFrame(
  [
    ["James", 40],
    ["Ann", 17],
  ],
  ["name", "age"],
);
const arrays = async (df) => (await df.collect()).map((row) => row.toArray());

describe("JavaScript's operators on a Column", () => {
  const adult = F.col("age").gt(18);

  test("are errors that name the methods", () => {
    expect(() => F.col("age") > 18).toThrow(/Column<'age'>.*\n.*gt, geq/);
    expect(() => F.col("age") + 1).toThrow(/plus/);
    expect(() => adult & adult).toThrow(/and, or and F.not/);
    expect(() => Math.abs(F.col("age"))).toThrow(/those of F/);
    expect(() => people > 0).toThrow(/DataFrame/);
    expect(() => people.filter(!adult)).toThrow(/F.not/);
    expect(() => people.join(people, people.col("age") === F.col("years"))).toThrow(/equalTo/);
    expect(() => people.withColumn("minor", !adult)).toThrow(/F.not/);
  });

  test.each([
    ["!", () => adult.and(!adult)],
    ["===", () => adult.or(F.col("name") === F.lit("Ann"))],
    ["!==", () => adult.and(F.col("name") !== "Ann")],
    ["=== in a when", () => F.when(F.col("name") === "Ann", 1)],
    ["=== in a later when", () => F.when(adult, 1).when(F.col("name") === "Ann", 2)],
  ])("%s gives a boolean, which is warned of", async (_, build) => {
    expect(await noticesOf(build)).toEqual([expect.stringMatching(/F\.not\(a\).*equalTo/)]);
  });

  test("a real boolean still counts", async () => {
    const notices = await noticesOf(async () => {
      expect(await people.filter(F.col("age").gt(18).and(true)).count()).toBe(1);
      expect(await people.filter(adult.or(F.lit(false))).count()).toBe(1);
    });
    expect(notices).toEqual([]);
  });
});

test("a DataFrame's columns are its properties, and what is no column is named", async () => {
  expect(await arrays(people.filter(people.age.gt(18)).select(people.name))).toEqual([["James"]]);
  expect(() => people.select(people.agee)).toThrow(/col\("age"\)/);
  expect(() => people.limit(Promise.resolve(1))).toThrow(/await/);
  expect(() => F.col("age").gt(people.count())).toThrow(/await/);
  expect(() => sc.broadcast(Promise.resolve(1))).toThrow(/await/);
});

test("an action's promise cannot be used as its value", async () => {
  const rows = people.collect();
  const first = people.first();
  const count = people.count();
  expect(() => rows[0]).toThrow(/\(await df.collect\(\)\)\[0\]/);
  expect(() => rows.length).toThrow(/MISSING_AWAIT/);
  expect(() => first.age).toThrow(/MISSING_AWAIT/);
  expect(() => count > 0).toThrow(/MISSING_AWAIT/);
  expect(() => `age > ${count}`).toThrow(/MISSING_AWAIT/);
  expect(await Promise.all([count, rows.then(({ length }) => length)])).toEqual([2, 2]);
  expect(inspect(count)).toMatch(/^Promise/);
});

describe("an index", () => {
  test("reads a vector's slot", async () => {
    const dense = Vectors.dense([1, 2, 3]);
    const sparse = Vectors.sparse(2 ** 30, [1, 7, 2 ** 30 - 1], [5, 6, 7]);
    expect([dense[0], dense[1], dense[-1], dense.length]).toEqual([1, 2, 3, 3]);
    expect([0, 1, 2, 7, 8, -1, -2].map((i) => sparse[i])).toEqual([0, 5, 0, 6, 0, 7, 0]);
    expect(() => dense[3]).toThrow(/size 3 has no slot 3/);
    expect(() => Object.assign(dense, { 0: 9 })).toThrow(/toArray/);
    expect(() => dense[0.5]).toThrow(/no slot/);
    expect(Object.keys(dense).sort()).toEqual(["size", "values"]);

    const assembled = new VectorAssembler({ inputCols: ["age"], outputCol: "features" }).transform(people);
    expect(await arrays(assembled.select(F.udf((v) => v[0], "double")("features")))).toEqual([[40], [17]]);
    expect(await assembled.rdd.map((row) => row.features[-1]).collect()).toEqual([40, 17]);
  });

  test("on a matrix says what to write", () => {
    const matrix = new DenseMatrix(2, 2, [1, 2, 3, 4]);
    expect(() => matrix[0]).toThrow(/get\(row, column\)/);
    expect(() => matrix.get(2, 0)).toThrow(/no value at row 2/);
  });

  test("reads a schema's field, and a row's value from the end", async () => {
    const { schema } = people;
    expect([schema.age, schema[1], schema[-1]]).toEqual(Array(3).fill(schema.fields[1]));
    expect(() => schema[2]).toThrow(/no field 2/);
    expect((await people.first())[-1]).toBe(40);
  });

  test("reads a counted Map, which is still a Map", async () => {
    const counts = await sc.parallelize(["West", "size", "West", 3]).countByValue();
    expect([counts.West, counts[3], counts.size, counts.get("size")]).toEqual([2, 1, 3, 1]);
    deepStrictEqual(
      counts,
      new Map([
        ["West", 2],
        ["size", 1],
        [3, 1],
      ]),
    );
    const many = await sc
      .range(20_000)
      .map((n) => [n, -n])
      .collectAsMap();
    expect([many[19_999], many.get(5), many.size, many instanceof Map]).toEqual([-19_999, -5, 20_000, true]);
  });

  test("that a column's name hides is warned of, and spreading the row is not", async () => {
    const labels = spark.createDataFrame(
      [
        ["a", 0],
        ["a", 1],
        ["a", 1],
      ],
      ["k", "label"],
    );
    const pivoted = labels.groupBy("k").pivot("label", [0, 1]).count();
    const row = await pivoted.first();
    expect(await noticesOf(() => row[0])).toEqual([expect.stringContaining("get(0)")]);
    expect(await noticesOf(() => pivoted.rdd.map((it) => it[1]).collect())).toEqual([
      expect.stringContaining("get(1)"),
    ]);
    const sound = await noticesOf(() => {
      expect({ ...row }).toEqual({ k: "a", 0: 1, 1: 2 });
      expect(JSON.stringify([row, row])).toBe('[{"0":1,"1":2,"k":"a"},{"0":1,"1":2,"k":"a"}]');
      expect([row.k, row.get(0), row.get("0"), ...row]).toEqual(["a", "a", 1, "a", 1, 2]);
    });
    expect(sound).toEqual([]);
  });
});

describe("PySpark's ways to make", () => {
  test("rows", async () => {
    const Person = Row("name", "age");
    expect(String(Person("James", 40))).toBe("Row(name='James', age=40)");
    expect(() => Person("James")).toThrow(/needs 2 values/);
    expect(spark.createDataFrame([Row("James", 40)]).columns).toEqual(["_1", "_2"]);
    const texts = [Row("James", "NY"), Row("Ann", "LA"), Row("Ann", "LA")];
    expect(await arrays(spark.createDataFrame(texts, ["name", "city"]).limit(1))).toEqual([["James", "NY"]]);
    expect(await arrays(spark.createDataFrame([[texts[0]]], "p struct<a:string,b:string>").select("p.b"))).toEqual([
      ["NY"],
    ]);
    expect(await sc.parallelize(texts).distinct().count()).toBe(2);
    expect([texts[0][1], texts[0].name, JSON.stringify(texts[0])]).toEqual([
      "NY",
      undefined,
      '{"_1":"James","_2":"NY"}',
    ]);
    assertEqual(texts[1], ["Ann", "LA"]);
    expect([{ a: 1 }].map(Row).map(String)).toEqual(["Row(a=1)"]);
  });

  test("rows in another order than their schema's, which PySpark would not match by name", async () => {
    const notices = await noticesOf(() => spark.createDataFrame([Row({ b: 1, a: 2 })], "a INT, b INT"));
    expect(notices).toEqual([expect.stringContaining("by position")]);
  });

  test("schemas", () => {
    const schema = StructType().add("name", "string");
    schema.add("age", IntegerType(), false).add(StructField("tags", ArrayType("string"), { nullable: false }));
    expect(schema.fields.map(({ nullable }) => nullable)).toEqual([true, false, false]);
    const nested = spark.createDataFrame([], StructType().add("person", schema));
    schema.add("later", "int");
    nested.schema.person.dataType.add("later", "int");
    nested.schema.add("later", "int");
    expect(nested.dtypes).toEqual([["person", "struct<name:string,age:int,tags:array<string>>"]]);
    expect(() => StructType(["name"])).toThrow(/StructField/);
  });

  test("sparse vectors", () => {
    const pairs = [
      [3, 1],
      [1, 2],
    ];
    for (const slots of [pairs, new Map(pairs), Object.fromEntries(pairs)]) {
      expect(String(Vectors.sparse(4, slots))).toBe("(4,[1,3],[2.0,1.0])");
    }
  });
});

test.each(
  [
    [spark, "<SparkSession version=4.3.0 master=local[1] appName=habits>"],
    [sc, "<SparkContext master=local[1] appName=habits>"],
    [people.schema, "StructType([StructField('name', StringType(), true), StructField('age', LongType(), true)])"],
    [F.col("age").plus(1), "Column<'+(age, 1)'>"],
    [F.not(people.col("age").isNull()), "Column<'!(isNull(age))'>"],
    [F.when(F.col("age").gt(1), "a").otherwise("b"), "Column<'CASE WHEN >(age, 1) THEN 'a' ELSE 'b' END'>"],
    [F.col("age").getItem(0).cast("int").alias("x"), "Column<'CAST(age[0] AS INT) AS x'>"],
    [
      F.sum("age").over(Window.partitionBy("name").orderBy("age").rowsBetween(-1, 0)),
      "Column<'sum(age) OVER (PARTITION BY name ORDER BY age ASC NULLS FIRST ROWS BETWEEN -1 AND CURRENT ROW)'>",
    ],
    [Window.orderBy(F.desc("age")), "WindowSpec(ORDER BY age DESC NULLS LAST)"],
    [
      people.rollup("name"),
      "GroupedData[grouping expressions: [name], value: [name: string, age: bigint], type: Rollup]",
    ],
  ].map(([value, text]) => [text, value]),
)("a cell shows %s", (text, value) => {
  expect(inspect(value)).toBe(text);
});
