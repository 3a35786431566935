import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { cacheFolder } from "../kernel-lib/runtime/cache-folder.js";
import { jarsOf } from "../src/cluster/maven.js";
import { PYSPARK } from "../src/cluster/spark.js";
import { peerPython } from "./peer-python.js";

export const TPCH_TABLES = ["customer", "lineitem", "nation", "orders", "part", "partsupp", "region", "supplier"];

/** The 22 queries as Spark's own tests have them. */
export async function tpchQueries(): Promise<string[]> {
  const version = PYSPARK.split("==")[1];
  const folder = await jarsOf(`spark-tests-${version}`, [`org.apache.spark:spark-sql_2.13:${version}:tests`], {
    alone: true,
  });
  const files = unzipSync(readFileSync(join(folder, readdirSync(folder)[0])), {
    filter: ({ name }) => name.startsWith("tpch/"),
  });
  return Array.from({ length: 22 }, (_, i) => strFromU8(files[`tpch/q${i + 1}.sql`]));
}

/** A folder with `TABLE.parquet` for each table. It is made once. */
export async function tpchData(scale: number): Promise<string> {
  const folder = join(cacheFolder("tpch"), `scale-${scale}`);
  if (existsSync(folder)) return folder;
  const maker = join(dirname(await peerPython()), "tpchgen-cli");
  execFileSync(maker, ["parquet", "--scale-factor", String(scale), "--output-dir", `${folder}.partial`], {
    stdio: "pipe",
  });
  renameSync(`${folder}.partial`, folder);
  return folder;
}
