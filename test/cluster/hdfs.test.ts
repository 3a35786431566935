import { readFileSync } from "node:fs";
import { join } from "node:path";
import { F } from "kindlab";
import * as ml from "kindlab/ml";
import { describe, expect, test, vi } from "vitest";
import { freePort } from "#dist/src/cluster/server-process.js";
import { ENGINES, HDFS, hdfsFolder, hintsOf, onEngine, rowsOf } from "../support/cluster.ts";
import { kindlab } from "../support/command-line.ts";
import { folderWith } from "../support/notebooks.ts";

describe.each(Object.entries(ENGINES))("on the %s engine", (_, address) => {
  const session = onEngine(address);

  test("folders are written in each mode, and read whole, by partition and by glob", async () => {
    const spark = session();
    const path = `${await hdfsFolder()}/sales 100%`;
    const rows = (from, to) => spark.range(from, to).selectExpr("id", "int(id % 2) AS half").write.partitionBy("half");
    await rows(0, 9).parquet(path);
    await expect(rows(0, 1).parquet(path)).rejects.toThrow(/PATH_ALREADY_EXISTS/);
    await rows(0, 2).parquet(path, "overwrite");
    await rows(2, 4).parquet(path, "append");
    await rows(4, 6).parquet(path, "ignore");
    expect(await rowsOf((await spark.read.parquet(path)).orderBy("id"))).toEqual([
      [0, 0],
      [1, 1],
      [2, 0],
      [3, 1],
    ]);
    expect(await rowsOf((await spark.read.parquet(`${path}/half=1/*.parquet`)).select("id").orderBy("id"))).toEqual([
      [1],
      [3],
    ]);
    await expect(spark.read.csv(`${path}s`)).rejects.toThrow(/PATH_NOT_FOUND/);
  });

  test("a dynamic overwrite keeps the other partitions", async () => {
    const spark = session();
    const path = `${await hdfsFolder()}/sales`;
    const rows = (from, to) => spark.range(from, to).selectExpr("id", "int(id % 2) AS half").write.partitionBy("half");
    await rows(0, 4).parquet(path);
    spark.conf.set("spark.sql.sources.partitionOverwriteMode", "dynamic");
    await rows(9, 10).parquet(path, "overwrite");
    spark.conf.unset("spark.sql.sources.partitionOverwriteMode");
    const ids = async () => (await rowsOf((await spark.read.parquet(path)).select("id").orderBy("id"))).flat();
    expect(await ids()).toEqual([0, 2, 9]);
    await rows(8, 9).parquet(path, { mode: "overwrite", partitionOverwriteMode: "dynamic" });
    expect(await ids()).toEqual([8, 9]);
  });

  test("a folder that is not ours is refused, by name", async () => {
    vi.stubEnv("HADOOP_USER_NAME", undefined);
    const folder = await hdfsFolder("700");
    vi.stubEnv("HADOOP_USER_NAME", "student");
    const write = session().range(1).write.csv(`${folder}/out`);
    // The cluster's Spark is another user only when root has started it.
    if (address && process.getuid?.() !== 0) await write;
    else await expect(write).rejects.toThrow(new RegExp(`Permission denied.*${folder.slice(HDFS.length)}`));
  });

  test("a stream reads each file that arrives", async () => {
    const spark = session();
    const folder = await hdfsFolder();
    await spark.range(2).write.json(folder, "append");
    const hints = await hintsOf(async () => {
      const query = spark.readStream
        .schema("id BIGINT")
        .json(folder, { settleTime: 0 })
        .agg(F.sum("id"))
        .writeStream.outputMode("complete")
        .format("memory")
        .queryName("total")
        .start();
      await query.processAllAvailable();
      await spark.range(10, 11).write.json(folder, "append");
      await query.processAllAvailable();
      expect(await rowsOf(spark.table("total"))).toEqual([[11]]);
      expect(query.recentProgress.map((it) => it.numInputRows)).toEqual([2, 1]);
    });
    expect(hints).toEqual([]);
  });
});

