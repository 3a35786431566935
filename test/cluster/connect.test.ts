import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { F, SparkSession, StructField, StructType, VectorUDT } from "kindlab";
import { DenseMatrix, Vectors } from "kindlab/ml";
import { describe, expect, onTestFinished, test } from "vitest";
import { interrupt } from "#dist/kernel-lib/runtime/interrupt.js";
import { freePort } from "#dist/src/cluster/server-process.js";
import { hdfsFolder, hintsOf, onEngine, REMOTE, rowsOf } from "../support/cluster.ts";
import { kindlab } from "../support/command-line.ts";
import { code, folderWith, ipynb } from "../support/notebooks.ts";

const session = onEngine(REMOTE);
const [, PORT, TOKEN] = /:(\d+)\/;token=(.*)/.exec(REMOTE);

describe("rows", () => {
  test("of every type go to the cluster and come back, in a few bytes or in many parts", async () => {
    const spark = session();
    const ddl =
      "b BOOLEAN, l BIGINT, f FLOAT, m DECIMAL(30,4), s STRING, y BINARY, d DATE, t TIMESTAMP, n TIMESTAMP_NTZ, a ARRAY<STRUCT<x: INT, x: DATE>>, p MAP<INT, STRING>, z VOID";
    const schema = StructType([...spark.createDataFrame([], ddl).schema, StructField("v", VectorUDT())]);
    const time = new Date("1969-07-20T20:17:40.123Z");
    const row = (i) => [
      true,
      2n ** 60n + BigInt(i),
      0.5,
      -1.25,
      `é😀${i}`,
      new Uint8Array([0, 255]),
      new Date(-86_400_000),
      time,
      time,
      [[1, null], null],
      new Map([[1, null]]),
      null,
      i % 2 ? Vectors.dense([1, 2]) : Vectors.sparse(2, [1], [3]),
    ];
    for (const count of [3, 70_000]) {
      const df = spark.createDataFrame(
        [...Array.from({ length: count }, (_, i) => row(i)), Array(13).fill(null)],
        schema,
      );
      const here = await df.collect();
      const there = await df.filter(F.lit(true)).collect();
      expect(there.length).toBe(count + 1);
      expect([there.slice(0, 2), there.slice(-2)]).toEqual([here.slice(0, 2), here.slice(-2)]);
    }
    const matrix = new DenseMatrix(2, 1, [1, 2]);
    expect(await rowsOf(spark.createDataFrame([[matrix]], ["m"]).limit(1))).toEqual([[matrix]]);
  });

  test("keep every digit on their way through a local file", async () => {
    const spark = session();
    const path = join(folderWith(), "out");
    await spark
      .sql("SELECT 12345678901234567890.123456789 AS m, TIMESTAMP'2020-01-01 00:00:00.000001' AS t")
      .write.parquet(path);
    expect(await rowsOf((await spark.read.parquet(path)).selectExpr("string(m)", "string(t)"))).toEqual([
      ["12345678901234567890.123456789", "2020-01-01 00:00:00.000001"],
    ]);
  });

  test("of a local file read as on the embedded engine, though Spark cannot see it", async () => {
    const folder = folderWith({ "a.csv": Buffer.from('name,size\r\n"Caf\xe9 ""A""",1\r\n', "latin1") });
    const df = await session().read.csv(join(folder, "a.csv"), { header: true, inferSchema: true });
    expect(await rowsOf(df.select("name", F.col("size").plus(1), "_metadata.file_name"))).toEqual([
      ['Café "A"', 2, "a.csv"],
    ]);
    if (process.getuid?.() === 0)
      await expect(session().read.csv(`cluster:${folder}/a.csv`)).rejects.toThrow(/not exist/);
  });

  test("of a split never overlap, on several partitions", async () => {
    const [train, test] = session().range(10_000).repartition(4).randomSplit([0.5, 0.5], 1);
    expect([await train.intersect(test).count(), await train.union(test).count()]).toEqual([0, 10_000]);
  });

  test("are written to a local folder in partitions, and charted", async () => {
    const df = session().range(6).selectExpr("id", "id % 2 AS half");
    const path = join(folderWith(), "out");
    await df.write.partitionBy("half").csv(path);
    expect(readdirSync(path).sort()).toEqual(["_SUCCESS", "half=0", "half=1"]);
    await df.groupBy("half").count().plot.bar({ x: "half", y: "count" }).save(join(path, "chart.svg"));
    expect(readFileSync(join(path, "chart.svg"), "utf8")).toContain("count: 3");
  });
});

describe("JavaScript", () => {
  test("runs here, says so once, and fetches only the rows that are shown", async () => {
    let calls = 0;
    const df = session()
      .range(1e9)
      .select(F.udf((id) => `#${id + 0 * ++calls}`)("id"));
    const hints = await hintsOf(async () => {
      expect(await rowsOf(df.limit(2))).toEqual([["#0"], ["#1"]]);
      await df.show(3);
      expect(
        await session()
          .range(4)
          .rdd.map((row) => row.id)
          .sum(),
      ).toBe(6);
      await session().range(4).rdd.count();
    });
    expect(calls).toBe(6);
    expect(hints).toEqual([
      expect.stringMatching(/JavaScript.*on this machine/),
      expect.stringMatching(/RDD.*on this machine/),
    ]);
  });
});

