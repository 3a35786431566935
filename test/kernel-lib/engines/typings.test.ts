import { resolve } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const PROGRAM = `
import { F, IntegerType, type RDD, Row, SparkSession, StructField, StructType } from "kindlab";
import * as ml from "kindlab/ml";
const spark = SparkSession.builder.getOrCreate();
const sc = spark.sparkContext;
const df = spark.createDataFrame({ data: [["James", 40]], schema: ["name", "age"] });
df.count();
spark.createDataFrame([[1]], { schema: ["a"] }).count();
(await spark.createDataFrame({ data: sc.range(1), schema: "int" })).count();
const Person = Row("name", "age");
const rows: Row[] = [Person("James", 40), new Person("Ann", 17), Row("James", 40), Row("a"), ...[{ a: 1 }].map(Row)];
const schema: StructType = StructType().add("name", "string").add("age", IntegerType(), { nullable: false });
const fields: StructField[] = [schema[0], schema["age"], StructField("a", "int", { nullable: false })];

const data = [["James", "NY", 40]];
sc.parallelize(data).map((x) => x[2] * 2);
sc.parallelize([["James", "NY", 40]], 2).map(([name, , age]) => name.length * age);
sc.parallelize([[1, 2, 3]]).reduce((a, b) => a.concat(b));
// @ts-expect-error A list of one type keeps it.
sc.parallelize([["a", "b", "c"]]).map((x) => x[0] * 2);
const spread = <T>(items: T[]): RDD<T> => sc.parallelize(items);
let rdd: RDD = sc.parallelize(["a b"]);
rdd = rdd.map((s) => s.length);
rdd.sample({ fraction: 0.1, seed: 1 }).sortBy((n) => n, { ascending: false, numPartitions: 2 });

spark.sql("select * from {df}", { df });
const scores = sc.parallelize([["a", 1]]);
scores.aggregateByKey([], (list, n) => [...list, n], (a, b) => a.concat(b)).mapValues((list) => list.map((n) => n + 1));
scores.aggregateByKey([], (list, n) => { list.push(n); return list; }, (a, b) => { a.push(...b); return a; });
scores.aggregateByKey({}, (seen, n) => { seen[n] = true; return seen; }, (a, b) => ({ ...a, ...b }));
scores.aggregateByKey(0, (sum, n) => sum + n, (a, b) => a + b);
scores.aggregateByKey([0, 0], (a, n) => [a[0] + n, a[1] + 1], (a, b) => [a[0] + b[0], a[1] + b[1]]);
scores.aggregateByKey<number[]>([], (list, n) => [...list, n]);
scores.combineByKey((n) => [n], (list, n) => [...list, n], (a, b) => a.concat(b));
scores.combineByKey((n) => [n], (list, n) => { list.push(n); return list; }, (a, b) => [...a, ...b]);
scores.combineByKey((n) => [n, 1], (a, n) => [a[0] + n, a[1] + 1], (a, b) => [a[0] + b[0], a[1] + b[1]]);
scores.combineByKey((n) => n, (a, n) => a + n, (a, b) => a + b);
scores.combineByKey(() => 1, (a) => a + 1, (a, b) => a + b);
const combined = <U extends object>(start: (n: number) => U, add: (u: U, n: number) => U) => scores.combineByKey(start, add);
scores.mapValues((n) => [n]).reduceByKey((a, b) => a.concat(b));
scores.map(([key, n]) => [key, [n]]).foldByKey([], (a, b) => [...a, ...b]);
scores.mapValues((n) => [n, 1]).mapValues(([sum, count]) => sum / count).mapValues((n) => JSON.parse("1")).mapValues((n) => n.a);
scores.aggregateByKey("", (text, n) => text + n, (a, b) => a + b);
const wider: RDD<unknown>[] = [scores, scores.keys(), df.rdd];
const folded = <T>(items: RDD<T>, zero: T): Promise<T> => items.fold(zero, (a) => a);
const total: number = await scores.values().aggregate(0, (sum, n) => sum + n, (a, b) => a + b);
scores.values().aggregate([], (list, n) => [...list, n], (a, b) => a.concat(b));
scores.values().map((n) => [n]).fold([], (a, b) => a.concat(b));

df.select(df.columns.map(F.trim), df.columns.map(F.col), F.round("age", { scale: 1 }));
df.orderBy(["name", "age"], { ascending: [0, 1] }).randomSplit({ weights: [1, 2], seed: 1 });

const indexer = new ml.StringIndexer();
const assembler = new ml.VectorAssembler();
const linear = new ml.LinearRegression();
const fitted = await new ml.Pipeline({ stages: [assembler, linear] }).fit(df);
const numbers: number[] = [ml.Vectors.dense([1])[0], fitted.stages.at(-1).coefficients[0], fitted.stages[1].intercept];
// @ts-expect-error A stage whose place is known keeps its type.
fitted.stages[1].coefficient;
const joined = await new ml.Pipeline({ stages: [indexer].concat([assembler]) }).fit(df);
joined.stages[joined.stages.length - 1].getOutputCol();
const spliced = await new ml.Pipeline({ stages: [...[indexer], assembler, linear] }).fit(df);
spliced.stages[2].coefficients;
(await linear.fit(df, [new Map([[linear.maxIter, 1]])]))[0].intercept;
(await linear.fit(df, { maxIter: 1 })).intercept;
(await linear.fit(df, JSON.parse("{}"))).intercept;
for (const estimator of [linear, new ml.GBTRegressor()]) (await estimator.fit(df, { maxIter: 1 })).transform(df);
const evaluator = new ml.RegressionEvaluator();
evaluator.evaluate(df, new Map([[evaluator.metricName, "r2"]]));
const words: string[] = ["a"].concat(["b"]);
// @ts-expect-error Other lists are checked as they were.
["a"].concat([1]);
`;

test("sound PySpark passes a strict compiler", () => {
  const file = resolve("test/program.ts");
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (resolve(name) === file ? PROGRAM : readFile(name));
  const program = ts.createProgram([file], options, host);
  const problems = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(ts.formatDiagnostics(problems, host)).toBe("");
});
