// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the cases are cells, which have templates of their own.
import { describe, expect, test } from "vitest";
import { startChecker } from "../../support/checker.ts";

const { errorOf, rewriteOf } = startChecker();

describe("a Column under JavaScript's logic or operators", () => {
  test.each([
    ["df.filter(big && west)", "df.filter(big.and(west))"],
    ["df.filter(big || west && !big)", "df.filter(big.or(west.and(F.not(big))))"],
    ["df.filter((big || west) && big)", "df.filter(big.or(west).and(big))"],
    ["both.reduce((a, b) => a && b)", "both.reduce((a, b) => a.and(b))"],
    ["both[0] && both[1]", "both[0].and(both[1])"],
    ["both[0] || both[1]", "both[0].or(both[1])"],
    ["big.and(!both[1])", "big.and(F.not(both[1]))"],
    ["both.every(Boolean)", "both.reduce((a, b) => a.and(b))"],
    ['big.and(F.col("a") === F.lit(1))', 'big.and(F.col("a").equalTo(F.lit(1)))'],
    ['df.filter(F.col("a") != None)', 'df.filter(F.col("a").isNotNull())'],
    ['big ? "a" : west ? "b" : "c"', 'F.when(big, "a").when(west, "b").otherwise("c")'],
    ['(F.col("a") > 3) & (18 <= F.col("b")) | ~west', 'F.col("a").gt(3).and(F.col("b").geq(18)).or(F.not(west))'],
    ['1 < F.col("a") < 5', 'F.col("a").gt(1).and(F.col("a").lt(5))'],
    ["1 - big * 2 / -west", "F.lit(1).minus(big.multiply(2).divide(F.negate(west)))"],
    ["(big + 1) ** 2 % 3", "F.pow(big.plus(1), 2).mod(3)"],
    ['big + " " + west', 'F.concat(big, F.lit(" "), west)'],
    ['big == "a" || "b"', 'big.isin("a", "b")'],
    ['big && "a > 1"', 'big.and(F.expr("a > 1"))'],
    ['df.filter(F.col("a") = 1)', 'df.filter(F.col("a").equalTo(1))'],
    ['df.filter("Sales" > 1)', 'df.filter(F.col("Sales").gt(1))'],
    ['(big / 2).alias("half")', 'big.divide(2).alias("half")'],
    ['df.filter((col("a") > 1) & (col("b") == "x"))', 'df.filter(F.col("a").gt(1).and(F.col("b").equalTo("x")))'],
    [
      'df.filter(df["count"] > 1).sort(df.count.desc())',
      'df.filter(df.col("count").gt(1)).sort(df.col("count").desc())',
    ],
    ["big & 4", "big.bitwiseAND(4)"],
    ["Math.max(big, 0)", "F.greatest(big, F.lit(0))"],
    ['F.col("a") ?? 0', 'F.coalesce(F.col("a"), F.lit(0))'],
    ["big in [1, 2]", "big.isin([1, 2])"],
    ["let all = big; all &&= west; all += 1", "let all = big; all = all.and(west); all = all.plus(1)"],
    ["df\n  .filter(big &&\n    west)", ".filter(big.and(west))"],
    ['df.filter(df.age > 18 && df["name"] == "x")', 'df.filter(df.col("age").gt(18).and(df.col("name").equalTo("x")))'],
    ["let c; for (const x of both) c = c ? c && x : x;", "let c; for (const x of both) c = c ? c.and(x) : x;"],
  ])("is rewritten: %s", (cell, right) => {
    expect(rewriteOf(cell)).toBe(right);
    expect(errorOf(cell).match(/^TypeCheckError/gm)).toHaveLength(1);
  });

  test.each([
    ['let size = "small"; if (big) size = "big";', "F.when(big, a)"],
    ["while (big && west) break;", "df.filter(big.and(west))"],
    ["for (; !big; ) break;", "F.not(big)"],
    ["Boolean(big)", 'cast("boolean")'],
    ["switch (true) { case big: }", "F.when"],
    ["df.filter(`${big} AND x`)", "F.concat"],
    ['df.rdd.filter(() => F.col("Sales").gt(3))', "row.age > 18"],
    ["df.columns.filter((name) => F.col(name).isNull())", "DataFrame's `filter`"],
    ["both.reduce((a, b) => a && b, true)", "F.lit(true)"],
    ["df + df", "union"],
  ])("is refused: %s", (cell, wayOut) => {
    expect(errorOf(cell)).toContain(wayOut);
  });
});

