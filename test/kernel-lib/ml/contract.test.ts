import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { F, SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { afterEach, describe, expect, test } from "vitest";
import { model as modelClass } from "#dist/kernel-lib/ml/base/define.js";
import { vectorData } from "#dist/kernel-lib/ml/saving/saved-values.js";
import { temporaryFolder } from "../../support/temporary-folder.ts";
import { orders, preparation, prepared } from "./orders.ts";
import { STAGES } from "./stage-examples.ts";

const spark = SparkSession.builder.getOrCreate();
const data = (await prepared(spark, ml)).cache();
afterEach(() => spark.conf.unset("spark.master"));

const fitted = (stage, df = data) => (stage instanceof ml.Estimator ? stage.fit(df) : stage);
const output = async (model, df = data) => (await model.transform(df).collect()).map(String);

test("every exported stage has an example here", () => {
  const isStage = ({ prototype }) =>
    prototype instanceof ml.Estimator || (prototype instanceof ml.Transformer && !(prototype instanceof ml.Model));
  const exported = Object.entries(ml).filter(
    ([name, item]) => !["Model", "Pipeline", "CrossValidator", "TrainValidationSplit"].includes(name) && isStage(item),
  );
  expect(exported.map(([name]) => name).sort()).toEqual(Object.keys(STAGES).sort());
});

describe.each(Object.entries(STAGES))("%s", (name, { params, reads }) => {
  const make = () => new ml[name](params);

  test("adds columns lazily, and keeps the rows", async () => {
    const result = (await fitted(make())).transform(data);
    expect(result.columns.slice(0, data.columns.length)).toEqual(data.columns);
    expect(result.columns.length).toBeGreaterThan(data.columns.length);
    expect(await result.select(data.columns).collect()).toEqual(await data.collect());
  });

  test("gives the same model on any number of threads", async () => {
    const outputs = [];
    for (const threads of [1, 3]) {
      spark.conf.set("spark.master", `local[${threads}]`);
      outputs.push(await output(await fitted(make())));
    }
    expect(outputs[1]).toEqual(outputs[0]);
  });

  test("is the same after a save and a load, fitted or not", async () => {
    const folder = temporaryFolder();
    const stage = make();
    const model = await fitted(stage);
    await stage.save(join(folder, "stage"));
    await model.save(join(folder, "model"));
    const loaded = await model.constructor.load(join(folder, "model"));
    expect([loaded.uid, await output(loaded)]).toEqual([model.uid, await output(model)]);
    expect((await ml[name].load(join(folder, "stage"))).extractParamMap()).toEqual(stage.extractParamMap());
    await expect(model.save(join(folder, "model"))).rejects.toThrow(/overwrite/);
  });

  test("names itself and the nearest name for a wrong parameter or column", async () => {
    const [key] = Object.keys(params);
    expect(() => new ml[name]({ [`${key}x`]: 1 })).toThrow(new RegExp(`${name}.*${key}`, "s"));
    const renamed = data.withColumnRenamed(reads, `${reads}2`);
    await expect(async () => output(await fitted(make(), renamed), renamed)).rejects.toThrow(
      new RegExp(`${name}.*${reads}2`, "s"),
    );
  });

  test("transforms no rows", async () => {
    expect(await output(await fitted(make()), data.limit(0))).toEqual([]);
  });

  if (ml[name].prototype instanceof ml.Estimator) {
    test("refuses to learn from no rows", async () => {
      await expect(make().fit(data.limit(0))).rejects.toThrow(new RegExp(`${name}.*\`${reads}\``, "s"));
    });
    test("says that it must be fitted first", () => {
      expect(() => make().transform(data)).toThrow(/fit/);
    });
  }
  if (reads === "features") {
    test("names a null among the features", async () => {
      const holed = data.withColumn("features", F.when(F.col("units").gt(1), F.col("features")));
      await expect(async () => output(await fitted(make(), holed), holed)).rejects.toThrow(
        /null.*`features`|`features`.*null/s,
      );
    });
  }
});

describe("a model that could not be loaded again", () => {
  class Bare extends modelClass("feature.BareModel", {}) {}
  class OnlyWrites extends Bare {
    savedContent() {
      return vectorData(this.fitted);
    }
  }
  class OnlyReads extends Bare {
    static restore = async () => ({ scale: [2] });
  }

  test.each([Bare, OnlyWrites, OnlyReads])("is refused before anything is saved: $name", async (Class) => {
    const folder = temporaryFolder();
    const model = new Class({ scale: [2] });
    for (const stage of [model, new ml.PipelineModel([model])]) {
      await expect(stage.save(join(folder, "model"))).rejects.toThrow(/BareModel.*savedContent\(\).*restore\(\)/s);
    }
    expect(readdirSync(folder)).toEqual([]);
  });
});

test("a forest large enough for the worker threads is the same on one", async () => {
  const many = spark
    .range(60_000)
    .selectExpr("rand(1) AS a", "rand(2) AS b", "id % 9 AS c")
    .selectExpr("*", "a * c + b AS label");
  const rows = new ml.VectorAssembler({ inputCols: ["a", "b", "c"], outputCol: "features" }).transform(many).cache();
  const forests = [];
  for (const [threads, seed] of [
    [1, 5],
    [4, 5],
    [4, 6],
  ]) {
    spark.conf.set("spark.master", `local[${threads}]`);
    const model = await new ml.RandomForestRegressor({ numTrees: 60, seed }).fit(rows);
    forests.push(model.toDebugString.replaceAll(model.uid, ""));
  }
  expect(forests[1]).toBe(forests[0]);
  expect(forests[2]).not.toBe(forests[0]);
});

test.each(Object.keys(STAGES).filter((name) => /Regress|Classifier|Bayes|KMeans/.test(name)))(
  "%s predicts one row as it does many",
  async (name) => {
    const model = await fitted(new ml[name](STAGES[name].params));
    const row = await model.transform(data).first();
    expect([model.predict(row.features), model.predict(row.features.toArray())]).toEqual([
      row.prediction,
      row.prediction,
    ]);
    expect(() => model.predict([1])).toThrow(/3/);
  },
);

describe("bad input names the stage, the column and the way out", () => {
  test("a null to assemble", async () => {
    const holed = orders(spark).withColumn("price", F.expr("CASE WHEN units > 1 THEN price END"));
    const pipeline = new ml.Pipeline({ stages: [...preparation(ml), new ml.RandomForestRegressor()] });
    await expect(pipeline.fit(holed)).rejects.toThrow(/VectorAssembler.*`price`.*handleInvalid/s);
  });

  test("an unseen category", async () => {
    const model = await preparation(ml)[0].fit(orders(spark).filter("item <> 'pie'"));
    await expect(model.transform(orders(spark)).collect()).rejects.toThrow(
      /StringIndexer.*(pie.*`item`|`item`.*pie).*keep/s,
    );
  });

  test("more categories than bins", async () => {
    await expect(new ml.DecisionTreeRegressor({ maxBins: 3 }).fit(data)).rejects.toThrow(
      /DecisionTreeRegressor.*`index`.*at least 4/s,
    );
  });

  test("a folder that is missing, foreign or corrupt", async () => {
    const folder = temporaryFolder();
    await expect(ml.PipelineModel.load(join(folder, "none"))).rejects.toThrow(/no file at .*none/);
    mkdirSync(join(folder, "photos"));
    await expect(ml.PipelineModel.load(join(folder, "photos"))).rejects.toThrow(/metadata/);

    await (await new ml.KMeans().fit(data)).save(join(folder, "clusters"));
    await expect(ml.PipelineModel.load(join(folder, "clusters"))).rejects.toThrow(/KMeansModel\.load/);
    const parts = join(folder, "clusters", "data");
    writeFileSync(
      join(
        parts,
        readdirSync(parts).find((name) => name.endsWith(".parquet")),
      ),
      "not Parquet",
    );
    await expect(ml.KMeansModel.load(join(folder, "clusters"))).rejects.toThrow(/KMeansModel.*again/s);
  });
});
