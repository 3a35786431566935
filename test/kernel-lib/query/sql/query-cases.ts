import { readFileSync } from "node:fs";

const VIEWS = {
  emp: `VALUES (1, 'Ann', 10, 120.5D, NULL, DATE '2019-03-01'), (2, 'Bo', 10, 80D, 1, DATE '2020-07-15'),
    (3, 'Cy', 20, 80D, 1, DATE '2020-01-31'), (4, 'Di', 20, NULL, 3, NULL), (5, NULL, NULL, 45.25D, 3, DATE '2023-12-31'),
    (6, 'Flo', 20, 99D, 2, DATE '2021-02-28') AS t(id, name, dept, pay, boss, hired)`,
  depts: "VALUES (10, 'Sales', 100), (20, 'Labs', 90), (30, 'Empty', NULL) AS t(dept, title, budget)",
  bag1: "VALUES (1), (1), (1), (2), (2), (3), (NULL), (NULL) AS t(n)",
  bag2: "VALUES (1), (2), (2), (2), (4), (NULL) AS t(n)",
  words: "VALUES (1, 2, 3, 4, 5, 6, 7, 8, 9) AS t(from, to, order, end, date, limit, case, left, interval)",
  nest: "SELECT 1 AS k, named_struct('a', 1, 'b', named_struct('c', 'x', 'd', 2)) AS s, array(5, 6) AS xs",
};

/** Defines the views that the text names. */
export function withViews(spark, text) {
  for (const [name, query] of Object.entries(VIEWS)) {
    if (text.toLowerCase().includes(name)) spark.sql(query).createOrReplaceTempView(name);
  }
  return spark;
}

/** A case for each line of the .sql file beside a test file. Blank lines and `--` headings are left out. */
export function queryCases(testFile) {
  const lines = readFileSync(new URL(testFile.replace(/\.test\.ts$/, ".sql")), "utf8").split(/\r?\n/);
  const queries = lines.filter((line) => line && !line.startsWith("--"));
  return Object.fromEntries(queries.map((query) => [query, ({ spark }) => withViews(spark, query).sql(query)]));
}
