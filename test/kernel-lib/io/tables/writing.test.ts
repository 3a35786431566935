import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { F, SparkSession } from "kindlab";
import { describe, expect, test } from "vitest";
import { DenseVector, SparseVector } from "#dist/kernel-lib/core/values/vector.js";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const rowsOf = async (df) => (await (await df).collect()).map((row) => row.toArray());
const target = () => join(temporaryFolder(), "out");
const partsOf = (path) => readdirSync(path).filter((name) => name.startsWith("part-"));
const ids = async (path) => (await rowsOf(spark.read.parquet(path))).flat();

const day = new Date("2020-02-29");
const instant = new Date("2020-02-29T13:14:15.678Z");
const flat = () =>
  spark.createDataFrame(
    [
      [1, 2n ** 60n, 1e-7, 12.34, ' a,"b"\\\n=1+1 ', true, day, instant],
      [null, null, null, null, "é", null, null, null],
    ],
    '`a b` INT, long BIGINT, double DOUBLE, decimal DECIMAL(6,2), `it\'s "text"` STRING, flag BOOLEAN, day DATE, at TIMESTAMP',
  );
const nested = () =>
  spark
    .createDataFrame(
      [
        [[1.5, null], { k: [day] }, ["x", instant], new Uint8Array([0, 255])],
        [null, {}, null, null],
      ],
      "list ARRAY<FLOAT>, map MAP<STRING, ARRAY<DATE>>, pair STRUCT<name: STRING, at: TIMESTAMP>, bytes BINARY",
    )
    .crossJoin(spark.createDataFrame([[new DenseVector([1, 2])], [new SparseVector(9, [3], [4])], [null]], ["vector"]));

describe("a table survives a write and a read", () => {
  test.each([
    ["csv", flat, { header: true }],
    ["csv", flat, { header: true, escape: '"', sep: ";", compression: "gzip", encoding: "windows-1252" }],
    ["json", flat, {}],
    ["json", nested, {}],
    ["xlsx", flat, {}],
  ])("as %s, given its schema", async (format, make, options) => {
    const df = make();
    const path = target();
    await df.write[format](path, options);
    expect(await rowsOf(spark.read.schema(df.schema)[format](path, options))).toEqual(await rowsOf(df));
  });

  test.each([flat, nested])("as Parquet, with its schema", async (make) => {
    const df = make();
    const path = target();
    await df.write.parquet(path);
    const read = await spark.read.parquet(path);
    expect(read.dtypes).toEqual(df.dtypes);
    expect(await rowsOf(read)).toEqual(await rowsOf(df));
  });

  test("as a workbook, whose cells give the types", async () => {
    const path = target();
    const df = flat().drop("long", "decimal");
    await df.write.xlsx(path, { sheet: "2020" });
    expect((await spark.read.xlsx(path, { sheet: "2020" })).dtypes).toEqual(df.dtypes);
    await expect(spark.read.xlsx(path, { sheet: "Other" })).rejects.toThrow(/no sheet 'Other'.*2020/);
  });
});

const SCALARS = {
  INT: fc.integer(),
  BIGINT: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  DOUBLE: fc.double({ noNaN: true, noDefaultInfinity: true }).map((it) => it + 0),
  "DECIMAL(9,2)": fc.integer({ min: -999_999_999, max: 999_999_999 }).map((cents) => cents / 100),
  BOOLEAN: fc.boolean(),
  STRING: fc.string({ unit: "grapheme", minLength: 1 }),
  DATE: fc.integer({ min: -20_000, max: 40_000 }).map((days) => new Date(days * 86_400_000)),
  TIMESTAMP: fc.date({ min: new Date("1910-01-01"), max: new Date("2100-01-01"), noInvalidDate: true }),
};
const NESTED = {
  "ARRAY<STRING>": fc.array(SCALARS.STRING),
  "STRUCT<n: BIGINT, at: DATE>": fc.tuple(SCALARS.BIGINT, SCALARS.DATE),
};

test.each([
  ["csv", SCALARS],
  ["xlsx", SCALARS],
  ["json", { ...SCALARS, ...NESTED }],
  ["parquet", { ...SCALARS, ...NESTED, "INTERVAL DAY TO SECOND": fc.integer(), BINARY: fc.uint8Array() }],
])("any table that %s can hold survives a write and a read", async (format, values) => {
  // The first column numbers the rows, since a row of nothing but nulls is an empty line.
  const tables = fc
    .array(fc.constantFrom(...Object.keys(values)), { minLength: 1, maxLength: 5 })
    .chain((types) =>
      fc.tuple(
        fc.constant(types),
        fc.array(fc.tuple(...types.map((type) => fc.option(values[type]))), { minLength: 1 }),
      ),
    );
  const path = target();
  await fc.assert(
    fc.asyncProperty(tables, async ([types, rows]) => {
      const df = spark.createDataFrame(
        rows.map((row, i) => [i, ...row]),
        ["n INT", ...types.map((type, i) => `c${i} ${type}`)].join(),
      );
      await df.write[format](path, { mode: "overwrite" });
      const read = await (format === "parquet" ? spark.read : spark.read.schema(df.schema))[format](path);
      expect([read.dtypes, await rowsOf(read)]).toEqual([df.dtypes, await rowsOf(df)]);
    }),
    { seed: 3, numRuns: 25 },
  );
});

