import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { need } from "../support/components.ts";
import { folderWith } from "../support/notebooks.ts";
import { OWN_MOUNTS } from "../support/programs.ts";

const MOUNT = 'mount -t tmpfs -o ro none read-only && mount -t tmpfs -o size=256k none full && exec "$@"';
const ROWS = 'spark.range(200000).selectExpr("id", "md5(string(id)) AS text")';
const stream = (path, checkpoint) =>
  `spark.readStream.text("in").writeStream.format("text").trigger({ once: true })
    .start("${path}", { checkpointLocation: "${checkpoint}" }).awaitTermination()`;

const SCRATCH = (disk, reason) => new RegExp(`temporary folder [^:]*/${disk}: the disk is ${reason}\\.\\nSet TMPDIR`);
const OUTPUT = (disk, reason) =>
  new RegExp(`Cannot write [^:]*/${disk}/out: the disk is ${reason}\\.\\n.*another disk`);

test.for([
  ["a read", 'spark.read.csv("in/a.txt")', "read-only", SCRATCH("read-only", "read-only")],
  ["a write", `${ROWS}.write.csv("out")`, "read-only", SCRATCH("read-only", "read-only")],
  ["a read of UTF-16", 'spark.read.csv("wide.csv")', "full", SCRATCH("full", "full")],
  [
    "a sort that spills",
    'spark.range(2e7).selectExpr("md5(string(id)) AS text").orderBy("text").write.text("out")',
    "full",
    SCRATCH("full", "full"),
  ],
  ...["csv", "json", "parquet", "xlsx"].flatMap((format) => [
    [`${format} to a full disk`, `${ROWS}.write.${format}("full/out")`, "", OUTPUT("full", "full")],
    [`${format} to a read-only disk`, `${ROWS}.write.${format}("read-only/out")`, "", OUTPUT("read-only", "read-only")],
  ]),
  ["a checkpoint", stream("out", "read-only/out"), "", OUTPUT("read-only", "read-only")],
  ["a stream's files", stream("read-only/out", "checkpoint"), "", OUTPUT("read-only", "read-only")],
])("%s names the disk at fault", async ([, action, scratch, message], context) => {
  const cwd = folderWith({
    "in/a.txt": "a",
    "wide.csv": Buffer.from(`\ufeff${"1,abcdef\n".repeat(1e6)}`, "utf16le"),
    "read-only/.keep": "",
    "full/.keep": "",
  });
  const script = `import { KindlabError, SparkSession } from ${JSON.stringify(import.meta.resolve("kindlab"))};
    const spark = SparkSession.builder.master("local[1]").config("spark.driver.memory", "200m").getOrCreate();
    try { await ${action}; } catch (error) { console.log(error instanceof KindlabError, error.message); }`;
  const { stdout } = await promisify(execFile)(
    need(context, OWN_MOUNTS),
    ["-rm", "sh", "-c", MOUNT, "sh", process.execPath, "--input-type=module", "-e", script],
    { cwd, env: { ...process.env, TMPDIR: join(cwd, scratch) } },
  );
  expect(stdout).toMatch(/^true /m);
  expect(stdout).toMatch(message);
});