test.each([
  ["if (df.isEmpty()) {}", "if (await df.isEmpty()) {}"],
  ["!df.isEmpty()", "!(await df.isEmpty())"],
  ["df.count() === df.count()", "(await df.count()) === (await df.count())"],
  ["df.count > 0", "(await df.count()) > 0"],
  ["if (!df.isEmpty) {}", "if (!(await df.isEmpty())) {}"],
  ['df.orderBy(F.col("a").desc)', 'df.orderBy(F.col("a").desc())'],
  ["await df.collect()[0]", "(await df.collect())[0]"],
  ['new Map([["a", 1]])["a"]', 'new Map([["a", 1]]).get("a")'],
  ["df.columns[-1]", "df.columns.at(-1)"],
  ["(await df.collect())[-1]", "(await df.collect()).at(-1)"],
  ['"abc"[-2]', '"abc".at(-2)'],
  ["[[1]][0, 1]", "[[1]][0][1]"],
  ['df["age"].gt(18)', 'df.col("age").gt(18)'],
  ["df[df.age > 18]", 'df.filter(df.col("age").gt(18))'],
  ['F.split("a", " ")[0]', 'F.split("a", " ").getItem(0)'],
  ["new Set([1]).values()[0]", "[...new Set([1]).values()][0]"],
])("a promise, a method or an index that would give nothing is rewritten: %s", (cell, right) => {
  expect(rewriteOf(cell)).toBe(right);
});

describe("a habit from Python", () => {
  test.each([
    ['print("hi", len(df.columns), len(df))', 'console.log("hi", df.columns.length, await df.count())'],
    ["const flags = [True, None]", "const flags = [true, null]"],
    [
      'spark.read.csv("a", header=True, inferSchema=False)',
      'spark.read.csv("a", { header: true, inferSchema: false })',
    ],
    ['df.withColumn(colName="a", col=big)', 'df.withColumn("a", big)'],
    ['LinearRegression(labelCol="x")', 'new LinearRegression({ labelCol: "x" })'],
    ["# it's loaded", "// it's loaded"],
    ["df.toPandas().head()", "(await df.toDanfo()).head()"],
    ["#df.show()", "//df.show()"],
    ["df.columns()", "df.columns"],
    ['df.select(col("a"), round(sum("b"), 2))', 'df.select(F.col("a"), F.round(F.sum("b"), 2))'],
    ["sum([1, 2])", "[1, 2].reduce((a, b) => a + b, 0)"],
    ['import { PCA } from "kindlab/ml/feature"', 'import { PCA } from "kindlab/ml";'],
    [
      'import { col, PCA } from "kindlab"',
      'import { PCA } from "kindlab/ml"; import { F } from "kindlab"; const { col } = F;',
    ],
    ["from pyspark.sql import SparkSession, functions as F", 'import { SparkSession, F } from "kindlab";'],
    ["import pyspark.sql.functions as F", 'import { F } from "kindlab";'],
    ["df.filter(big and not west)", "df.filter(big.and(F.not(west)))"],
    ["if (1 > 2 or not true) {}", "if (1 > 2 || !true) {}"],
    ["df.rdd.reduce(lambda a, b: a + b)", "df.rdd.reduce((a, b) => a + b)"],
    ["def f(x):\n    return x", "function f(x) {"],
    ["for i in range(1, 5):\n    print(i)", "for (let i = 1; i < 5; i++) {"],
    ['f"{n:.2f} of {total}"', "`${n.toFixed(2)} of ${total}`"],
    ['spark.sql("""\nSELECT 1\n""")', "spark.sql(`\nSELECT 1\n`)"],
    ["df.columns[1:3]", "df.columns.slice(1, 3)"],
    ['[F.col(c) for c in df.columns if c != "a"]', 'df.columns.filter((c) => c != "a").map((c) => F.col(c))'],
    ["{c: 1 for c in df.columns}", "Object.fromEntries(df.columns.map((c) => [c, 1]))"],
    ["x = 1\nif x > 1:\n    pass", "if (x > 1) {"],
    [String.raw`F.split("a", "\s+\.\\d\n")`, String.raw`F.split("a", "\\s+\\.\\d\n")`],
    ['print(f"{n}", True)', "console.log(`${n}`, true)"],
    ["df.select(*df.columns)", "df.select(...df.columns)"],
    ["df.limit(1) \\\n  .count()", "df.limit(1)"],
    ["df.columns.append(str(1))", "df.columns.push(String(1))"],
    ['", ".join(df.columns)', 'df.columns.join(", ")'],
    ['[("a", 1), ("b", 2)]', '[["a", 1], ["b", 2]]'],
    ["df.rdd.map((r) => (r.Region, 1))", "df.rdd.map((r) => [r.Region, 1])"],
    ["train, rest = df.randomSplit([1, 1])", "const [train, rest] = df.randomSplit([1, 1])"],
    ["top = df.limit(3)", "let top = df.limit(3)"],
    ['"Sales" in df.columns', 'df.columns.includes("Sales")'],
    ['df.withColumn("a", 1)', 'df.withColumn("a", F.lit(1))'],
  ])("is rewritten: %s", (cell, right) => {
    expect(rewriteOf(cell)).toBe(right);
  });

  test.each([
    ["new KMeans({ k: 2 })", 'import { KMeans } from "kindlab/ml"'],
    ['Window.partitionBy("a")', 'import { Window } from "kindlab"'],
    ["app(() => {})", 'import { app } from "kindlab/ui"'],
    ["new Word2Vec()", "not supported"],
    ["import pandas as pd", "toDanfo"],
    ["df.observe()", "does not support"],
    ["df.colums", "Did you mean `columns`"],
    ["%%bash\nls", "Put `!` before each command"],
    ["!redy && df.isEmpty()", "Cannot find name 'redy'"],
    ['"a b".split()', "separator"],
    ["df.select(big // 2)", "Math.floor"],
    ["sorted([1], reverse=True)", "toSorted"],
    ["1;\n%pip install x", "npm install"],
    ["const url = 1 && /a#b/;\n\nconst two = 2;\nconst one = (1 + ;", "Expression expected"],
    ["spark.createDataFrame([(1,), (2,)])", "array"],
    ["const broken = (1 + ;", "Expression expected"],
  ])("gets the way out: %s", (cell, wayOut) => {
    expect(errorOf(cell)).toContain(wayOut);
  });
});

