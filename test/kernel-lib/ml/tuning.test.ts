import { join } from "node:path";
import { F, SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../support/temporary-folder.ts";
import { orders, preparation } from "./orders.ts";

const spark = SparkSession.builder.getOrCreate();
const forest = new ml.RandomForestClassifier({ labelCol: "large", numTrees: 5 });
const search = {
  estimator: new ml.Pipeline({ stages: [...preparation(ml), forest] }),
  estimatorParamMaps: new ml.ParamGridBuilder()
    .addGrid(forest.maxDepth, [0, 4])
    .baseOn([forest.subsamplingRate, 1])
    .build(),
  evaluator: new ml.BinaryClassificationEvaluator({ labelCol: "large" }),
};

test.each(["CrossValidator", "TrainValidationSplit"])(
  "%s reads the rows once, and saves with its grid",
  async (name) => {
    let reads = 0;
    const counted = orders(spark).withColumn("price", F.udf((price) => price + 0 * reads++, "double")("price"));
    const tuner = new ml[name]({ ...search, parallelism: 3 });
    const folder = temporaryFolder();
    const model = await tuner.fit(counted);
    expect([reads, model.bestModel.stages[2].getMaxDepth()]).toEqual([300, 4]);

    await Promise.all([tuner.save(join(folder, "tuner")), model.save(join(folder, "model"))]);
    const again = await (await ml[name].load(join(folder, "tuner"))).fit(counted, { parallelism: 1 });
    for (const other of [again, await model.constructor.load(join(folder, "model"))]) {
      expect([other.avgMetrics, other.validationMetrics]).toEqual([model.avgMetrics, model.validationMetrics]);
      expect(other.getEstimatorParamMaps().map((it) => it.get(forest.maxDepth))).toEqual([0, 4]);
      expect(await other.transform(counted).collect()).toEqual(await model.transform(counted).collect());
    }
  },
);

test("a grid for a stage that is not in the estimator is refused", async () => {
  const estimatorParamMaps = new ml.ParamGridBuilder().addGrid(new ml.GBTClassifier().maxIter, [1]).build();
  await expect(new ml.CrossValidator({ ...search, estimatorParamMaps }).fit(orders(spark))).rejects.toThrow(
    /maxIter of GBTClassifier.*not in its estimator/,
  );
  expect(() => new ml.ParamGridBuilder().addGrid("maxDepth", [1])).toThrow(/forest\.maxDepth/);
});

test("a model's charts name its features and classes, through a scaler and a tuner", async () => {
  const stages = [
    new ml.StringIndexer({ inputCol: "item", outputCol: "kind" }),
    new ml.VectorAssembler({ inputCols: ["price", "label"], outputCol: "raw" }),
    new ml.StandardScaler({ inputCol: "raw", outputCol: "features" }),
  ];
  const fitWith = (last) => new ml.Pipeline({ stages: [...stages, last] }).fit(orders(spark));
  const classes = await fitWith(new ml.DecisionTreeClassifier({ labelCol: "kind" }));
  const line = await fitWith(new ml.LinearRegression({ labelCol: "noise" }));
  expect(await classes.plot.importances().toSVG()).toMatch(
    /Feature: label.*Feature: price|Feature: price.*Feature: label/,
  );
  expect(await classes.plot.confusionMatrix(orders(spark)).toSVG()).toContain("Actual: cake");
  expect(await line.plot.residuals(orders(spark)).toSVG()).toContain("Errors in noise");
  expect(() => line.plot.importances()).toThrow(/Only trees/);

  const tuned = await new ml.TrainValidationSplit(search).fit(orders(spark));
  const area = await search.evaluator.evaluate(tuned.transform(orders(spark)));
  expect(await tuned.plot.roc(orders(spark)).toSVG()).toContain(area.toFixed(3));
});

test("labels that are not classes are named", async () => {
  const fitWith = (stage) => new ml.Pipeline({ stages: [...preparation(ml), stage] }).fit(orders(spark));
  await expect(fitWith(new ml.LogisticRegression())).rejects.toThrow(
    /LogisticRegression.*whole numbers.*`label`.*StringIndexer/s,
  );
  await expect(fitWith(new ml.GBTClassifier({ labelCol: "size" }))).rejects.toThrow(/from 0 to 1.*`size` holds 2/);
});
