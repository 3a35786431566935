import { F, KindlabError, SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { STOP_AT_NULL } from "#dist/kernel-lib/engines/duckdb/operand-order.js";

const spark = SparkSession.builder.getOrCreate();
const SAMPLES = ["1", "'UTC'", "array(1, 2)", "DATE '2020-01-31'", "INTERVAL 1 DAY", "'DAY'", "'Fri'"];

/** For the functions that take no two or three of the samples. */
const OWN_ARGUMENTS = { width_bucket: ["1", "0", "10", "5"] };

const tuplesOf = (length) =>
  length === 0 ? [[]] : tuplesOf(length - 1).flatMap((tuple) => SAMPLES.map((sample) => [...tuple, sample]));

/** The call's value in the one row, or `undefined` if it does not take these arguments. */
async function resultOf(name, args) {
  try {
    const call = F.call_function(name, ...args.map((arg) => F.expr(arg)));
    return (await spark.range(1).select(call).first())[0];
  } catch (error) {
    if (!(error instanceof KindlabError)) throw error;
  }
}

// A function that is wrongly listed would be given null for an operand that its result needs.
test.for(STOP_AT_NULL)("%s gives null for any null operand", async (name) => {
  const results = [];
  for (const length of [2, 3]) {
    for (const args of OWN_ARGUMENTS[name] ? [OWN_ARGUMENTS[name]] : tuplesOf(length)) {
      if ((await resultOf(name, args)) === undefined) continue;
      for (const [i, arg] of args.entries())
        results.push(await resultOf(name, args.with(i, `IF(id > 0, ${arg}, NULL)`)));
      break;
    }
  }
  expect(new Set(results.filter((it) => it !== undefined))).toEqual(new Set([null]));
});
