// Usage: node queries.js kindlab|duckdb rfm FILE.csv, or tpch FOLDER QUERIES.json, or spill FILE.csv
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { report } from "./side.js";

const [engine, work, path, queriesFile] = process.argv.slice(2);
const queries: string[] = queriesFile ? JSON.parse(readFileSync(queriesFile, "utf8")) : [];
const tables = (): [string, string][] => readdirSync(path).map((file) => [parse(file).name, join(path, file)]);

const RFM = `SELECT count(*), sum(Recency), sum(Frequency), sum(Monetary) FROM (
  SELECT CustomerID, max(Day) - DATE '2010-01-01' AS Recency, count(DISTINCT InvoiceNo) AS Frequency, sum(Quantity * UnitPrice) AS Monetary
  FROM lines WHERE CustomerID IS NOT NULL GROUP BY CustomerID)`;

async function onKindlab(): Promise<void> {
  const { F, SparkSession } = await import("../../kernel-lib/index.js");
  const spark = SparkSession.builder.config(work === "spill" ? { "spark.driver.memory": "1g" } : {}).getOrCreate();
  const read = (): ReturnType<typeof spark.read.csv> => spark.read.csv(path, { header: true, inferSchema: true });
  if (work === "spill") {
    return report(
      async () => {
        const rows = await read();
        const totals = rows.groupBy("customer").agg(F.sum("amount").alias("total"));
        return [
          ...(await rows
            .join(totals, "customer")
            .agg(F.count("*"), F.sum(F.expr("amount / total")))
            .first()),
        ];
      },
      { isWarmed: false },
    );
  }
  if (work === "rfm") {
    return report(async () => {
      (await read())
        .dropDuplicates()
        .withColumn("Day", F.to_date("InvoiceDate", "M/d/yyyy H:mm"))
        .createOrReplaceTempView("lines");
      return [
        ...(await spark
          .sql(RFM.replace("max(Day) - DATE '2010-01-01'", "datediff(max(Day), DATE '2010-01-01')"))
          .first()),
      ];
    });
  }
  for (const [name, file] of tables()) (await spark.read.parquet(file)).createTempView(name);
  await report(async () => {
    const counts: number[] = [];
    for (const query of queries) counts.push(digest((await spark.sql(query).collect()).map((row) => [...row])));
    return counts;
  });
}

async function onDuckDb(): Promise<void> {
  const connection = await (await (await import("@duckdb/node-api")).DuckDBInstance.create()).connect();
  const rows = async (sql: string): Promise<unknown[][]> => (await connection.runAndReadAll(sql)).getRowsJS();
  const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  if (work === "rfm") {
    const lines = `SELECT *, CAST(strptime(InvoiceDate, '%m/%d/%Y %H:%M') AS DATE) AS Day FROM (SELECT DISTINCT * FROM read_csv(${quoted(path)}, types = {InvoiceNo: 'VARCHAR', InvoiceDate: 'VARCHAR'}))`;
    return report(async () => (await rows(`WITH lines AS (${lines}) ${RFM}`))[0]);
  }
  for (const [name, file] of tables()) await rows(`CREATE VIEW ${name} AS FROM read_parquet(${quoted(file)})`);
  await report(async () => {
    const counts: number[] = [];
    for (const query of queries) counts.push(digest(await rows(query)));
    return counts;
  });
}

/** The sum of a result's numbers, and its number of rows. */
function digest(rows: readonly unknown[][]): number {
  return rows
    .flat()
    .reduce<number>(
      (sum, value) => sum + (typeof value === "number" || typeof value === "bigint" ? Number(value) : 0),
      rows.length,
    );
}

await (engine === "kindlab" ? onKindlab() : onDuckDb());
