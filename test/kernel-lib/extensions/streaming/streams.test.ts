import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { F, SparkSession, Window } from "kindlab";
import { afterEach, describe, expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const rowsOf = async (df) => (await (await df).collect()).map((row) => row.toArray());

afterEach(async () => {
  for (const query of spark.streams.active) await query.stop();
});

function setUp(options = {}) {
  const root = temporaryFolder();
  const [inbox, out, checkpointLocation] = ["in", "out", "checkpoint"].map((name) => join(root, name));
  mkdirSync(inbox);
  return {
    inbox,
    out,
    checkpointLocation,
    drop: (name, ...lines) => writeFileSync(join(inbox, name), `item,units\n${lines.join("\n")}\n`),
    stream: spark.readStream.schema("item STRING, units INT").csv(inbox, { header: true, settleTime: 0, ...options }),
  };
}

/** Runs until the files now there are read, and returns each batch's rows. */
async function drain(df, options = {}) {
  const batches = [];
  const writer = df.writeStream.foreachBatch(async (batch) => batches.push(await rowsOf(batch)));
  await writer.trigger({ availableNow: true }).start(options).awaitTermination();
  return batches;
}

test("files that arrive reach a memory table, and each row knows its place", async () => {
  const { stream, drop } = setUp();
  const query = stream
    .filter("units > 0")
    .select("item", "_metadata.file_name", "_metadata.row_index")
    .writeStream.format("memory")
    .queryName("seen")
    .start();
  const table = spark.sql("SELECT * FROM seen");
  expect(await table.count()).toBe(0);

  drop("a.csv", "tea,0", "bun,2");
  drop(".partial.csv", "hidden,1");
  drop("_SUCCESS", "hidden,1");
  await query.processAllAvailable();
  drop("b.csv", "cake,1");
  await query.processAllAvailable();
  expect(await rowsOf(table)).toEqual([
    ["bun", "a.csv", 1],
    ["cake", "b.csv", 0],
  ]);
  expect(query.recentProgress.map((it) => [it.batchId, it.numInputRows, it.numOutputRows])).toEqual([
    [0, 2, 1],
    [1, 1, 1],
  ]);

  expect(await query.awaitTermination(0.01)).toBe(false);
  await query.stop();
  expect([query.isActive, spark.streams.active]).toEqual([false, []]);
});

test("maxFilesPerTrigger bounds each batch, and a table joins each", async () => {
  const { stream, drop } = setUp({ maxFilesPerTrigger: 2 });
  for (const name of ["a", "b", "c"]) drop(`${name}.csv`, `${name},1`);
  const prices = spark.createDataFrame([["a", 2.5]], ["item", "price"]);
  expect(await drain(stream.join(prices, "item", "left").drop("units"))).toEqual([
    [
      ["a", 2.5],
      ["b", null],
    ],
    [["c", null]],
  ]);
});

describe("running aggregates", () => {
  const fill = (drop) => {
    drop("1.csv", "tea,1", "bun,", "tea,3");
    drop("2.csv", "tea,8", ",5");
  };

  test("complete mode sends every group, and may sort", async () => {
    const { stream, drop } = setUp({ maxFilesPerTrigger: 1 });
    fill(drop);
    const totals = stream
      .groupBy("item")
      .agg(F.count("*").alias("n"), F.avg("units"), F.max("units"))
      .orderBy(F.desc("n"));
    expect(await drain(totals, { outputMode: "complete" })).toEqual([
      [
        ["tea", 2, 2, 3],
        ["bun", 1, null, null],
      ],
      [
        ["tea", 3, 4, 8],
        [null, 1, 5, 5],
        ["bun", 1, null, null],
      ],
    ]);
  });

  test("update mode sends the groups that a batch touched", async () => {
    const { stream, drop } = setUp({ maxFilesPerTrigger: 1 });
    fill(drop);
    expect(await drain(stream.groupBy("item").sum("units"), { outputMode: "update" })).toEqual([
      [
        ["bun", null],
        ["tea", 4],
      ],
      [
        [null, 5],
        ["tea", 12],
      ],
    ]);
  });

  test.each([
    ["totals", (df) => df.groupBy("item").agg(F.sum(F.col("units").cast("decimal(5,2)")), F.avg("units"))],
    ["aggregates that need every value", (df) => df.groupBy("item").agg(F.var_pop("units"), F.countDistinct("units"))],
    ["one count", (df) => df.dropDuplicates(["item"]).groupBy().count()],
  ])("%s go on from a checkpoint, and equal the batch answer", async (_, summarize) => {
    const { stream, drop, inbox, checkpointLocation } = setUp({ maxFilesPerTrigger: 1 });
    const options = { outputMode: "complete", checkpointLocation };
    fill(drop);
    await drain(summarize(stream), options);
    drop("3.csv", "bun,2", "tea,4");
    const whole = await spark.read.schema(stream.schema).csv(inbox, { header: true });
    expect(await drain(summarize(stream), options)).toEqual([await rowsOf(summarize(whole))]);
  });
});

test("dropDuplicates remembers earlier batches", async () => {
  const { stream, drop } = setUp({ maxFilesPerTrigger: 1 });
  drop("1.csv", "tea,1", "tea,2");
  drop("2.csv", "tea,3", "bun,4");
  expect(await drain(stream.dropDuplicates(["item"]))).toEqual([[["tea", 1]], [["bun", 4]]]);
});

test("the console sink prints as Spark does", async () => {
  const { stream, drop } = setUp();
  drop("a.csv", "tea,1");
  const [bundle] = await captureOutput(() =>
    stream.writeStream.format("console").trigger({ once: true }).start().awaitTermination(),
  );
  expect(bundle["text/plain"]).toMatch(/^-{43}\nBatch: 0\n-{43}\n\+----\+-----\+\n\|item\|units\|/);
});

test("a file is not read while it grows", async () => {
  const { stream, drop, inbox } = setUp({ settleTime: "2 seconds" });
  drop("slow.csv", "tea,0");
  const batches = drain(stream);
  for (const units of [1, 2, 3]) {
    await sleep(100);
    appendFileSync(join(inbox, "slow.csv"), `tea,${units}\n`);
  }
  expect((await batches).map((rows) => rows.length)).toEqual([4]);
});

test("a bad file is named, stops no other, and is read once mended", async () => {
  const { stream, drop, inbox } = setUp();
  drop("good.csv", "tea,1");
  drop("text.csv", "tea,1", "bun,many");
  drop("zero.csv", "cake,0");
  writeFileSync(join(inbox, "swapped.csv"), "units,item\n1,2\n");
  writeFileSync(join(inbox, "book.csv"), "PK\x03\x04");

  let query = null;
  const output = await captureOutput(async () => {
    query = stream
      .select("item", F.lit(6).divide(F.col("units")))
      .writeStream.format("memory")
      .queryName("mended")
      .start();
    await query.processAllAvailable();
  });
  const told = output.map((bundle) => bundle["text/plain"]).join("\n");
  for (const expected of [/text\.csv.*Line 3/s, /zero\.csv.*DIVIDE_BY_ZERO/s, /swapped\.csv.*header/s, /book\.csv/])
    expect(told).toMatch(expected);
  expect(await rowsOf(spark.table("mended"))).toEqual([["tea", 6]]);

  drop("zero.csv", "cake,12");
  await query.processAllAvailable();
  expect(await rowsOf(spark.table("mended"))).toEqual([
    ["tea", 6],
    ["cake", 0.5],
  ]);
  expect(query.setAsideFiles).toHaveLength(3);
});

test("a batch that its sink failed comes again, with the same id and files", async () => {
  const { stream, drop, checkpointLocation } = setUp();
  drop("a.csv", "tea,1");
  const failing = stream.writeStream
    .foreachBatch(() => Promise.reject(new Error("database is down")))
    .start({ checkpointLocation });
  await expect(failing.awaitTermination()).rejects.toThrow(/STREAM_FAILED.*database is down/);
  drop("b.csv", "bun,2");
  expect(await drain(stream, { checkpointLocation })).toEqual([[["tea", 1]], [["bun", 2]]]);
});

test("a checkpoint serves one stream, of one shape", async () => {
  const { stream, checkpointLocation } = setUp();
  const query = stream.writeStream.format("console").start({ checkpointLocation });
  await expect(drain(stream, { checkpointLocation })).rejects.toThrow(/Another stream/);
  await query.stop();
  await expect(drain(stream.distinct(), { checkpointLocation })).rejects.toThrow(/other sources or aggregates/);
  writeFileSync(join(checkpointLocation, "kindlab.json"), "{");
  await expect(drain(stream, { checkpointLocation })).rejects.toThrow(/damaged/);
});

test.each([
  ["an action", (df) => df.count(), /Use writeStream/],
  ["appending an aggregate", (df) => drain(df.groupBy().count()), /outputMode\("complete"\)/],
  ["complete mode with no aggregate", (df) => drain(df, { outputMode: "complete" }), /for aggregates/],
  ["a sort", (df) => drain(df.orderBy("item")), /A sort on a stream/],
  ["a window", (df) => drain(df.select(F.rank().over(Window.orderBy("item")))), /window function/],
  ["joining two streams", (df) => drain(df.join(df, "item")), /two streams/],
  ["a full join", (df) => drain(df.join(spark.createDataFrame([["a"]], ["item"]), "item", "full")), /full join/],
  ["files with no checkpoint", (df) => df.writeStream.start("out"), /checkpointLocation/],
  ["no schema", () => spark.readStream.csv("."), /needs its schema/],
  ["a misspelt interval", (df) => df.writeStream.trigger({ processingTime: "5 secnds" }), /"10 seconds"/],
])("%s is refused with the way out", async (_, attempt, message) => {
  await expect(async () => attempt(setUp().stream)).rejects.toThrow(message);
});
