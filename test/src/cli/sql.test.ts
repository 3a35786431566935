import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { kindlab } from "../../support/command-line.js";
import { folderWith } from "../../support/notebooks.js";

const SALES = "item,units\ntea,2\nbun,5\ntea,1\n";
const sql = (...args) =>
  kindlab(["sql", ...args], {
    cwd: folderWith({ "a=b.CSV": SALES, "prices.json.gz": gzipSync('{"item":"tea","price":1.5}\n') }),
  });

test("joins files, and prints Spark's table", async () => {
  const query = "SELECT item, sum(units * price) AS total FROM `my sales` JOIN p USING (item) GROUP BY 1";
  expect(await sql(query, "--table", "my sales=a=b.CSV", "-t", "p=prices.json.gz")).toEqual({
    code: 0,
    stdout: "+----+-----+\n|item|total|\n+----+-----+\n|tea |4.5  |\n+----+-----+\n",
    stderr: "",
  });
});

test("a table says when it is cut", async () => {
  expect((await sql("SELECT * FROM range(5)", "-n", "2")).stdout).toMatch(
    /\|1 {2}\|\n.*\nonly showing top 2 rows.*--rows/,
  );
});

test("csv quotes whatever could be misread", async () => {
  const query = `SELECT 'a,b' AS \`x,y\`, 'say "hi"' q, 'two\\nlines' l, '' e, NULL n, ' pad' p, 'back\\\\' b, array(1, 2) a`;
  expect((await sql(query, "--format", "csv")).stdout).toBe(
    '"x,y",q,l,e,n,p,b,a\n"a,b","say ""hi""","two\nlines","",," pad",back\\,"[1, 2]"\n',
  );
});

test("json keeps nulls, every digit and nesting", async () => {
  const query = "SELECT 9007199254740993 AS big, NULL n, DATE '2024-01-02' d, double('nan') x, struct(1.50 AS a) s";
  expect((await sql(query, "-f", "json")).stdout).toBe(
    '[\n{"big":9007199254740993,"n":null,"d":"2024-01-02","x":"NaN","s":{"a":1.50}}\n]\n',
  );
});

test("an empty result is still well formed", async () => {
  const outcomes = await Promise.all(["json", "csv"].map((format) => sql("SELECT * FROM range(0)", "-f", format)));
  expect(outcomes.map(({ stdout }) => stdout)).toEqual(["[]\n", "id\n"]);
});

test("json is one array over many batches", async () => {
  const rows = JSON.parse((await sql("SELECT * FROM range(30000)", "-f", "json")).stdout);
  expect([rows.length, rows.at(-1)]).toEqual([30_000, { id: 29_999 }]);
});

test("streams, and stops when its reader leaves", async () => {
  const run = sql("SELECT * FROM range(100000000000)", "-f", "csv");
  run.child.stdout.once("data", () => run.child.stdout.destroy());
  expect(await run).toMatchObject({ code: 0, stderr: "", stdout: expect.stringMatching(/^id\n0\n1\n/) });
});

test.each([
  [[], 2, "Give one query"],
  [["SELECT 1", "-f", "xml"], 2, "one of table, csv, json"],
  [["SELECT 1", "-f", "csv", "-n", "5"], 2, "use LIMIT"],
  [["SELECT 1", "-t", "a.csv"], 2, "NAME=FILE"],
  [["SELECT 1", "--option", "sep"], 2, "--option needs NAME=VALUE"],
  [["SELECT 1", "-t", "a=a.csv", "-t", "A=b.csv"], 2, "Two tables"],
  [["SELECT 1", "-t", "a=missing.csv"], 1, "missing.csv"],
  [["SELECT * FROM sales"], 1, "--table NAME=FILE"],
  [["SELECT 1 +"], 1, "column 11"],
  [["SELECT 1 / 0", "-f", "csv"], 1, "zero"],
  [["SELECT 1 a, 2 a", "-f", "json"], 1, "Two columns are named `a`"],
])("%j exits with %i, and prints no result", async (args, code, message) => {
  expect(await sql(...args)).toEqual({ code, stdout: "", stderr: expect.stringContaining(message) });
});
