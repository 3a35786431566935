const PLOTS = "Charts come from a DataFrame, as in `df.plot.bar({ x, y })`.";
const SESSION = 'Write `import { SparkSession } from "kindlab"; const spark = SparkSession.builder.getOrCreate();`.';

/** What to write for each of Python's own names, as a form that `withForm` fills in, or as advice. */
const FORMS: Record<string, string> = {
  True: "true",
  False: "false",
  None: "null",
  self: "this",
  print: "console.log($*)",
  pprint: "console.log($*)",
  len: "$1.length",
  str: "String($*)",
  repr: "JSON.stringify($*)",
  int: "Math.trunc(Number($1))",
  float: "Number($*)",
  bool: "Boolean($*)",
  list: "Array.from($*)",
  tuple: "Array.from($*)",
  set: "new Set($1)",
  dict: "Object.fromEntries($*)",
  abs: "Math.abs($*)",
  pow: "Math.pow($*)",
  round: "Math.round($*)",
  max: "Math.max(...$1)",
  min: "Math.min(...$1)",
  sum: "$1.reduce((a, b) => a + b, 0)",
  any: "$1.some(Boolean)",
  all: "$1.every(Boolean)",
  sorted: "$1.toSorted((a, b) => (a < b ? -1 : Number(a > b)))",
  reversed: "$1.toReversed()",
  enumerate: "$1.entries()",
  zip: "$1.map((item, i) => [item, $2[i]])",
  map: "$2.map($1)",
  filter: "$2.filter($1)",
  reduce: "$2.reduce($1)",
  range: "Array.from({ length: $1 }, (_, i) => i)",
  type: "$1.constructor.name",
  isinstance: 'Write `value instanceof Class`, or `typeof value === "string"`.',
  hasattr: "$2 in $1",
  getattr: "$1[$2]",
  ord: "$1.codePointAt(0)",
  chr: "String.fromCodePoint($*)",
  pass: "Leave the block empty, as `{}`.",
  open: 'Read a file with `spark.read`, or with `readFileSync` from "node:fs".',
  help: "Press Shift-Tab on a name for its help.",
  dir: "Press Tab after a dot to list the members.",
  math: "Math",
  json: "Use `JSON.parse` and `JSON.stringify`.",
  random: "Use `Math.random()`, or `F.rand(seed)` for a column.",
  datetime: 'Use `new Date("2024-01-31")`.',
  time: "Use `performance.now()`, or `%%time` on a cell's first line.",
  Exception: "Error",
  ValueError: "Error",
  pd: "`await df.toDanfo()` gives a local frame like pandas'.",
  np: 'In place of NumPy, use arrays and `Math`, or `Vectors` from "kindlab/ml".',
  plt: PLOTS,
  sns: PLOTS,
  spark: SESSION,
  sc: "spark.sparkContext",
  sqlContext: "spark",
  SQLContext: SESSION,
  SparkConf: "Give settings to `SparkSession.builder.config(key, value)`.",
  StorageLevel: "Call `persist()` or `cache()` without one.",
  pandas_udf: "Use `F.udf`.",
  T: 'Import the types by name, as in `import { StringType } from "kindlab"`.',
};

/** The forms that differ with the number of arguments. */
const FORMS_BY_COUNT: Record<string, string> = {
  "list 0": "[]",
  "dict 0": "{}",
  "set 0": "new Set()",
  "round 2": "Number($1.toFixed($2))",
  "max 2": "Math.max($*)",
  "max 3": "Math.max($*)",
  "min 2": "Math.min($*)",
  "min 3": "Math.min($*)",
  "range 2": "Array.from({ length: $2 - $1 }, (_, i) => $1 + i)",
  "range 3": "Count with a loop, as in `for (let i = 0; i < 10; i += 2)`.",
};

export function formOfName(name: string, argumentCount: number | undefined): string | undefined {
  return FORMS_BY_COUNT[`${name} ${argumentCount}`] ?? (Object.hasOwn(FORMS, name) ? FORMS[name] : undefined);
}

/** The stages of `pyspark.ml` that kindlab lacks. Each may have a model of the same name. */
const LACKING_STAGES = new Set([
  ...["AFTSurvivalRegression", "ALS", "BisectingKMeans", "BucketedRandomProjectionLSH", "ChiSqSelector"],
  ...["ChiSquareTest", "CountVectorizer", "DCT", "ElementwiseProduct", "FMClassifier", "FMRegressor", "FPGrowth"],
  ...["FeatureHasher", "GaussianMixture", "GeneralizedLinearRegression", "HashingTF", "IDF", "Interaction"],
  ...["IsotonicRegression", "LDA", "LinearSVC", "Matrices", "MaxAbsScaler", "MinHashLSH", "NGram", "OneVsRest"],
  ...["MultilabelClassificationEvaluator", "PolynomialExpansion", "PowerIterationClustering", "PrefixSpan"],
  ...["RFormula", "RankingEvaluator", "RegexTokenizer", "SQLTransformer", "SparseMatrix", "StopWordsRemover"],
  ...["Summarizer", "TargetEncoder", "Tokenizer", "UnivariateFeatureSelector", "VarianceThresholdSelector"],
  ...["VectorIndexer", "VectorSizeHint", "VectorSlicer", "Word2Vec"],
]);

export function isLackingStage(name: string): boolean {
  return LACKING_STAGES.has(name.replace(/Model$/, ""));
}
