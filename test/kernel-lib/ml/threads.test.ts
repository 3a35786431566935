import { SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { afterEach, expect, test, vi } from "vitest";
import { host } from "#dist/kernel-lib/host/index.js";

const spark = SparkSession.builder.getOrCreate();
afterEach(() => spark.conf.unset("spark.master"));

/** The real threads that have been sent a job. The pool reuses them, so each is watched from its start. */
const busy = new Set();
const { start } = host.threads;
vi.spyOn(host.threads, "start").mockImplementation((module) => {
  const thread = start(module);
  return {
    stop: thread.stop,
    ask(request, signal) {
      busy.add(thread);
      return thread.ask(request, signal);
    },
  };
});

function vectors(rowCount, width) {
  const inputCols = Array.from({ length: width }, (_, i) => `x${i}`);
  const rows = spark
    .range(rowCount)
    .selectExpr(...inputCols.map((name, i) => `double((id + 1) * (id + ${i}) * ${2 * i + 3} % ${11 + i}) AS ${name}`))
    .selectExpr("*", "x0 * x1 + x2 AS label", "double(x0 + x1 > x2 + 3) AS large");
  return new ml.VectorAssembler({ inputCols, outputCol: "features" }).transform(rows).cache();
}

// Each is just large enough for its work to be worth a thread.
const tall = vectors(140_000, 8);
const wide = vectors(200, 101);
const rules = (model) => model.toDebugString.replaceAll(model.uid, "");

/** For each estimator that can use threads: its parameters, what it learnt, and how many of three threads it keeps busy. */
const CASES = {
  DecisionTreeRegressor: { params: { maxDepth: 22, minInstancesPerNode: 2000 }, learnt: rules, threads: 1 },
  DecisionTreeClassifier: { params: { labelCol: "large", maxDepth: 22 }, learnt: rules, threads: 1 },
  RandomForestRegressor: { params: { numTrees: 9, seed: 3 }, learnt: rules, threads: 3 },
  RandomForestClassifier: { params: { labelCol: "large", numTrees: 9, seed: 3 }, learnt: rules, threads: 3 },
  GBTRegressor: { params: { maxIter: 5, subsamplingRate: 0.8, seed: 3 }, learnt: rules, threads: 1 },
  GBTClassifier: { params: { labelCol: "large", maxIter: 5, seed: 3 }, learnt: rules, threads: 1 },
  LogisticRegression: {
    params: { labelCol: "large", regParam: 0.1 },
    learnt: (it) => it.coefficients.toArray(),
    threads: 1,
  },
  KMeans: { params: { k: 3, maxIter: 10, seed: 3 }, learnt: (it) => it.clusterCenters(), threads: 3 },
  PCA: { params: { inputCol: "features", k: 2 }, data: wide, learnt: (it) => it.pc.toArray(), threads: 1 },
};

test.each(Object.entries(CASES))(
  "%s trains on worker threads, to the same model on any number",
  async (name, { params, data = tall, learnt, threads }) => {
    const fitOn = async (count) => {
      spark.conf.set("spark.master", `local[${count}]`);
      busy.clear();
      const model = await new ml[name](params).fit(data);
      return { model: learnt(model), threads: busy.size };
    };
    const alone = await fitOn(1);
    expect(alone.threads).toBeGreaterThan(0);
    const shared = await fitOn(3);
    expect(shared.threads).toBeGreaterThanOrEqual(threads);
    expect(shared.model).toEqual(alone.model);
  },
);

test("a small fit stays on the caller's thread", async () => {
  busy.clear();
  await new ml.RandomForestRegressor().fit(tall.limit(300));
  expect(busy.size).toBe(0);
});