describe("the catalog", () => {
  test("has tables that can be saved, queried and dropped", async () => {
    const spark = session();
    const name = `sales_${Date.now()}`;
    await spark
      .range(3)
      .withColumnRenamed("id", "the id")
      .write.option("path", `${await hdfsFolder()}/t`)
      .saveAsTable(name);
    expect(() => spark.sql(`SELECT * FROM ${name}`)).toThrow(/await spark\.table/);
    const table = await spark.table(name);
    await spark.range(10, 11).write.insertInto(name);
    expect([await table.count(), await rowsOf(spark.sql(`SELECT max(\`the id\`) FROM ${name}`))]).toEqual([4, [[10]]]);
    expect((await rowsOf(spark.execute("SHOW TABLES"))).flat()).toContain(name);
    await spark.execute(`DROP TABLE ${name}`);
    await expect(spark.table(name)).rejects.toThrow(/TABLE_OR_VIEW_NOT_FOUND/);
  });

  test("runs what only Spark has, on our views and with parameters", async () => {
    const spark = session();
    spark.createDataFrame([["a'b"]], ["the text"]).createOrReplaceTempView("texts");
    const df = await spark.execute("SELECT `the text` AS t, xpath_int(:xml, 'a') AS n FROM texts", { xml: "<a>7</a>" });
    expect(await rowsOf(df.filter("n = 7"))).toEqual([["a'b", 7]]);
  });

  test("keeps a cached result until it is let go", async () => {
    const spark = session();
    const path = `${await hdfsFolder()}/rows`;
    await spark.range(2).write.json(path);
    const df = (await spark.read.json(path)).cache();
    expect(await df.count()).toBe(2);
    await kindlab(["hdfs", "rm", "-r", path]);
    expect(await df.agg(F.sum("id")).first()).toMatchObject({ "sum(id)": 1 });
    await expect(df.unpersist().count()).rejects.toThrow(/not exist|NOT_FOUND/);
  });
});

describe("faults", () => {
  /** A relay to the server that cuts every connection once `bytes` have come back, and with `forGood` stops listening. */
  async function cuttingRelay(bytes, forGood) {
    let passed = 0;
    let cuts = 0;
    const relay = createServer((client) => {
      const server = connect(Number(PORT), "127.0.0.1");
      for (const socket of [client, server])
        socket.on("error", () => undefined).on("close", () => [client, server].map((it) => it.destroy()));
      client.pipe(server).pipe(client);
      server.on("data", (chunk) => {
        passed += chunk.length;
        if (passed < bytes) return;
        [passed, cuts] = [0, cuts + 1];
        client.destroy();
        if (forGood) relay.close();
      });
    }).listen(0, "127.0.0.1");
    await once(relay, "listening");
    onTestFinished(() => void relay.close());
    const spark = SparkSession.builder.remote(`sc://127.0.0.1:${relay.address().port}/;token=${TOKEN}`).getOrCreate();
    return { ids: () => spark.range(0, 2e6, 1).repartition(40).collect(), cuts: () => cuts };
  }

  test("a result whose connection is cut goes on, with each row once", async () => {
    const { ids, cuts } = await cuttingRelay(5e6, false);
    const rows = await ids();
    expect([rows.length, new Set(rows.map((row) => row.id)).size, cuts() > 1]).toEqual([2e6, 2e6, true]);
  });

  test("a result whose server is gone fails", async () => {
    await expect((await cuttingRelay(5e6, true)).ids()).rejects.toThrow(/CLUSTER_UNREACHABLE.*sc:\/\/127\.0\.0\.1/);
  });

  test("an interrupt stops a job, and the session goes on", async () => {
    const endless = expect(session().range(1e15).filter("id % 7 = 9").count()).rejects.toThrow(/INTERRUPTED/);
    await sleep(2000);
    interrupt();
    await endless;
    // It needs both of the server's cores, so it would wait for ever if the first job had one still.
    const again = expect(session().range(1e15).filter("id % 7 = 8").count()).rejects.toThrow(/INTERRUPTED/);
    expect(await session().range(3).count()).toBe(3);
    interrupt();
    await again;
  });

  test.each([
    [
      "is down",
      async () => `sc://127.0.0.1:${await freePort()}/;token=wrong-secret`,
      /Cannot reach Spark at sc:\/\/127\.0\.0\.1:\d+: nothing listens/,
    ],
    [
      "wants another token",
      () => `sc://127.0.0.1:${PORT}/;token=wrong-secret`,
      /sc:\/\/127\.0\.0\.1:\d+ refused the token/,
    ],
    ["wants a token", () => `sc://127.0.0.1:${PORT}`, /needs a token/],
    ["has no TLS", () => `sc://127.0.0.1:${PORT}/;use_ssl=true;token=wrong-secret`, /Cannot reach Spark.*TLS/],
  ])("a server that %s is named, and no token shows or is saved", async (_, address, message) => {
    const source = `import { SparkSession } from "kindlab";\nconsole.log(SparkSession.builder.remote("${await address()}").getOrCreate().conf.getAll); await SparkSession.getActiveSession()?.range(1).count();`;
    const cwd = folderWith({ "a.ipynb": ipynb([code(source)]) });
    const { code: status, stderr } = await kindlab(["run", "a.ipynb", "-o", "b.ipynb", "-o", "b.html"], {
      cwd,
      env: { SPARK_REMOTE: "" },
    });
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(
      [stderr, ...["b.ipynb", "b.html"].map((name) => readFileSync(join(cwd, name), "utf8"))].join(),
    ).not.toContain("wrong-secret");
  });
});
