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

if (work === "kmeans") {
  await report(async () => {
    const { summary } = await new KMeans({ k: 8, maxIter: 20, tol: 0, initMode: "random", seed: 1 }).fit(data);
    return [summary.numIter, summary.trainingCost];
  });
} else {
  const estimator =
    work === "forest"
      ? new RandomForestRegressor({ numTrees: 50, seed: 1 })
      : new GBTRegressor({ maxIter: 20, seed: 1 });
  const model = await estimator.fit(data);
  const [[rmse]] = await model.transform(data).selectExpr("sqrt(avg(pow(label - prediction, 2)))").collect();
  const score = async (): Promise<number[]> => [
    ...(await model
      .transform(assembler.transform(await spark.read.parquet(scored)))
      .agg(F.avg("prediction"))
      .first()),
  ];
  await report(work === "scoring" ? score : () => estimator.fit(data).then(() => [rmse]), { isWarmed: false });
}
