/** Where the rows of queries differ from Spark's on purpose: each `{ reason, statements }` lists them as `file#id`. */
export const QUERY_DIFFERENCES = [
  {
    reason: "With no ORDER BY, Spark leaves to chance which rows an OFFSET skips.",
    statements: ["subquery/subquery-offset.sql#5b3d751", "subquery/subquery-offset.sql#ad489eb"],
  },
  {
    reason:
      "In a select list, `x IN (SELECT …)` is null where SQL says that it is unknown. Spark's false breaks that rule.",
    statements: [
      "group-analytics.sql#0e73dce",
      "group-analytics.sql#6af119a",
      "group-analytics.sql#6c3cd53",
      "subquery/in-subquery/in-group-by.sql#a4567ca",
    ],
  },
  {
    reason:
      "After a rollup, ORDER BY sum(key) sorts by the sums shown. Spark sorts by a sum of the key's nulls in a subtotal.",
    statements: ["group-analytics.sql#ed68703", "group-analytics.sql#f90ccc3", "group-analytics.sql#daa937f"],
  },
  {
    reason: "Spark's optimiser fails with what it reports as a bug of its own.",
    statements: ["group-analytics.sql#5a1a9bc"],
  },
  {
    reason: "A query gives only the columns that it selects. Spark adds a column for a time window in QUALIFY.",
    statements: ["time-window.sql#a528e6d"],
  },
];
