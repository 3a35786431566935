import { randomUUID } from "node:crypto";
import { Admin } from "@platformatic/kafka";
import { SparkSession } from "kindlab";
import { afterEach, beforeEach, vi } from "vitest";
import { hdfsLocation } from "#dist/kernel-lib/io/hdfs/location.js";
import { NOTICE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { captureOutput } from "./capture-output.ts";

export const { TEST_SPARK: REMOTE, TEST_HDFS: HDFS, TEST_KAFKA: KAFKA } = process.env;
export const ENGINES = { embedded: "", cluster: REMOTE };

/** Gives each test a fresh session on the engine at this address, as `SparkSession.builder.getOrCreate()`. */
export function onEngine(address) {
  beforeEach(() => void vi.stubEnv("SPARK_REMOTE", address));
  afterEach(async () => {
    await SparkSession.getActiveSession()?.stop();
    vi.unstubAllEnvs();
  });
  return () => SparkSession.builder.getOrCreate();
}

/** A new folder on HDFS, in which only its owner may write unless `permission` says otherwise. */
export async function hdfsFolder(permission = "777") {
  const { endpoint, path, user } = hdfsLocation(`${HDFS}/${randomUUID()}`);
  await fetch(`${endpoint}/webhdfs/v1${path}?op=MKDIRS&permission=${permission}&user.name=${user}`, { method: "PUT" });
  return HDFS + path;
}

export async function newTopic(servers = KAFKA, partitions = 3) {
  const admin = new Admin({ clientId: "test", bootstrapBrokers: [servers] });
  const topic = `test-${randomUUID()}`;
  await admin.createTopics({ topics: [topic], partitions, replicas: 1 }).finally(() => admin.close());
  return topic;
}

export async function hintsOf(work) {
  return (await captureOutput(work)).flatMap((bundle) => bundle[NOTICE_MIME]?.message ?? []);
}

export const rowsOf = async (df) => (await (await df).collect()).map((row) => [...row]);
