import { invalidArgument, unsupported } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import type { Attribute } from "../../core/plan/attribute.js";
import {
  ArrayType,
  BINARY,
  INTEGER,
  LONG,
  STRING,
  StructField,
  StructType,
  TIMESTAMP,
} from "../../core/plan/data-type.js";
import { host } from "../../host/index.js";
import { notify } from "../../runtime/display/notice.js";
import type { Options } from "../options.js";

export const KAFKA = "kafka";
export const SERVERS = "kafka.bootstrap.servers";

const USED = `subscribe subscribePattern assign startingOffsets endingOffsets startingTimestamp endingTimestamp topic
  maxOffsetsPerTrigger failOnDataLoss includeHeaders checkpointLocation`.split(/\s+/);
/** These only tune Spark's own consumers. */
const NEEDLESS = /^(kafka\.|kafkaConsumer\.|fetchOffset\.|minPartitions$|maxRecordsPerPartition$|groupIdPrefix$)/i;
const REFUSED = /^((starting|ending)OffsetsByTimestamp.*|minOffsetsPerTrigger|kafka\.ssl\.keystore\..*)$/i;

const structOf = (fields: Record<string, StructField["dataType"]>): StructType =>
  new StructType(Object.entries(fields).map(([name, type]) => new StructField(name, type)));

/** The columns of a topic, as Spark has them. */
export function kafkaSchema(options: Options): StructType {
  const headers = options.flag("includeHeaders") && {
    headers: new ArrayType(structOf({ key: STRING, value: BINARY })),
  };
  return structOf({
    key: BINARY,
    value: BINARY,
    topic: STRING,
    partition: INTEGER,
    offset: LONG,
    timestamp: TIMESTAMP,
    timestampType: INTEGER,
    ...headers,
  });
}

/** Checks the options that need no broker. `reads` is false for a sink. */
export function checkKafkaOptions(options: Options, reads: boolean): void {
  if (!options.text(SERVERS)) throw invalidArgument(`Kafka needs its brokers. Add .option("${SERVERS}", "host:9092").`);
  if (reads && ["subscribe", "subscribePattern", "assign"].filter((name) => options.text(name)).length !== 1)
    throw invalidArgument(
      'Kafka needs one of subscribe, subscribePattern and assign, as in .option("subscribe", "orders").',
    );
}

/** How the embedded engine's client reaches the brokers. */
export interface Connection {
  readonly bootstrapBrokers: string[];
  readonly tls?: { ca?: string };
  readonly sasl?: { mechanism: "PLAIN" | "SCRAM-SHA-256" | "SCRAM-SHA-512"; username: string; password: string };
}

export function connectionOf(options: Options): Connection {
  for (const name of options.names) {
    if (REFUSED.test(name)) throw unsupported(`The Kafka option ${name}, away from a cluster,`);
    if (
      !NEEDLESS.test(name) &&
      !USED.some((it) => it.toLowerCase() === name.toLowerCase()) &&
      !/^(numRows|truncate)$/i.test(name)
    )
      notify({ level: "hint", message: `Kafka has no option \`${name}\`, so it is ignored.${didYouMean(name, USED)}` });
  }
  const bootstrapBrokers = String(options.text(SERVERS))
    .split(",")
    .map((it) => it.trim().replace(/^\w+:\/\//, ""));
  if (!bootstrapBrokers.every((it) => /^[^\s@/]+:\d+$/.test(it)))
    throw invalidArgument(`${SERVERS} is a list of host:port, such as "localhost:9092".`);
  const protocol = options.choice("kafka.security.protocol", ["plaintext", "ssl", "sasl_plaintext", "sasl_ssl"]);
  return {
    bootstrapBrokers,
    ...(protocol.endsWith("ssl") && { tls: trustOf(options) }),
    ...(protocol.startsWith("sasl") && { sasl: loginOf(options) }),
  };
}

function trustOf(options: Options): Connection["tls"] {
  const [file, certificates] = ["location", "certificates"].map((name) => options.text(`kafka.ssl.truststore.${name}`));
  if (file && options.text("kafka.ssl.truststore.type")?.toUpperCase() !== "PEM")
    throw unsupported("A Java trust store", 'Give a PEM file, with .option("kafka.ssl.truststore.type", "PEM").');
  return { ca: file ? host.files.readText(file) : certificates };
}

function loginOf(options: Options): Connection["sasl"] {
  const mechanism = options.choice("kafka.sasl.mechanism", ["plain", "scram-sha-256", "scram-sha-512"]);
  const [username, password] = ["username", "password"].map((name) =>
    new RegExp(`${name}\\s*=\\s*(["'])((?:\\\\.|(?!\\1).)*)\\1`)
      .exec(options.text("kafka.sasl.jaas.config") ?? "")?.[2]
      .replace(/\\(.)/g, "$1"),
  );
  if (username === undefined || password === undefined)
    throw invalidArgument('kafka.sasl.jaas.config needs username="…" and password="…".');
  return { mechanism: mechanism.toUpperCase() as "PLAIN", username, password };
}

const RECORD_TYPES: Record<string, readonly string[]> = {
  ...{ key: ["string", "binary"], value: ["string", "binary"], topic: ["string"], partition: ["int"] },
  headers: ["array<struct<key:string,value:binary>>"],
};

/** The columns that make a record, once it is certain that they can. */
export function recordColumns(output: readonly Attribute[], options: Options): Attribute[] {
  checkKafkaOptions(options, false);
  const columns = output.filter(({ name }) => Object.hasOwn(RECORD_TYPES, name.toLowerCase()));
  const has = (wanted: string): boolean => columns.some(({ name }) => name.toLowerCase() === wanted);
  if (!has("value"))
    throw invalidArgument(
      'Kafka takes its records from a column `value`. Make one, as with F.to_json(F.struct("*")).alias("value").',
    );
  if (!has("topic") && !options.text("topic"))
    throw invalidArgument('Say which topic, with .option("topic", "orders") or a column `topic`.');
  for (const { name, type } of columns) {
    const types = RECORD_TYPES[name.toLowerCase()];
    if (!types.includes(type.simpleString()))
      throw invalidArgument(
        `For Kafka, column \`${name}\` must be ${types.join(" or ")}, but it is ${type.sql}. Cast it.`,
      );
  }
  return columns;
}
