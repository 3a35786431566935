import { SparkSession } from "../../api/spark-session.js";
import { rowsOf } from "../../core/values/column-values.js";
import type { Row } from "../../core/values/row.js";
import { host } from "../../host/index.js";
import { fetched } from "../../io/files/input-file.js";
import { localPath } from "../../io/files/local-path.js";
import { writeParquet } from "../../io/formats/parquet/write-parquet.js";
import { listFiles } from "../../io/tables/list-files.js";
import { isClusterPath } from "../../io/tables/on-cluster.js";
import type { SavedTable } from "./saved-stage.js";

// The parts of a saved model, wherever it lies: on this machine, on HDFS, or where only the cluster reaches.

const session = (): SparkSession => SparkSession.builder.getOrCreate();

export const isOnCluster = (folder: string): boolean => isClusterPath(folder) && session().cluster !== undefined;

export function inside(folder: string, ...names: string[]): string {
  return isClusterPath(folder)
    ? [folder.replace(/\/+$/, ""), ...names].join("/")
    : host.paths.join(localPath(folder), ...names);
}

/** The text in a folder of one part, or `undefined` if it has none. */
export async function readLine(folder: string): Promise<string | undefined> {
  if (isOnCluster(folder)) return (await (await session().read.text(folder)).head(1))[0]?.value;
  const file = (await listFiles(folder)).find(({ size }) => size > 0);
  return file && host.files.readText((await fetched(file)).path);
}

export async function readTable(folder: string): Promise<Row[]> {
  const df = await session().read.parquet(folder);
  // A local model's rows have no need to visit the cluster.
  const { engine } = isOnCluster(folder) ? session() : session().local;
  const rows: Row[][] = [];
  for await (const batch of engine.run(df.plan)) rows.push(rowsOf(batch, df.columns));
  return rows.flat();
}

export async function writeLine(folder: string, line: string): Promise<void> {
  if (isOnCluster(folder)) {
    return session()
      .createDataFrame([[line]], "value STRING")
      .coalesce(1)
      .write.mode("overwrite")
      .text(folder);
  }
  host.files.write(newPart(folder), `${line}\n`);
}

export async function writeTable(folder: string, { schema, rows }: SavedTable): Promise<void> {
  const df = session().createDataFrame(rows, schema);
  if (isOnCluster(folder)) return df.coalesce(1).write.parquet(folder, "overwrite");
  await writeParquet(session().local, df.plan, `${newPart(folder)}.snappy.parquet`, "snappy");
}

/** Makes a folder as Spark's writers leave it, and gives the path of its one part. */
function newPart(folder: string): string {
  host.files.makeFolder(folder);
  host.files.write(host.paths.join(folder, "_SUCCESS"), "");
  return host.paths.join(folder, "part-00000");
}

/** What `work` gives, or `undefined` if it fails for want of a file. */
export function unlessAbsent<Result>(work: Promise<Result>): Promise<Result | undefined> {
  return work.catch((error) => (error?.condition === "PATH_NOT_FOUND" ? undefined : Promise.reject(error)));
}
