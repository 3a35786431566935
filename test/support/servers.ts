// The real Spark, HDFS and Kafka of the cluster tests. They are started once, by the code of `npm run cluster`.
import { randomUUID } from "node:crypto";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { peerPython } from "#dist/bench/peer-python.js";
import { startHdfs } from "#dist/src/cluster/hdfs.js";
import { startKafka } from "#dist/src/cluster/kafka.js";
import { startSpark } from "#dist/src/cluster/spark.js";
import { installed, JAVA, MAVEN, PYTHON } from "./programs.ts";

/** Root runs Spark as `nobody`, which proves that it never reads the client's files. */
const NOBODY = process.getuid?.() === 0 ? 65_534 : undefined;

/** One partition, so that seeded splits pick the rows that Spark's recorded answers have. */
const ONE_PARTITION = { "spark.sql.shuffle.partitions": 1, "spark.default.parallelism": 1 };

export async function setup() {
  const absent = [JAVA, MAVEN, PYTHON].find((program) => !installed(program));
  if (absent) throw new Error(`The cluster tests need ${absent.name}, such as the Debian package ${absent.debian}.`);
  const folder = mkdtempSync(join(tmpdir(), "kindlab-servers-"));
  chmodSync(folder, 0o755);
  const token = randomUUID();
  const settings = { ...ONE_PARTITION, "spark.connect.authenticate.token": token };
  const [spark, hdfs, kafka] = await Promise.all([
    startSpark(join(folder, "spark"), { master: "local[2]", python: await peerPython(), uid: NOBODY, settings }),
    startHdfs(join(folder, "hdfs")),
    startKafka(join(folder, "kafka")),
  ]);
  Object.assign(process.env, {
    TEST_SPARK: `${spark.url}/;token=${token}`,
    KINDLAB_WEBHDFS: String(hdfs.webPort),
    TEST_HDFS: hdfs.url,
    TEST_KAFKA: kafka.servers,
  });
  return async () => {
    await Promise.all([spark, hdfs, kafka].map((server) => server.stop("SIGKILL")));
    rmSync(folder, { recursive: true, force: true });
  };
}
