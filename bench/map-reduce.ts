import { printTable, type TableRow } from "./figures.js";
import { measure, measureScript } from "./measure.js";
import { peerPython } from "./peer-python.js";
import { inClone, LIBRARY, type Suite } from "./suite.js";

const SCRIPT = `
  import { SparkSession } from ${LIBRARY};
  const rows = SparkSession.builder.getOrCreate().range(Number(process.argv[1])).rdd;
  console.log(await rows.map((row) => [row.id % 1000, row.id]).reduceByKey((a, b) => a + b).values().sum());`;

/** A map-reduce over a DataFrame's RDD, at two sizes, to show that its memory does not grow with its rows. */
export const mapReduce: Suite = async ({ isWanted }) => {
  if (!isWanted("map-reduce")) return;
  const rows: TableRow[] = [];
  for (const count of [1e6, 1e7]) {
    const ours = await measureScript(SCRIPT, [String(count)]);
    const theirs = await measure(await peerPython(), [inClone("bench/pyspark/map_reduce.py"), String(count)]);
    if (Number(ours.stdout) !== JSON.parse(theirs.stdout).total) {
      throw new Error("The map-reduce does not agree with Spark.");
    }
    rows.push({
      "Map-reduce rows": count.toLocaleString("en-US"),
      "kindlab, s": ours.seconds.toFixed(1),
      "PySpark, s": theirs.seconds.toFixed(1),
      "Times as fast": (theirs.seconds / ours.seconds).toFixed(1),
      "kindlab, MB": ours.megabytes?.toFixed(0) ?? "",
      "PySpark, MB": theirs.megabytes?.toFixed(0) ?? "",
    });
  }
  printTable(rows);
};
