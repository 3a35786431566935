import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { F } from "kindlab";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startKafka } from "#dist/src/cluster/kafka.js";
import { freePort } from "#dist/src/cluster/server-process.js";
import { ENGINES, hdfsFolder, hintsOf, KAFKA, newTopic, onEngine, rowsOf } from "../support/cluster.ts";
import { folderWith } from "../support/notebooks.ts";

const at = (servers = KAFKA) => ({ "kafka.bootstrap.servers": servers });
const numbers = (count) => Array.from({ length: count }, (_, i) => i);

function send(spark, topic, from, to, options = {}) {
  const records = spark
    .range(from, to)
    .select(F.col("id").cast("string").alias("key"), F.to_json(F.struct("id")).alias("value"));
  return records.write
    .format("kafka")
    .options({ ...at(), topic, ...options })
    .save();
}

const idsIn = (records) =>
  records.select(F.from_json(F.col("value").cast("string"), "id BIGINT").alias("it")).select("it.id");
const sorted = async (df) => (await rowsOf((await df).orderBy("id"))).flat();

describe.each(Object.entries(ENGINES))("on the %s engine", (_, address) => {
  const session = onEngine(address);

  test("records keep their keys, headers and nulls, in the partitions that Java gives them", async () => {
    const spark = session();
    const topic = await newTopic();
    const rows = [
      ["a", "x", [["h", new Uint8Array([1])]]],
      ["b", null, null],
      ["d", "", null],
    ];
    await spark
      .createDataFrame(rows, "key STRING, value STRING, headers ARRAY<STRUCT<key: STRING, value: BINARY>>")
      .write.format("kafka")
      .options({ ...at(), topic, "kafka.compression.type": "snappy" })
      .save();
    const read = (options) =>
      spark.read
        .format("kafka")
        .options({ ...at(), ...options })
        .load();
    const df = await read({ subscribePattern: `${topic.slice(0, -2)}.*`, includeHeaders: true });
    expect(df.schema.simpleString()).toBe(
      "struct<key:binary,value:binary,topic:string,partition:int,offset:bigint,timestamp:timestamp,timestampType:int,headers:array<struct<key:string,value:binary>>>",
    );
    expect(
      await rowsOf(
        df
          .selectExpr("string(key)", "string(value)", "partition", "timestampType", "get(headers, 0).key")
          .orderBy("key"),
      ),
    ).toEqual([
      ["a", "x", 1, 0, "h"],
      ["b", null, 2, 0, null],
      ["d", "", 2, 0, null],
    ]);
    const last = await read({
      assign: JSON.stringify({ [topic]: [2] }),
      startingOffsets: JSON.stringify({ [topic]: { 2: 1 } }),
    });
    expect(await rowsOf(last.selectExpr("string(key)", "offset"))).toEqual([["d", 1]]);
  });

  test("a stream goes from topic to topic, and on from its checkpoint", async () => {
    const spark = session();
    const from = await newTopic();
    const to = await newTopic();
    const checkpointLocation = address ? await hdfsFolder() : folderWith();
    const start = () =>
      spark.readStream
        .format("kafka")
        .options({ ...at(), subscribe: from, maxOffsetsPerTrigger: 20 })
        .load()
        .select("value")
        .writeStream.format("kafka")
        .options({ ...at(), topic: to, checkpointLocation })
        .trigger({ availableNow: true })
        .start();
    const hints = await hintsOf(async () => {
      // A stream starts from the latest offsets, so these are never read, and those sent while it is down are.
      await send(spark, from, -5, 0);
      await start().awaitTermination();
      await send(spark, from, 0, 50);
      const query = start();
      await query.awaitTermination();
      expect(query.recentProgress.length).toBeGreaterThanOrEqual(3);
      await start().awaitTermination();
    });
    expect(hints).toEqual([]);
    expect(
      await sorted(
        idsIn(
          await spark.read
            .format("kafka")
            .options({ ...at(), subscribe: to })
            .load(),
        ),
      ),
    ).toEqual(numbers(50));
  });

  test("foreachBatch runs here, joined to an ordinary DataFrame", async () => {
    const spark = session();
    const topic = await newTopic();
    const seen = [];
    await send(spark, topic, 0, 5);
    const hints = await hintsOf(() =>
      idsIn(
        spark.readStream
          .format("kafka")
          .options({ ...at(), subscribe: topic, startingOffsets: "earliest" })
          .load(),
      )
        .join(spark.range(3), "id")
        .writeStream.foreachBatch(async (batch) => seen.push(...(await sorted(batch))))
        .trigger({ once: true })
        .start()
        .awaitTermination(),
    );
    expect([seen, hints.length]).toEqual([[0, 1, 2], address ? 1 : 0]);
  });

  test("a missing topic and a broker that is down are named", async () => {
    const follow = (options) =>
      session()
        .readStream.format("kafka")
        .options(options)
        .load()
        .writeStream.format("memory")
        .queryName("none")
        .start()
        .awaitTermination();
    await expect(follow({ ...at(), subscribe: "no-such-topic" })).rejects.toThrow(
      `Kafka at ${KAFKA} has no topic \`no-such-topic\``,
    );
    const down = `127.0.0.1:${await freePort()}`;
    await expect(follow({ ...at(down), subscribe: "orders" })).rejects.toThrow(`reach Kafka at ${down}`);
    await expect(send(session(), "orders", 0, 1, at(down))).rejects.toThrow(`reach Kafka at ${down}`);
  });
});

