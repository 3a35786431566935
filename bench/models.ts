import { join } from "node:path";
import { type DataFrame, F, SparkSession } from "../kernel-lib/index.js";
import { once } from "../kernel-lib/runtime/once.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { pythonWith } from "../src/setup/python-environment.js";
import { duel, type Side } from "./duel.js";
import { printTable, type TableRow } from "./figures.js";
import { MODEL_PEERS } from "./peer-python.js";
import { realDataFolder } from "./real-data.js";
import { inClone, type Suite } from "./suite.js";

const FEATURES = ["Store", "Dept", "Temperature", "Fuel_Price", "CPI", "Unemployment", "IsHoliday", "Size"];
const SALES_ROWS = 421_570;
const SCORED_ROWS = 10_000_000;
const POINTS = 1_000_000;
/** The peers' random draws differ from ours, so their errors need only be alike. */
const TOLERANCE = 0.05;

const session = (): SparkSession => SparkSession.builder.getOrCreate();

async function saved(df: DataFrame): Promise<string> {
  const path = scratchPath("rows.parquet");
  await df.write.parquet(path);
  return path;
}

function readSalesFile(file: string): Promise<DataFrame> {
  const options = { header: true, inferSchema: true, nullValue: "NA", dateFormat: "dd/MM/yyyy" };
  return session().read.csv(join(realDataFolder(), "walmart", file), options);
}

/** The retail chain's sales, with eight features. */
const salesTable: () => Promise<DataFrame> = once(async () => {
  const sales = await readSalesFile("sales data-set.csv");
  const conditions = await readSalesFile("Features data set.csv");
  const stores = await readSalesFile("stores data-set.csv");
  return sales
    .join(conditions, ["Store", "Date", "IsHoliday"])
    .join(stores, "Store")
    .select(...FEATURES.map((name) => F.col(name).cast("double")), F.col("Weekly_Sales").alias("label"))
    .cache();
});

/** A file of the sales, repeated until it has `count` rows. */
async function salesFile(count: number): Promise<string> {
  const sales = await salesTable();
  const copies = Math.ceil(count / (await sales.count()));
  return saved(session().range(copies).crossJoin(sales).drop("id").limit(count));
}

function pointsFile(count: number): Promise<string> {
  const coordinates = FEATURES.map((_, i) => `sin(id * ${i + 1.1}) + cos(id * id * ${i + 0.37}) AS x${i}`);
  return saved(session().range(count).selectExpr(coordinates));
}

/** The file to train on, and for scoring also the file to score. */
async function filesFor(work: string, scale: number): Promise<string[]> {
  if (work === "kmeans") return [await pointsFile(POINTS * scale)];
  if (work === "scoring") return [await salesFile(SALES_ROWS), await salesFile(SCORED_ROWS * scale)];
  return [await salesFile(SALES_ROWS * scale)];
}

function ourSide(work: string, files: readonly string[]): Side {
  return [process.execPath, inClone("dist/bench/sides/kindlab-models.js"), work, ...files];
}

/** Trees beside LightGBM, and k-means beside scikit-learn. */
export const models: Suite = async ({ runs, isWanted }) => {
  const wanted = ["forest", "boosting", "scoring", "kmeans"].filter(isWanted);
  if (wanted.length === 0) return;
  const python = await pythonWith("model-peers", MODEL_PEERS);
  const rows: TableRow[] = [];
  for (const work of wanted) {
    const files = await filesFor(work, 1);
    const ours = ourSide(work, files);
    const scaled = { smaller: ours, larger: ourSide(work, await filesFor(work, 10)) };
    const peer = work === "kmeans" ? "scikit-learn" : "LightGBM";
    const peers = { [peer]: [python, inClone("bench/sides/peer_models.py"), work, ...files] };
    rows.push(...(await duel({ work, ours, peers, tolerance: TOLERANCE, scaled }, runs)));
  }
  printTable(rows);
};
