import { join } from "node:path";
import { type DataFrame, F, SparkSession } from "../kernel-lib/index.js";
import { once } from "../kernel-lib/runtime/once.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { pythonWith } from "../src/setup/python-environment.js";
import { DUEL_HEADER, duel } from "./duel.js";
import { printTable } from "./measure.js";
import { MODEL_PEERS } from "./peer-python.js";
import { realDataFolder } from "./real-data.js";
import type { Suite } from "./suite.js";
import { inClone } from "./suite.js";

const FEATURES = ["Store", "Dept", "Temperature", "Fuel_Price", "CPI", "Unemployment", "IsHoliday", "Size"];
const SCORED_ROWS = 10_000_000;

async function saved(df: DataFrame): Promise<string> {
  const path = scratchPath("rows.parquet");
  await df.write.parquet(path);
  return path;
}

/** The retail chain's 421,570 sales, with eight features. */
async function salesTable(spark: SparkSession): Promise<DataFrame> {
  const read = (file: string): Promise<DataFrame> =>
    spark.read.csv(join(realDataFolder(), "walmart", file), {
      header: true,
      inferSchema: true,
      nullValue: "NA",
      dateFormat: "dd/MM/yyyy",
    });
  const joined = (await read("sales data-set.csv"))
    .join(await read("Features data set.csv"), ["Store", "Date", "IsHoliday"])
    .join(await read("stores data-set.csv"), "Store");
  return joined
    .select(...FEATURES.map((name) => F.col(name).cast("double")), F.col("Weekly_Sales").alias("label"))
    .cache();
}

/** Trees beside LightGBM, and k-means beside scikit-learn. Their random draws differ, so their errors need only be alike. */
export const models: Suite = async ({ runs, isWanted }) => {
  const wanted = ["forest", "boosting", "scoring", "kmeans"].filter(isWanted);
  if (wanted.length === 0) return;
  const spark = SparkSession.builder.getOrCreate();
  const python = await pythonWith("model-peers", MODEL_PEERS);
  const sales = once(() => salesTable(spark));
  const repeated = async (count: number): Promise<string> => {
    const rows = await sales();
    return saved(
      spark
        .range(Math.ceil(count / (await rows.count())))
        .crossJoin(rows)
        .drop("id")
        .limit(count),
    );
  };
  const points = (count: number): Promise<string> =>
    saved(
      spark
        .range(count)
        .selectExpr(FEATURES.map((_, i) => `sin(id * ${i + 1.1}) + cos(id * id * ${i + 0.37}) AS x${i}`)),
    );

  const rows: string[][] = [];
  for (const work of wanted) {
    const filesFor = async (times: number): Promise<string[]> => {
      if (work === "kmeans") return [await points(1_000_000 * times)];
      return work === "scoring"
        ? [await repeated(421_570), await repeated(SCORED_ROWS * times)]
        : [await repeated(421_570 * times)];
    };
    const files = await filesFor(1);
    const more = await filesFor(10);
    const [ours, larger] = [files, more].map((paths) => [
      process.execPath,
      inClone("dist/bench/sides/kindlab-models.js"),
      work,
      ...paths,
    ]);
    const peers = {
      [work === "kmeans" ? "scikit-learn" : "LightGBM"]: [
        python,
        inClone("bench/sides/peer_models.py"),
        work,
        ...files,
      ],
    };
    rows.push(...(await duel({ work, ours, peers, tolerance: 0.05, scaled: [ours, larger] }, runs)));
  }
  printTable(DUEL_HEADER, rows);
};