describe("nothing is lost or repeated", () => {
  const session = onEngine("");

  const FOLLOWER = `
    import { SparkSession } from "kindlab";
    const [servers, topic, root] = process.argv.slice(1);
    const options = { "kafka.bootstrap.servers": servers, subscribe: topic, startingOffsets: "earliest", maxOffsetsPerTrigger: 50 };
    await SparkSession.builder.getOrCreate().readStream.format("kafka").options(options).load().select("value").writeStream
      .trigger({ availableNow: true }).start(root + "/out", { checkpointLocation: root + "/checkpoint" }).awaitTermination();`;

  test("when the stream is killed, again and again", async () => {
    const spark = session();
    const topic = await newTopic();
    const root = folderWith();
    await send(spark, topic, 0, 3000);
    const follow = () =>
      spawn(process.execPath, ["--input-type=module", "-e", FOLLOWER, KAFKA, topic, root], { stdio: "inherit" });
    for (const mark of [
      "offsets/0.json",
      "commits/3",
      "offsets/9.json",
      "commits/14",
      "offsets/21.json",
      "offsets/30.json",
    ]) {
      const child = follow();
      await vi.waitUntil(() => existsSync(join(root, "checkpoint", mark)), { interval: 1, timeout: 60_000 });
      child.kill("SIGKILL");
      expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
    }
    expect(await once(follow(), "close")).toEqual([0, null]);
    expect(await sorted(idsIn(await spark.read.parquet(join(root, "out"))))).toEqual(numbers(3000));
  });

  test("when the broker is restarted under it", async () => {
    const spark = session();
    const folder = folderWith();
    let broker = await startKafka(folder);
    onTestFinished(() => broker.stop("SIGKILL"));
    const topic = await newTopic(broker.servers);
    await send(spark, topic, 0, 100, at(broker.servers));
    const hints = await hintsOf(async () => {
      const query = idsIn(
        spark.readStream
          .format("kafka")
          .options({ ...at(broker.servers), subscribe: topic, startingOffsets: "earliest" })
          .load(),
      )
        .writeStream.format("memory")
        .queryName("ids")
        .start();
      await query.processAllAvailable();
      await broker.stop("SIGKILL");
      broker = await startKafka(folder, broker.port);
      await send(spark, topic, 100, 200, at(broker.servers));
      await query.processAllAvailable();
    });
    expect(hints).toEqual([expect.stringContaining("The stream waits")]);
    expect(await sorted(spark.table("ids"))).toEqual(numbers(200));
  });
});
