import { expect, test } from "vitest";
import { FUNCTIONS, LACKING_FUNCTIONS } from "#dist/kernel-lib/query/functions/table.js";
import { pyspark } from "../support/components.ts";
import { askSpark } from "../support/spark-corpus/ask-spark.ts";
import { trace } from "../support/spark-corpus/trace.ts";

/** The grammar knows these, since they can only follow FROM. */
const TABLE_FUNCTIONS = ["collations", "python_worker_logs", "range", "sql_keywords"];

test("each of Spark's functions is in the table, or is refused by name", async (context) => {
  await pyspark(context);
  const [listed] = await askSpark([await trace(({ spark }) => spark.sql("SHOW FUNCTIONS"))]);
  const names = listed.value.rows.flat();
  const isKnown = (name) => FUNCTIONS.has(name) || FUNCTIONS.has(`${name} within group`) || LACKING_FUNCTIONS.has(name);
  expect(names.filter((name) => !isKnown(name))).toEqual(TABLE_FUNCTIONS);
  expect([...LACKING_FUNCTIONS.keys()].filter((name) => !names.includes(name))).toEqual([]);
});
