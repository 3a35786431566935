import { join } from "node:path";
import { SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { expect, test, vi } from "vitest";
import { orders, preparation, prepared } from "../kernel-lib/ml/orders.ts";
import { contentOf, everyStage } from "../kernel-lib/ml/stage-examples.ts";
import { hdfsFolder, hintsOf, onEngine, REMOTE, rowsOf } from "../support/cluster.ts";
import { folderWith } from "../support/notebooks.ts";

const session = onEngine(REMOTE);

async function embedded() {
  await session().stop();
  vi.stubEnv("SPARK_REMOTE", "");
  return SparkSession.builder.getOrCreate();
}

test("a pipeline of every stage is fitted and applied by the cluster, and predicts the same at home", async () => {
  const path = join(folderWith(), "model");
  const onHdfs = `${await hdfsFolder()}/model`;
  const stages = [...preparation(ml), ...everyStage(ml)];
  let there = {};
  const hints = await hintsOf(async () => {
    const model = await new ml.Pipeline({ stages }).fit(orders(session()));
    there = await contentOf(model.transform(orders(session())));
    await model.save(path);
    await model.stages.at(-1).save(onHdfs);
    await expect(model.stages.at(-1).save(onHdfs)).rejects.toThrow(/already exists/);
    expect((await model.stages.at(-1).constructor.load(onHdfs)).uid).toBe(stages.at(-1).uid);
    // A loaded model is new to the cluster, and is sent there.
    expect(await contentOf((await ml.PipelineModel.load(path)).transform(orders(session())))).toEqual(there);
  });
  // No stage says that it ran here. The mean of a column of whole numbers is cut, as in Spark.
  expect(hints).toEqual([expect.stringMatching(/^Imputer drops the fraction/)]);
  const spark = await embedded();
  expect(await contentOf((await ml.PipelineModel.load(path)).transform(orders(spark)))).toEqual(there);
});

test("attributes, summaries and metrics are those of the embedded engine", async () => {
  const facts = async (spark) => {
    const df = (await prepared(spark, ml)).withColumnRenamed("label", "the.label");
    const line = await new ml.LinearRegression({ labelCol: "the.label", predictionCol: "the`guess" }).fit(df);
    const { r2adj, rootMeanSquaredError, tValues, numInstances, devianceResiduals } = line.summary;
    const mae = await new ml.RegressionEvaluator({
      labelCol: "the.label",
      predictionCol: "the`guess",
      metricName: "mae",
    }).evaluate(line.transform(df));
    const tree = await new ml.DecisionTreeRegressor({ labelCol: "the.label" }).fit(df);
    const { summary } = await new ml.KMeans({ k: 2 }).fit(df);
    const [[correlations]] = await rowsOf(ml.Correlation.corr(df, "features"));
    const clustered = summary.clusterSizes.reduce((a, b) => a + b);
    return [
      ...line.coefficients,
      r2adj,
      rootMeanSquaredError,
      tValues,
      numInstances,
      devianceResiduals,
      mae,
      ...tree.featureImportances,
      clustered,
      correlations.values,
    ].flat();
  };
  const there = await facts(session());
  expect(await facts(await embedded())).toEqual(there.map((value) => expect.closeTo(value, 7)));
});

test("a fit that fails says why, in Spark's words", async () => {
  const df = session().createDataFrame([[1], [null]], "x DOUBLE");
  const vectors = new ml.VectorAssembler({ inputCols: ["x"], outputCol: "features" }).transform(df);
  await expect(new ml.KMeans().fit(vectors)).rejects.toThrow(/null while assembling.*From Spark at/s);
  await expect(new ml.LinearRegression({ labelCol: "y" }).fit(vectors)).rejects.toThrow(/UNRESOLVED_COLUMN/);
});

test("a stage of one's own runs on the cluster by its DataFrame calls", async () => {
  class Centred extends ml.Model.withParams(ml.HasInputCol, { mean: ml.param.double() }) {
    _transform(df) {
      return df.withColumn("centred", df.col(this.getInputCol()).minus(this.getMean()));
    }
  }
  class Centre extends ml.Estimator.withParams(ml.HasInputCol) {
    async _fit(df) {
      const [mean] = await df.selectExpr(`avg(${this.getInputCol()})`).first();
      return new Centred({ mean });
    }
  }
  const df = session().range(3);
  const hints = await hintsOf(async () => {
    const model = await new ml.Pipeline({ stages: [new Centre({ inputCol: "id" })] }).fit(df);
    expect((await model.transform(df).collect()).map(({ centred }) => centred)).toEqual([-1, 0, 1]);
  });
  expect(hints).toEqual([]);
});
