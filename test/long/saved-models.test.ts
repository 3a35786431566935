import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { expect, test } from "vitest";
import { orders, preparation } from "../kernel-lib/ml/orders.ts";
import { contentOf, everyStage } from "../kernel-lib/ml/stage-examples.ts";
import { pyspark } from "../support/components.ts";
import { folderWith } from "../support/notebooks.ts";

const spark = SparkSession.builder.getOrCreate();

test("a pipeline of every stage goes to PySpark and comes from it, and predicts the same", async (context) => {
  const python = await pyspark(context);
  const folder = folderWith();
  const at = (name) => join(folder, name);
  const pipeline = new ml.Pipeline({ stages: [...preparation(ml), ...everyStage(ml)] });
  const data = orders(spark);
  const ours = await pipeline.fit(data);
  await Promise.all([pipeline.save(at("our-pipeline")), ours.save(at("our-model")), data.write.parquet(at("orders"))]);

  execFileSync(python, [fileURLToPath(new URL("trade_models.py", import.meta.url)), folder], { stdio: "pipe" });

  expect(await contentOf(await spark.read.parquet(at("our-model-in-spark")))).toEqual(
    await contentOf(ours.transform(data)),
  );
  const theirs = await ml.PipelineModel.load(at("spark-model"));
  expect(await contentOf(theirs.transform(data))).toEqual(
    await contentOf(await spark.read.parquet(at("spark-model-in-spark"))),
  );
  const refitted = await (await ml.Pipeline.load(at("spark-pipeline"))).fit(data);
  expect(await contentOf(refitted.transform(data))).toEqual(await contentOf(ours.transform(data)));
});
