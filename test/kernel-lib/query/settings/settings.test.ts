import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { SparkSession } from "kindlab";
import { afterEach, describe, expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";
import { folderWith } from "../../../support/notebooks.ts";

const spark = SparkSession.builder.getOrCreate();
const rowsOf = async (df) => (await (await df).collect()).map((row) => row.toArray());
const messagesOf = async (action) => (await captureOutput(action)).map((it) => it["text/plain"]);
const set = (name, value) => spark.conf.set(`spark.sql.${name}`, value);

afterEach(() => {
  for (const key of Object.keys(spark.conf.getAll)) spark.conf.unset(key);
});

test("a setting that is not set has Spark's default", () => {
  const get = (name, fallback) => spark.conf.get(`spark.sql.${name}`, fallback);
  expect(["shuffle.partitions", "adaptive.enabled", "autoBroadcastJoinThreshold"].map((it) => get(it))).toEqual([
    "200",
    "true",
    "10485760b",
  ]);
  expect([get("files.minPartitionNum"), get("shuffle.partitions", "8")]).toEqual([null, "8"]);
  for (const key of ["mine", "constructor", "spark.sql.constructor"])
    expect(() => spark.conf.get(key)).toThrow(/SQL_CONF_NOT_FOUND/);
});

test.each([
  ["parser.escapedStringLiterals", true],
  ["parser.quotedRegexColumnNames", true],
  ["chunkBase64String.enabled", false],
  ["legacy.negativeIndexInArrayInsert", true],
  ["legacy.castComplexTypesToString.enabled", true],
  ["legacy.statisticalAggregate", true],
  ["legacy.setopsPrecedence.enabled", true],
  ["legacy.exponentLiteralAsDecimal.enabled", true],
  ["legacy.interval.enabled", true],
  ["legacy.percentileDiscCalculation", true],
  ["legacy.parser.havingWithoutGroupByAsWhere", true],
  ["legacy.ofAnOlderSpark", true],
])("%s = %s is named in a warning, once, however it is set", async (name, value) => {
  const key = `spark.sql.${name}`;
  const ways = [
    () => spark.conf.set(key, value),
    () => SparkSession.builder.config(key, value).getOrCreate(),
    () => spark.sql(`SET ${key}=${value}`),
  ];
  for (const way of ways) {
    const messages = await messagesOf(() => [way(), way()]);
    expect(messages).toEqual([expect.stringContaining(`Warning: The setting ${key} = ${value} is not supported`)]);
  }
});

test("tuning, a default and the user's own keys pass in silence", async () => {
  const messages = await messagesOf(() => {
    set("shuffle.partitions", 4);
    set("adaptive.enabled", false);
    set("execution.arrow.pyspark.enabled", true);
    set("legacy.interval.enabled", "FALSE");
    set("parquet.outputTimestampType", "TIMESTAMP_MICROS");
    for (const key of ["spark.executor.memory", "spark.ui.port", "shop.year"]) spark.conf.set(key, "4040");
  });
  expect(messages).toEqual([]);
});

test("a slip in a name or a value is pointed out, and what could lose data is refused", async () => {
  expect(await messagesOf(() => set("sources.partitionOverWriteMode", "dynamic"))).toEqual([
    expect.stringContaining("Did you mean `spark.sql.sources.partitionOverwriteMode`"),
  ]);
  expect(() => set("orderByOrdinal", "no")).toThrow(/true or false/);
  expect(() => set("caseSensitive", true)).toThrow(/UNSUPPORTED_FEATURE.*caseSensitive/);
  for (const key of ["spark.sql.partitionOverwriteMode", "partitionOverwriteMode"])
    expect(await messagesOf(() => spark.conf.set(key, "dynamic"))).toEqual([expect.stringContaining("Did you mean")]);
  await messagesOf(() => spark.conf.set("spark.hadoop.fs.defaultFS", "hdfs://namenode"));
  await expect(spark.range(1).write.csv(folderWith(), "overwrite")).rejects.toThrow(/whole URL/);
});

describe("a setting stands in for an option", () => {
  test("when reading, and the option wins", async () => {
    const folder = folderWith({ "bad.json": '{"a":1}\noops' });
    await spark.sql("SELECT 1 a").write.parquet(join(folder, "t"));
    await spark.sql("SELECT 2 a, 3 b").write.parquet(join(folder, "t"), "append");
    set("parquet.mergeSchema", true);
    set("columnNameOfCorruptRecord", "bad");
    expect((await spark.read.parquet(join(folder, "t"))).columns).toEqual(["a", "b"]);
    expect((await spark.read.parquet(join(folder, "t"), { mergeSchema: false })).columns).toEqual(["a"]);
    await messagesOf(async () =>
      expect((await spark.read.json(join(folder, "bad.json"))).columns).toEqual(["a", "bad"]),
    );
  });

  test("when writing", async () => {
    const folder = folderWith();
    set("sources.default", "json");
    set("jsonGenerator.ignoreNullFields", false);
    set("files.maxRecordsPerFile", 1);
    set("parquet.compression.codec", "gzip");
    const df = spark.range(2).selectExpr("int(NULL) AS a");
    await df.write.save(join(folder, "json"));
    await df.write.parquet(join(folder, "parquet"));
    const parts = (name) => readdirSync(join(folder, name)).filter((it) => it.startsWith("part-"));
    expect(parts("json").map((name) => readFileSync(join(folder, "json", name), "utf8"))).toEqual([
      '{"a":null}\n',
      '{"a":null}\n',
    ]);
    expect(parts("parquet")[0]).toMatch(/\.gz(ip)?\.parquet$/);
    expect(await rowsOf(spark.read.load(join(folder, "json")))).toEqual([[null], [null]]);
  });

  test("for a stream's checkpoint, and a table that starts empty says so", async () => {
    const folder = folderWith({ "in/a.txt": "a" });
    set("streaming.checkpointLocation", join(folder, "checkpoints"));
    const run = () =>
      spark.readStream
        .text(join(folder, "in"), { settleTime: 0 })
        .writeStream.format("memory")
        .queryName("lines")
        .trigger({ availableNow: true })
        .start()
        .awaitTermination();
    expect(await messagesOf(run)).toEqual([]);
    expect(existsSync(join(folder, "checkpoints/lines/commits/0"))).toBe(true);
    expect(await messagesOf(run)).toEqual([expect.stringContaining("lines lacks the rows of earlier runs")]);
  });
});

test("an object in the place of a name is refused, and no value is printed", () => {
  expect(() => spark.read.option({ header: true })).toThrow(/use options/);
  expect(() => spark.conf.set({ "spark.sql.ansi.enabled": false })).toThrow(/a name and a value/);
  spark.conf.set("shop.password", "secret");
  expect(inspect(spark.read.option("password", "secret"))).toBe("<DataFrameReader format=parquet options=[password]>");
  expect(inspect(spark.conf)).not.toContain("secret");
});