test.each([
  "const c: Column | undefined = F.lit(1); if (c) {} c ?? big; c || big; c && c.gt(1); c ? c.and(west) : west; !c;",
  "if (c) {} c === undefined; c == null;",
  "let d: Column | undefined; for (const x of both) d = d ? d.and(x) : x;",
  "if (d) {}",
  "const none: Column | undefined = undefined; none && none.gt(1); none ? none.and(west) : west; none || big;",
  "let e = null; for (const x of both) { if (!e) e = x; else e = e.or(x); }",
  'const byName: Record<string, Column> = {}; const key = "a" as string; if (byName[key]) {} byName[key] || big;',
  "const [first] = both; if (first) df.filter(first); if (both[2]) {} both.at(-1) ?? big;",
  "const flag = Math.random() > 0.5; flag && !flag; (flag && big) || west; [flag && big].filter(Boolean);",
  "both.filter((it) => it !== big); console.log(`${big}`); F.filter('xs', (x) => x.gt(1));",
  'const nameOf = (it: Column | string) => (it === "*" ? 1 : 2);',
  "let later: Promise<number> | undefined; if (!later) later = df.count(); later ||= df.count();",
  "df === df.cache(); typeof df.count; 'count' in df; 0 in [1].slice();",
  'const method = "count" as string; df[method](); F[method];',
  "const counts = {}; counts['a'] = 1; counts.b = 2; Object.values(counts).map((n) => n + 1);",
  "let last = 0; [1].push((last = 2)); [1].reduce((list, n) => (list.push(n), list), [0]);",
  "const print = (lambda: number, len = 1) => ({ lambda: lambda + len }); const ls = true;\n!ls",
  "class Box { #not = 1; get not() { return this.#not; } }",
  'fitted.stages.at(-1).coefficients; df.columns.at(-1).trim(); F.col(df.columns.at(-1)); "a".match(/a/)[0];',
  'let rdd = spark.sparkContext.parallelize(["a b"]); rdd = rdd.map((s) => s.length); rdd.map((n) => n * 2);',
  "rdd = rdd.map((n) => ({ n }));",
  "rdd.map(({ n }) => n.toFixed());",
  '[new StringIndexer({ inputCol: "a", outputCol: "b" })].concat([assembler]);',
  "function total({ Sales }, extra = null) { return Sales + extra; } total(await df.first(), 1);",
  "let best = null; for (const n of [1]) best = { n }; best.n; let seen; [1].forEach((n) => { seen = { n }; }); seen.n;",
  'const summary = { n: 1 }; summary.total = 5; const pairs = [["a", 1]]; new Map(pairs).get("a") + summary.total;',
  "const named = (name) => byName[name]; if (named('a')) {} named('a') === undefined; fitted.stages[-1];",
  'function plusOne(c: Column) { if (!c) throw new Error("No column"); return c.plus(1); }',
  'F.split("a", String.raw`\\d${1}\\.`); F.split("a", "\\\\d"); df["columns"].length;',
  "const stages = [assembler];",
  "stages.push(new LinearRegression());",
  '[["James", 40]].map((x) => x[1] * 2 + x[1]); [["a", 1]].map(([k, v]) => [k.trim(), F.col(k), v > 1]);',
  "both.reduce((all, it) => (all ? all.and(it) : it), null);",
  'for (const how of ["inner", "left"]) df.join(df, "Region", how); new Date() - new Date();',
])("sound code passes: %s", (cell) => {
  expect(errorOf(cell)).toBeUndefined();
});

test.each([
  'let count = 1; count = "one";',
  "let frame = df; frame = df.count();",
  "let typed: number[] = []; typed = [df];",
  "let words = spark.sparkContext.parallelize([1]); words = words.map(String); words.map((it) => it.toFixed());",
  "new Map<string, number>().get('a') + 1",
  "const half = (it: string | number) => it / 2;",
  "[1].push('a')",
])("a wider type hides no mistake: %s", (cell) => {
  expect(errorOf(cell)).toMatch(/^TypeCheckError/);
});

test.each([
  ['import { Param } from "kindlab/ml";', "Transformer.withParams("],
  ["TypeConverters.toFloat", "Transformer.withParams("],
  ['import { Transformer } from "kindlab/ml"; class Clip extends Transformer, Object {}', "Transformer.withParams("],
  ['import { DefaultParamsWritable } from "kindlab/ml";', "cannot be saved"],
])("PySpark's way to write a stage gets ours: %s", (cell, advice) => {
  expect(errorOf(cell)).toContain(advice);
});
