import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { jarsOf } from "./maven.js";
import { findJava, freePort, LOOPBACK, QUICK_JAVA, ServerProcess } from "./server-process.js";

const VERSION = "4.4.0";

export interface Kafka {
  /** For `kafka.bootstrap.servers`. */
  readonly servers: string;
  readonly port: number;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** One broker, with its topics in `folder`. Started again on the same folder and port, it has them still. */
export async function startKafka(folder: string, wanted?: number): Promise<Kafka> {
  const jars = await jarsOf(`kafka-${VERSION}`, [
    `org.apache.kafka:kafka_2.13:${VERSION}`,
    "org.slf4j:slf4j-simple:1.7.36",
  ]);
  const port = await freePort(wanted);
  const servers = `${LOOPBACK}:${port}`;
  const controller = `${LOOPBACK}:${await freePort()}`;
  const settings = {
    "process.roles": "broker,controller",
    "node.id": 1,
    "log.dirs": "topics",
    "num.partitions": 2,
    listeners: `PLAINTEXT://${servers},CONTROLLER://${controller}`,
    "advertised.listeners": `PLAINTEXT://${servers}`,
    "controller.listener.names": "CONTROLLER",
    "controller.quorum.voters": `1@${controller}`,
    "offsets.topic.replication.factor": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "server.properties"),
    Object.entries(settings)
      .map((pair) => `${pair.join("=")}\n`)
      .join(""),
  );

  const log = join(folder, `kafka-${Date.now()}.log`);
  const run = (...args: string[]): ServerProcess =>
    new ServerProcess({
      name: "Kafka",
      command: [findJava(), ...QUICK_JAVA, "-cp", join(jars, "*"), ...args],
      folder,
      log,
    });
  if (!existsSync(join(folder, "topics"))) {
    await run(
      "kafka.tools.StorageTool",
      "format",
      "-c",
      "server.properties",
      `--cluster-id=${randomBytes(16).toString("base64url")}`,
    ).finished();
  }
  const broker = await run("kafka.Kafka", "server.properties").until(async () =>
    readFileSync(log, "utf8").includes("Kafka Server started"),
  );
  return { servers, port, stop: (signal) => broker.stop(signal) };
}