describe("through WebHDFS", () => {
  const session = onEngine("");

  test("an address that is another cluster's changes nothing there", async () => {
    const path = `${await hdfsFolder()}/rows`;
    await session().range(3).write.csv(path);
    const env = { KINDLAB_WEBHDFS: `http://127.0.0.1:${process.env.KINDLAB_WEBHDFS}` };
    const { code, stderr } = await kindlab(["hdfs", "rm", "-r", path.replace(HDFS, "hdfs://other.invalid:8020")], {
      env,
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining("so nothing was changed")]);
    expect(await (await session().read.csv(path)).count()).toBe(3);
  });

  test("a write that fails leaves what was there, and a model saves and loads", async () => {
    const spark = session();
    const folder = await hdfsFolder();
    await spark.range(3).write.csv(`${folder}/rows`);
    await expect(spark.range(3).selectExpr("1 / id").write.csv(`${folder}/rows`, "overwrite")).rejects.toThrow(
      /DIVIDE_BY_ZERO/,
    );
    const web = `${folder}/rows`.replace(HDFS, `webhdfs://127.0.0.1:${process.env.KINDLAB_WEBHDFS}`);
    expect(await spark.sparkContext.textFile(web).collect()).toEqual(["0", "1", "2"]);

    const model = await new ml.Pipeline({ stages: [new ml.StringIndexer({ inputCol: "id", outputCol: "i" })] }).fit(
      spark.range(2),
    );
    await model.save(`${folder}/model`);
    await model.write().overwrite().save(`${folder}/model`);
    await expect(model.write().overwrite().save(`${folder}/rows`)).rejects.toThrow(/other than a saved model/);
    expect((await ml.PipelineModel.load(`${folder}/model`)).stages[0].labels).toEqual(["0", "1"]);
  });

  test("a NameNode that is down, or a port that is not its web port, is named", async () => {
    const port = await freePort();
    await expect(session().read.csv(`webhdfs://127.0.0.1:${port}/a`)).rejects.toThrow(
      `through http://127.0.0.1:${port}: nothing listens`,
    );
    await expect(session().read.csv(`web${HDFS}/a`)).rejects.toThrow(/not WebHDFS.*KINDLAB_WEBHDFS/s);
  });

  test("kindlab hdfs copies, lists and removes", async () => {
    const big = Buffer.alloc(3e6, "kindlab");
    const folder = await hdfsFolder();
    const cwd = folderWith({ "in/é #1?.csv": "a\n", "in/deep/big": big, "in/empty": "" });
    const hdfs = (...args) => kindlab(["hdfs", ...args], { cwd });
    expect(await hdfs("mkdir", `${folder}/a/b`)).toMatchObject({ code: 0 });
    expect(await hdfs("put", "in", `${folder}/a`)).toMatchObject({ code: 0 });
    expect(await hdfs("put", "in", `${folder}/a`)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("--force"),
    });
    expect(await hdfs("put", "-f", "in", `${folder}/a`)).toMatchObject({ code: 0 });
    expect(
      (await hdfs("ls", "-r", `${folder}/a`)).stdout
        .split(`${folder}/a/`)
        .slice(1)
        .map((it) => it.split("\n")[0]),
    ).toEqual(["b", "in", "in/deep", "in/deep/big", "in/empty", "in/é #1?.csv"]);
    expect(await hdfs("get", `${folder}/a/in/*`, "out")).toMatchObject({ code: 0 });
    expect([
      readFileSync(join(cwd, "out/deep/big")).equals(big),
      readFileSync(join(cwd, "out/é #1?.csv"), "utf8"),
    ]).toEqual([true, "a\n"]);
    expect(await hdfs("rm", `${folder}/a`)).toMatchObject({ code: 2, stderr: expect.stringContaining("--recursive") });
    expect(await hdfs("rm", "-r", `${folder}/a`)).toMatchObject({ code: 0 });
    expect(await hdfs("ls", `${folder}/a`)).toMatchObject({ code: 1, stderr: expect.stringContaining("no file") });
  });
});
