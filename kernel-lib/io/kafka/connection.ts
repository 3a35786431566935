import { invalidArgument, unsupported } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import { host } from "../../host/index.js";
import { notify } from "../../runtime/display/notice.js";
import type { Options } from "../options.js";

import { SERVERS } from "./settings.js";

/** What every Kafka client here is given. It retries briefly, so that a broker that is down is named within seconds. */
export const CLIENT = {
  clientId: "kindlab",
  retries: 2,
  retryDelay: 300,
  connectTimeout: 2000,
  requestTimeout: 15_000,
} as const;

const USED = `subscribe subscribePattern assign startingOffsets endingOffsets startingTimestamp endingTimestamp topic
  maxOffsetsPerTrigger failOnDataLoss includeHeaders checkpointLocation`.split(/\s+/);
/** These only tune Spark's own consumers. */
const NEEDLESS = /^(kafka\.|kafkaConsumer\.|fetchOffset\.|minPartitions$|maxRecordsPerPartition$|groupIdPrefix$)/i;
const OF_CONSOLE_SINK = /^(numRows|truncate)$/i;
const REFUSED = /^((starting|ending)OffsetsByTimestamp.*|minOffsetsPerTrigger|kafka\.ssl\.keystore\..*)$/i;

/** How the embedded engine's client reaches the brokers. */
export interface Connection {
  readonly bootstrapBrokers: string[];
  tls?: { ca?: string };
  sasl?: { mechanism: "PLAIN" | "SCRAM-SHA-256" | "SCRAM-SHA-512"; username: string; password: string };
}

export function connectionOf(options: Options): Connection {
  checkOptionNames(options);
  const bootstrapBrokers = String(options.text(SERVERS))
    .split(",")
    .map((it) => it.trim().replace(/^\w+:\/\//, ""));
  if (!bootstrapBrokers.every((it) => /^[^\s@/]+:\d+$/.test(it))) {
    throw invalidArgument(`${SERVERS} is a list of host:port, such as "localhost:9092".`);
  }
  const protocol = options.choice("kafka.security.protocol", ["plaintext", "ssl", "sasl_plaintext", "sasl_ssl"]);
  const connection: Connection = { bootstrapBrokers };
  if (protocol.endsWith("ssl")) connection.tls = trustOf(options);
  if (protocol.startsWith("sasl")) connection.sasl = loginOf(options);
  return connection;
}

function checkOptionNames(options: Options): void {
  for (const name of options.names) {
    if (REFUSED.test(name)) throw unsupported(`The Kafka option ${name}, away from a cluster,`);
    const isUsed = USED.some((used) => used.toLowerCase() === name.toLowerCase());
    if (isUsed || NEEDLESS.test(name) || OF_CONSOLE_SINK.test(name)) continue;
    notify({ level: "hint", message: `Kafka has no option \`${name}\`, so it is ignored.${didYouMean(name, USED)}` });
  }
}

function trustOf(options: Options): Connection["tls"] {
  const file = options.text("kafka.ssl.truststore.location");
  const certificates = options.text("kafka.ssl.truststore.certificates");
  if (file && options.text("kafka.ssl.truststore.type")?.toUpperCase() !== "PEM") {
    throw unsupported("A Java trust store", 'Give a PEM file, with .option("kafka.ssl.truststore.type", "PEM").');
  }
  return { ca: file ? host.files.readText(file) : certificates };
}

function loginOf(options: Options): Connection["sasl"] {
  const mechanism = options.choice("kafka.sasl.mechanism", ["plain", "scram-sha-256", "scram-sha-512"]);
  const config = options.text("kafka.sasl.jaas.config") ?? "";
  const username = jaasValue(config, "username");
  const password = jaasValue(config, "password");
  if (username === undefined || password === undefined) {
    throw invalidArgument('kafka.sasl.jaas.config needs username="…" and password="…".');
  }
  return { mechanism: mechanism.toUpperCase() as "PLAIN", username, password };
}

/** The value of `name="…"` or `name='…'`, without its backslash escapes. */
function jaasValue(config: string, name: string): string | undefined {
  const assignment = new RegExp(`${name}\\s*=\\s*(["'])((?:\\\\.|(?!\\1).)*)\\1`);
  return assignment.exec(config)?.[2].replace(/\\(.)/g, "$1");
}
