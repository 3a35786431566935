import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { startKernel } from "../../support/kernel.ts";

const folder = mkdtempSync(join(tmpdir(), "kindlab stages-"));
const { run, stop } = await startKernel(folder);
afterAll(async () => {
  await stop();
  rmSync(folder, { recursive: true });
});

/** Runs a cell that must pass the checker and succeed, and gives what it prints, as JSON. */
async function printed(code) {
  const { error, printed: text } = await run(code);
  expect(error).toBeUndefined();
  return text ? JSON.parse(text) : undefined;
}

await printed(`
  import { DataFrame, F, SparkSession } from "kindlab";
  import {
    Binarizer, CrossValidator, Estimator, Evaluator, HasFeaturesCol, HasInputCol, HasLabelCol, HasOutputCol, HasPredictionCol,
    LinearRegression, Model, param, ParamGridBuilder, Pipeline, PipelineModel, RegressionEvaluator, Transformer, VectorAssembler,
  } from "kindlab/ml";
  const spark = SparkSession.builder.getOrCreate();
  const df = spark.range(60).selectExpr("double(id) AS x", "least(double(id), 20D) AS label");
  const print = (...values: unknown[]) => console.log(JSON.stringify(values));
  const most = async (rows: DataFrame, name: string) => (await rows.agg(F.max(name)).first()).get(0);

  class Clip extends Transformer.withParams(HasInputCol, HasOutputCol, {
    limit: { ...param.double(100, 0), doc: "the largest value to keep" },
    side: param.choice("top", "bottom"),
  }) {
    _transform(df: DataFrame): DataFrame {
      const clip = this.getSide() === "top" ? F.least : F.greatest;
      return df.withColumn(this.getOutputCol(), clip(this.getInputCol(), F.lit(this.getOrDefault(this.limit))));
    }
  }
  class MeanModel extends Model.withParams(HasPredictionCol) {
    constructor(readonly mean: number) { super(); }
    _transform(df: DataFrame) { return df.withColumn(this.getPredictionCol(), F.lit(this.mean)); }
  }
  class Mean extends Estimator.withParams(HasFeaturesCol, HasLabelCol, HasPredictionCol, { shrink: param.share(1) }) {
    async _fit(df: DataFrame) {
      const [mean] = await df.agg(F.avg(this.getLabelCol())).first();
      return new MeanModel(mean * this.getShrink());
    }
  }
  const clip = new Clip({ inputCol: "x", outputCol: "clipped" });
  const assembler = new VectorAssembler({ inputCols: ["clipped"], outputCol: "features" });`);

describe("a stage that is written in a cell", () => {
  test("has typed parameters, which it explains and copies", async () => {
    const [limits, text, sameUid] = await printed(`
      const tight = clip.copy({ limit: 5 }).setOutputCol("y");
      const limit: number = tight.getLimit();
      print([limit, clip.getLimit(), await most(tight.transform(df), "y")], tight.explainParams(), tight.uid === clip.uid);`);
    expect([limits, sameUid]).toEqual([[5, 100, 5], true]);
    expect(text).toContain("limit: the largest value to keep; a number from 0 (default: 100, current: 5)");
  });

  test("is tuned inside a pipeline", async () => {
    const result = await printed(`
      const tuned = await new CrossValidator({
        estimator: new Pipeline({ stages: [clip, assembler, new LinearRegression()] }),
        estimatorParamMaps: new ParamGridBuilder().addGrid(clip.limit, [5, 20, 50]).build(),
        evaluator: new RegressionEvaluator(),
      }).fit(df);
      print(tuned.bestModel.stages[0].getLimit(), tuned.avgMetrics.map((it) => it < 1e-6), clip.isSet(clip.limit));`);
    expect(result).toEqual([20, [false, true, false], false]);
  });

  test("gives a typed model, with the parameters that they share, alone or in a pipeline", async () => {
    const result = await printed(`
      const alone = await new Mean({ predictionCol: "guess" }).fit(df);
      const piped = await new Pipeline({ stages: [clip, new Mean({ shrink: 0.5 })] }).fit(df);
      const rebuilt = new PipelineModel([clip, alone]);
      print(alone.mean, piped.stages[1].mean, await most(rebuilt.transform(df), "guess"));`);
    expect(result).toEqual([16.5, 8.25, 16.5]);
  });

  test("is tuned alone, by an evaluator from a cell", async () => {
    const result = await printed(`
      class Highest extends Evaluator.withParams(HasPredictionCol) {
        isLargerBetter() { return false; }
        _evaluate(df: DataFrame) { return most(df, this.getPredictionCol()); }
      }
      const mean = new Mean();
      const estimatorParamMaps = new ParamGridBuilder().addGrid(mean.shrink, [1, 0.5]).build();
      print((await new CrossValidator({ estimator: mean, estimatorParamMaps, evaluator: new Highest() }).fit(df)).bestModel.mean);`);
    expect(result).toEqual([8.25]);
  });

  test("may be a plain class with fields, set defaults, or build on a built-in stage", async () => {
    const result = await printed(`
      class Below extends Transformer {
        constructor(private limit: number) { super(); }
        protected override _transform(df) { return df.filter(F.col("x").lt(this.limit)); }
      }
      class Flag extends Estimator.withParams(HasInputCol) {
        constructor() { super(); this._setDefault({ inputCol: "x" }); }
        _fit() { return new Binarizer({ inputCol: this.getInputCol(), outputCol: "flag", threshold: 3 }); }
      }
      class OnFirstRows extends LinearRegression {
        protected _fit(df: DataFrame) { return super._fit(df.limit(10)); }
      }
      const stages = [new Below(40), new Flag(), clip, assembler, new OnFirstRows({ predictionCol: "line" })];
      const scored = (await new Pipeline({ stages }).fit(df)).transform(df);
      print(await scored.filter("flag = 1").count(), Math.round(await most(scored, "line")));`);
    expect(result).toEqual([36, 39]);
  });

  test("is seen through by the method checks", async () => {
    const { shown, error } = await run(`
      const leaky = [clip.copy({ inputCol: "label" }), assembler, new Mean()];
      await new RegressionEvaluator().evaluate((await new Pipeline({ stages: leaky }).fit(df)).transform(df));`);
    expect(error).toBeUndefined();
    expect(shown.join("\n")).toMatch(/label-leak.*`clipped`.*seen-data.*MeanModel is scored on 60 rows/s);
  });

  test("is refused by save before anything is written", async () => {
    await printed('await assembler.save("kept");');
    for (const stage of [
      "clip",
      "new Pipeline({ stages: [assembler, clip] })",
      "new PipelineModel([assembler, clip])",
    ]) {
      for (const path of ["new/model", "kept"]) {
        const { error } = await run(`await ${stage}.write().overwrite().save("${path}");`);
        expect(error).toMatch(/Clip is a class of your own.*nothing was saved/s);
      }
    }
    expect([existsSync(join(folder, "new")), readdirSync(join(folder, "kept"))]).toEqual([false, ["metadata"]]);
  });
});

