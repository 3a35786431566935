import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { startSpark } from "../src/cluster/spark.js";
import { measure, median, printTable, withSpread } from "./measure.js";
import { peerPython } from "./peer-python.js";
import { inClone, LIBRARY, type Suite } from "./suite.js";

/** Each prints its cases' answers and seconds. The first round warms the session, and is left out. */
const SCRIPT = `
  import { F, SparkSession } from ${LIBRARY};
  const rows = SparkSession.builder.getOrCreate().range(1e6)
    .selectExpr("id", "id % 100 AS store", "id * 0.5D AS amount", "concat('item ', id % 1000) AS item");
  const cases = { query: () => rows.groupBy("store").agg(F.sum("amount").alias("amount")).orderBy("store"), collect: () => rows };
  const results = {};
  for (const [name, make] of Object.entries(cases)) {
    results[name] = { seconds: [] };
    for (let round = 0; round < 6; round++) {
      const started = performance.now();
      const all = await make().collect();
      if (round > 0) results[name].seconds.push((performance.now() - started) / 1000);
      results[name].answer = all.reduce((sum, row) => sum + row.amount, all.length);
    }
  }
  console.log(JSON.stringify(results));`;

type Timings = Record<string, { seconds: number[]; answer: number }>;

/** Our Connect client beside PySpark's, on one server. */
export const connect: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("connect")) return;
  const python = await peerPython();
  const server = await startSpark(scratchPath("spark"), { python });
  const timed = async (program: string, ...args: string[]): Promise<Timings> =>
    JSON.parse((await measure(program, args, { SPARK_REMOTE: server.url })).stdout);
  const [ours, theirs]: Timings[][] = [[], []];
  try {
    // Both go once unmeasured, so that neither pays for warming the server's JVM.
    for (let run = 0; run <= runs; run++) {
      ours.push(await timed(process.execPath, "--input-type=module", "-e", SCRIPT));
      theirs.push(await timed(python, inClone("bench/pyspark/connect.py")));
    }
  } finally {
    await server.stop();
  }
  const rows = Object.keys(ours[0]).map((name) => {
    if (ours[0][name].answer !== theirs[0][name].answer) throw new Error(`The ${name} does not agree with PySpark's.`);
    const [a, b] = [ours, theirs].map((side) => side.slice(1).map((it) => median(it[name].seconds)));
    return [
      name,
      withSpread(a, 2),
      withSpread(b, 2),
      withSpread(
        a.map((it, i) => it / b[i]),
        2,
      ),
    ];
  });
  printTable(["A million rows over Connect", "kindlab, s", "PySpark, s", "Share of PySpark's time"], rows);
};
