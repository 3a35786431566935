import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { startSpark } from "../src/cluster/spark.js";
import { median, printTable, spreadOf, type TableRow } from "./figures.js";
import { measure, measureScript, repeat } from "./measure.js";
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

interface Round {
  readonly ours: Timings;
  readonly theirs: Timings;
}

async function runRound(python: string, url: string): Promise<Round> {
  const env = { SPARK_REMOTE: url };
  const ours = await measureScript(SCRIPT, [], env);
  const theirs = await measure(python, [inClone("bench/pyspark/connect.py")], env);
  return { ours: JSON.parse(ours.stdout), theirs: JSON.parse(theirs.stdout) };
}

function rowOf(name: string, rounds: readonly Round[]): TableRow {
  if (rounds.some(({ ours, theirs }) => ours[name].answer !== theirs[name].answer)) {
    throw new Error(`The ${name} does not agree with PySpark's.`);
  }
  const secondsIn = (timings: Timings): number => median(timings[name].seconds);
  return {
    "A million rows over Connect": name,
    "kindlab, s": spreadOf(rounds, ({ ours }) => secondsIn(ours)),
    "PySpark, s": spreadOf(rounds, ({ theirs }) => secondsIn(theirs)),
    "Share of PySpark's time": spreadOf(rounds, ({ ours, theirs }) => secondsIn(ours) / secondsIn(theirs)),
  };
}

/** Our Connect client beside PySpark's, on one server. */
export const connect: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("connect")) return;
  const python = await peerPython();
  const server = await startSpark(scratchPath("spark"), { python });
  try {
    // Both go once unmeasured, so that neither pays for warming the server's JVM.
    await runRound(python, server.url);
    const rounds = await repeat(runs, () => runRound(python, server.url));
    printTable(Object.keys(rounds[0].ours).map((name) => rowOf(name, rounds)));
  } finally {
    await server.stop();
  }
};