test.each([
  ['new Clip({ limit: "5" })', /'string' is not assignable to type 'number'/],
  ['clip.setLimit("5")', /'string' is not assignable to parameter of type 'number'/],
  ['clip.setSide("left")', /"left".*not assignable/],
  ["const text: string = clip.getLimit();", /'number' is not assignable to type 'string'/],
  ['new ParamGridBuilder().addGrid(clip.limit, ["5"])', /'string' is not assignable to type 'number'/],
  ["const text: string = (await new Mean().fit(df)).mean;", /'number' is not assignable to type 'string'/],
  ["class A extends Transformer { transform(df: DataFrame) { return df; } }", /does not implement.*_transform/],
  ["class A extends Estimator.withParams(HasInputCol) {}", /does not implement.*_fit/],
  ["class A extends Transformer { async _transform(df: DataFrame) { return df; } }", /_transform.*not assignable/],
])("the checker refuses %s", async (code, message) => {
  expect((await run(code)).error).toMatch(message);
});

test.each([
  ["#limit = 5; _transform(df) { return df.limit(this.#limit); }", /Write `private name`/],
  ["limit = 5; _transform = (df) => df.limit(this.limit);", /Write it as a method/],
  ["limit = param.double(1); _transform(df) { return df; }", /withParams\(\{ limit:/],
  ["constructor() { super({ limit: 1 }); } _transform(df) { return df; }", /no parameter `limit`.*withParams/s],
  ["failure = 1; _transform(df) { return df; }", /field `failure`.*another name/s],
  ["_transform(df): any { df.limit(1); }", /must return a DataFrame from _transform, not undefined/],
  ["_transform(df): any { return df.count(); }", /cannot have an async _transform/],
])("a transformer with `%s` is told what to write", async (body, message) => {
  expect((await run(`class Slip extends Transformer { ${body} }\nnew Slip().transform(df);`)).error).toMatch(message);
});

test.each([
  ["clip.setLimit(-1)", /Clip needs limit to be a number from 0/],
  ["Transformer.withParams({ limit: 5 } as any)", /needs limit to be a parameter, such as param.double/],
  ["Transformer.withParams({ copy: param.flag() })", /cannot be named `copy`/],
  ["Transformer.withParams({ limit: param.int(0.5) })", /default of limit must be a whole number/],
  ["class B extends Estimator { _fit(): any { return 1; } }\nawait new B().fit(df)", /B must return a Model/],
  ["class B extends (Transformer as any) {}\nnew B().transform(df)", /B has no method _transform/],
])("%s is refused when it runs", async (code, message) => {
  expect((await run(code)).error).toMatch(message);
});
