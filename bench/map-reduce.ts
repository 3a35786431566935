import { measure, printTable } from "./measure.js";
import { peerPython } from "./peer-python.js";
import { inClone, LIBRARY, type Suite } from "./suite.js";

const SCRIPT = `
  import { SparkSession } from ${LIBRARY};
  const rows = SparkSession.builder.getOrCreate().range(Number(process.argv[1])).rdd;
  console.log(await rows.map((row) => [row.id % 1000, row.id]).reduceByKey((a, b) => a + b).values().sum());`;

/** A map-reduce over a DataFrame's RDD, at two sizes, to show that its memory does not grow with its rows. */
export const mapReduce: Suite = async ({ isWanted }) => {
  if (!isWanted("map-reduce")) return;
  const rows: string[][] = [];
  for (const count of [1e6, 1e7]) {
    const ours = await measure(process.execPath, ["--input-type=module", "-e", SCRIPT, String(count)]);
    const theirs = await measure(await peerPython(), [inClone("bench/pyspark/map_reduce.py"), String(count)]);
    if (Number(ours.stdout) !== JSON.parse(theirs.stdout).total)
      throw new Error("The map-reduce does not agree with Spark.");
    const figures = [ours.seconds, theirs.seconds, theirs.seconds / ours.seconds].map((it) => it.toFixed(1));
    rows.push([
      count.toLocaleString("en-US"),
      ...figures,
      ...[ours, theirs].map((it) => it.megabytes?.toFixed(0) ?? ""),
    ]);
  }
  printTable(["Map-reduce rows", "kindlab, s", "PySpark, s", "Times as fast", "kindlab, MB", "PySpark, MB"], rows);
};
