// Usage: node kindlab-models.js forest|boosting|scoring|kmeans TRAINING.parquet [SCORED.parquet]
import { F, SparkSession } from "../../kernel-lib/index.js";
import { GBTRegressor, KMeans, RandomForestRegressor, VectorAssembler } from "../../kernel-lib/ml/index.js";
import { report } from "./side.js";

const [work, path, scored] = process.argv.slice(2);
const spark = SparkSession.builder.getOrCreate();
const rows = (await spark.read.parquet(path)).cache();
await rows.count();
const assembler = new VectorAssembler({
  inputCols: rows.columns.filter((name) => name !== "label"),
  outputCol: "features",
});
const data = assembler.transform(rows);

async function cluster(): Promise<number[]> {
  const { summary } = await new KMeans({ k: 8, maxIter: 20, tol: 0, initMode: "random", seed: 1 }).fit(data);
  return [summary.numIter, summary.trainingCost];
}

async function reportTrees(estimator: RandomForestRegressor | GBTRegressor): Promise<void> {
  // This first fit is also the warm-up.
  const model = await estimator.fit(data);
  const [[rmse]] = await model.transform(data).selectExpr("sqrt(avg(pow(label - prediction, 2)))").collect();
  async function fit(): Promise<number[]> {
    await estimator.fit(data);
    return [rmse];
  }
  async function score(): Promise<number[]> {
    const unseen = assembler.transform(await spark.read.parquet(scored));
    const [mean] = await model.transform(unseen).agg(F.avg("prediction")).first();
    return [mean];
  }
  await report(work === "scoring" ? score : fit, { warmsUp: false });
}

if (work === "kmeans") await report(cluster);
else if (work === "forest") await reportTrees(new RandomForestRegressor({ numTrees: 50, seed: 1 }));
else await reportTrees(new GBTRegressor({ maxIter: 20, seed: 1 }));
