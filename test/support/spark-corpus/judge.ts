import { SparkSession } from "kindlab";
import { askSpark } from "./ask-spark.ts";
import { answer, resetSettings, verdict } from "./compare.ts";
import { trace } from "./trace.ts";

const spark = SparkSession.builder.getOrCreate();

/** Runs the cases here and on real Spark, and gives their names by verdict. */
export async function judge(cases, options) {
  const runs = Object.entries(cases);
  const theirs = await askSpark(await Promise.all(runs.map(([, run]) => trace(run))));
  const names = { agrees: [], refuses: [], "fails too": [], "no answer": [], differs: [] };
  for (const [i, [name, run]] of runs.entries()) {
    names[verdict(await answer(run, spark), theirs[i], options)].push(name);
    resetSettings(spark);
  }
  console.log(
    Object.entries(names)
      .map(([kind, list]) => `${list.length} ${kind}`)
      .join(", "),
  );
  return { ...names, theirs };
}