test("CSV and JSON are written as Spark writes them", async () => {
  const df = spark.createDataFrame(
    [[1, "", null, 'a"b', 1e7 + 0.5, instant]],
    "i INT, e STRING, n STRING, s STRING, d DOUBLE, t TIMESTAMP",
  );
  const written = async (format) => {
    const path = target();
    await df.write[format](path);
    return readFileSync(join(path, partsOf(path)[0]), "utf8");
  };
  expect(await written("csv")).toBe('1,"",,"a\\"b",1.00000005E7,2020-02-29T13:14:15.678Z\n');
  expect(await written("json")).toBe('{"i":1,"e":"","s":"a\\"b","d":1.00000005E7,"t":"2020-02-29T13:14:15.678Z"}\n');
});

test("partitionBy makes a folder for each value, and no value can leave it", async () => {
  const path = target();
  const rows = [
    [2, "../up", 2020],
    [1, "a=b", 2020],
    [4, "a=b", 2020],
    [3, null, 2021],
  ];
  await spark.createDataFrame(rows, "id INT, key STRING, year INT").write.partitionBy("year", "key").parquet(path);
  expect(readdirSync(join(path, "year=2020"))).toEqual(["key=..%2Fup", "key=a%3Db"]);
  expect(await rowsOf((await spark.read.parquet(path)).select("id", "key", "year"))).toEqual(rows);
});

test("maxRecordsPerFile splits the rows in order", async () => {
  const path = target();
  await spark.range(5).write.parquet(path, { maxRecordsPerFile: 2 });
  expect(partsOf(path)).toHaveLength(3);
  expect(await ids(path)).toEqual([0, 1, 2, 3, 4]);
});

test("the save modes", async () => {
  const path = target();
  await spark.range(1).write.parquet(path);
  await expect(spark.range(9).write.parquet(path)).rejects.toThrow(/PATH_ALREADY_EXISTS/);
  await spark.range(9).write.mode("ignore").parquet(path);
  await spark.range(1, 3).write.mode("append").parquet(path);
  expect(await ids(path)).toEqual([0, 1, 2]);
  await (await spark.read.parquet(path)).filter("id > 0").write.mode("overwrite").parquet(path);
  expect(await ids(path)).toEqual([1, 2]);
});

test("the working folder is never overwritten", async () => {
  const folder = temporaryFolder();
  const script = `import { SparkSession } from ${JSON.stringify(import.meta.resolve("kindlab"))};
    await SparkSession.builder.getOrCreate().range(1).write.mode("overwrite").csv(".");`;
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(stderr).toContain("would delete your working or home folder");
});

describe("what was there before stays", () => {
  const existing = async () => {
    const path = target();
    await spark.range(2).write.parquet(path);
    return path;
  };

  test.each(["overwrite", "append"])("when a write in %s mode fails", async (mode) => {
    const path = await existing();
    const failing = spark.range(500_000).select(F.lit(1).divide(F.col("id").minus(400_000)));
    await expect(failing.write.mode(mode).csv(path)).rejects.toThrow(/DIVIDE_BY_ZERO/);
    expect(await ids(path)).toEqual([0, 1]);
    expect(readdirSync(join(path, ".."))).toEqual(["out"]);
  });

  test("when the writer is killed", async () => {
    const path = await existing();
    const script = `import { writeFileSync } from "node:fs";
      import { writeFolder } from "#dist/kernel-lib/io/tables/write-folder.js";
      await writeFolder(process.argv[1], "overwrite", async (folder) => {
        writeFileSync(folder + "/part-0", "half");
        process.kill(process.pid, "SIGKILL");
      });`;
    spawnSync(process.execPath, ["--input-type=module", "-e", script, path]);
    expect(await ids(path)).toEqual([0, 1]);
    expect(readdirSync(join(path, ".."))).toHaveLength(2);
    await spark.range(1).write.mode("overwrite").parquet(path);
    expect(readdirSync(join(path, ".."))).toEqual(["out"]);
  });

  test("when it died between moving the old folder out and the new one in", async () => {
    const path = await existing();
    renameSync(path, join(path, "..", ".out.kindlab-previous"));
    expect(await ids(path)).toEqual([0, 1]);
  });

  test("when it died with only some appended files in place", async () => {
    const path = await existing();
    writeFileSync(join(path, "_kindlab-pending-1"), "part-8\npart-9");
    writeFileSync(join(path, "part-8"), "appended");
    expect(await ids(path)).toEqual([0, 1]);
  });
});

test.each([
  ["an array as CSV", (path) => nested().write.csv(path), /`list` is ARRAY<FLOAT>, which csv cannot hold/],
  ["a repeated name", (path) => spark.range(1).select("id", "id").write.parquet(path), /Two columns are named `id`/],
  ["a misspelt partition", (path) => flat().write.partitionBy("dya").csv(path), /Did you mean `day`/],
  ["text that the encoding lacks", (path) => flat().write.csv(path, { encoding: "ascii" }), /holds 'é'/],
])("writing %s is refused", async (_, write, message) => {
  await expect(write(target())).rejects.toThrow(message);
});

test("a folder of many files reads in the order of their names", async () => {
  const path = target();
  mkdirSync(path);
  for (let i = 0; i < 300; i++) writeFileSync(join(path, `${String(i).padStart(3, "0")}.csv`), `${i},x\n`);
  const df = await spark.read.csv(path, { inferSchema: true });
  expect((await rowsOf(df)).map(([id]) => id)).toEqual([...Array(300).keys()]);
});
