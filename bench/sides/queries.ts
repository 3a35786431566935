// Usage: node queries.js kindlab|duckdb rfm FILE.csv, or tpch FOLDER QUERIES.json, or spill FILE.csv
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { report } from "./side.js";

const [engine, work, path, queriesFile] = process.argv.slice(2);
const queries: string[] = queriesFile ? JSON.parse(readFileSync(queriesFile, "utf8")) : [];
const tables = (): [string, string][] => readdirSync(path).map((file) => [parse(file).name, join(path, file)]);

/** The two dialects differ only in how they count the days between dates. */
const rfmQuery = (recency: string): string => `SELECT count(*), sum(Recency), sum(Frequency), sum(Monetary) FROM (
  SELECT CustomerID, ${recency} AS Recency, count(DISTINCT InvoiceNo) AS Frequency, sum(Quantity * UnitPrice) AS Monetary
  FROM lines WHERE CustomerID IS NOT NULL GROUP BY CustomerID)`;

/** For each query, its number of rows plus the sum of its numbers. */
async function checksums(rowsOf: (query: string) => Promise<unknown[][]>): Promise<number[]> {
  const sums: number[] = [];
  for (const query of queries) {
    const rows = await rowsOf(query);
    const numbers = rows.flat().filter((value) => typeof value === "number" || typeof value === "bigint");
    sums.push(numbers.reduce<number>((sum, value) => sum + Number(value), rows.length));
  }
  return sums;
}

async function onKindlab(): Promise<void> {
  const { F, SparkSession } = await import("../../kernel-lib/index.js");
  const settings: Record<string, string> = work === "spill" ? { "spark.driver.memory": "1g" } : {};
  const spark = SparkSession.builder.config(settings).getOrCreate();

  async function spill(): Promise<unknown[]> {
    const orders = await spark.read.csv(path, { header: true, inferSchema: true });
    const totals = orders.groupBy("customer").agg(F.sum("amount").alias("total"));
    const shares = orders.join(totals, "customer").agg(F.count("*"), F.sum(F.expr("amount / total")));
    return [...(await shares.first())];
  }
  async function rfm(): Promise<unknown[]> {
    const invoices = await spark.read.csv(path, { header: true, inferSchema: true });
    const lines = invoices.dropDuplicates().withColumn("Day", F.to_date("InvoiceDate", "M/d/yyyy H:mm"));
    lines.createOrReplaceTempView("lines");
    const totals = spark.sql(rfmQuery("datediff(max(Day), DATE '2010-01-01')"));
    return [...(await totals.first())];
  }
  async function rowsOf(query: string): Promise<unknown[][]> {
    const rows = await spark.sql(query).collect();
    return rows.map((row) => [...row]);
  }

  if (work === "spill") return report(spill, { warmsUp: false });
  if (work === "rfm") return report(rfm);
  for (const [name, file] of tables()) (await spark.read.parquet(file)).createTempView(name);
  return report(() => checksums(rowsOf));
}

async function onDuckDb(): Promise<void> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  const rowsOf = async (sql: string): Promise<unknown[][]> => (await connection.runAndReadAll(sql)).getRowsJS();
  const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

  async function rfm(): Promise<unknown[]> {
    const invoices = `read_csv(${quoted(path)}, types = {InvoiceNo: 'VARCHAR', InvoiceDate: 'VARCHAR'})`;
    const day = "CAST(strptime(InvoiceDate, '%m/%d/%Y %H:%M') AS DATE)";
    const lines = `SELECT *, ${day} AS Day FROM (SELECT DISTINCT * FROM ${invoices})`;
    const [totals] = await rowsOf(`WITH lines AS (${lines}) ${rfmQuery("max(Day) - DATE '2010-01-01'")}`);
    return totals;
  }

  if (work === "rfm") return report(rfm);
  for (const [name, file] of tables()) await rowsOf(`CREATE VIEW ${name} AS FROM read_parquet(${quoted(file)})`);
  return report(() => checksums(rowsOf));
}

if (engine === "kindlab") await onKindlab();
else await onDuckDb();
