import { readFileSync, writeFileSync } from "node:fs";
import { SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { expect, test } from "vitest";
import { askSpark } from "../../support/spark-corpus/ask-spark.ts";
import { trace } from "../../support/spark-corpus/trace.ts";
import { prepared } from "./orders.ts";

// Stages that draw their own random numbers cannot equal Spark's, so their usual score must lie within its spread.
const STAGES = {
  RandomForestClassifier: { labelCol: "size" },
  GBTClassifier: { labelCol: "large", subsamplingRate: 0.5, maxIter: 5, maxDepth: 3 },
  MultilayerPerceptronClassifier: { labelCol: "size", featuresCol: "scaled", layers: [3, 4, 3], maxIter: 20 },
};
const FILE = new URL("chance.recorded.json", import.meta.url);

const lossesOf =
  (name) =>
  async ({ spark, ml }) => {
    const data = await prepared(spark, ml);
    const rows = (await new ml.StandardScaler({ inputCol: "features", outputCol: "scaled", withMean: true }).fit(data))
      .transform(data)
      .cache();
    const losses = [];
    for (let seed = 1; seed <= 9; seed++) {
      const model = await new ml[name]({ ...STAGES[name], seed }).fit(rows);
      losses.push(
        await new ml.MulticlassClassificationEvaluator({
          labelCol: STAGES[name].labelCol,
          metricName: "logLoss",
        }).evaluate(model.transform(rows)),
      );
    }
    return losses;
  };

if (process.env.KINDLAB_RECORD) {
  const answers = await askSpark(await Promise.all(Object.keys(STAGES).map((name) => trace(lossesOf(name)))));
  writeFileSync(
    FILE,
    `${JSON.stringify(Object.fromEntries(Object.keys(STAGES).map((name, i) => [name, answers[i].value])))}\n`,
  );
}

test.each(Object.keys(STAGES))("%s scores within Spark's spread across seeds", async (name) => {
  const sparks = JSON.parse(readFileSync(FILE, "utf8"))[name];
  const ours = (await lossesOf(name)({ spark: SparkSession.builder.getOrCreate(), ml })).sort((a, b) => a - b);
  expect(ours[4]).toBeGreaterThanOrEqual(Math.min(...sparks));
  expect(ours[4]).toBeLessThanOrEqual(Math.max(...sparks));
});
