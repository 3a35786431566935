// Small tables for cases. Doubles all have fractions, since PySpark refuses an int in a DOUBLE column.

import { TABLE } from "./grammar.ts";

export const sales = (spark) =>
  spark.createDataFrame(
    [
      [1, "tea", 2.5, 3, true],
      [2, "tea", 1.25, null, false],
      [1, "cake", 4.75, 1, false],
      [3, null, null, 7, null],
      [2, "Cake", -0.5, 3, true],
      [1, "tea", 2.5, 3, true],
      [null, "bun", 12345678.9, 2, false],
    ],
    "store INT, item STRING, price DOUBLE, units INT, holiday BOOLEAN",
  );

export const stores = (spark) =>
  spark.createDataFrame(
    [
      [1, "north", null],
      [2, "south", 1],
      [4, "east", 1],
      [null, "nowhere", 2],
    ],
    "store BIGINT, name STRING, parent INT",
  );

/** One column, `v`, of these values. */
export const values = (spark, type, ...items) =>
  spark.createDataFrame(
    items.map((item) => [item]),
    `v ${type}`,
  );

/** A case for each query, in which `t` is the generator's table. What does not start with SELECT is a select list. */
export const queries = (...texts) =>
  Object.fromEntries(
    texts.map((text) => [
      text,
      ({ spark }) =>
        spark.sql((text.startsWith("SELECT") ? text : `SELECT ${text} FROM t`).replace(/FROM t\b/g, `FROM ${TABLE}`)),
    ]),
  );

/** The cases with Spark 3's rules. */
export const withoutAnsi = (cases) =>
  Object.fromEntries(
    Object.entries(cases).map(([name, run]) => [
      `${name}, without ANSI`,
      (context) => {
        context.spark.conf.set("spark.sql.ansi.enabled", "false");
        return run(context);
      },
    ]),
  );
