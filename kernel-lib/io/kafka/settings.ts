import { invalidArgument } from "../../core/errors/kindlab-error.js";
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
import type { Options } from "../options.js";

export const KAFKA = "kafka";
export const SERVERS = "kafka.bootstrap.servers";

const structOf = (fields: Record<string, StructField["dataType"]>): StructType =>
  new StructType(Object.entries(fields).map(([name, type]) => new StructField(name, type)));

/** The columns of a topic, as Spark has them. */
export function kafkaSchema(options: Options): StructType {
  const columns: Record<string, StructField["dataType"]> = {
    key: BINARY,
    value: BINARY,
    topic: STRING,
    partition: INTEGER,
    offset: LONG,
    timestamp: TIMESTAMP,
    timestampType: INTEGER,
  };
  if (options.flag("includeHeaders")) columns.headers = new ArrayType(structOf({ key: STRING, value: BINARY }));
  return structOf(columns);
}

/** Checks the options that need no broker. `reads` is false for a sink. */
export function checkKafkaOptions(options: Options, reads: boolean): void {
  if (!options.text(SERVERS)) throw invalidArgument(`Kafka needs its brokers. Add .option("${SERVERS}", "host:9092").`);
  const subscriptions = ["subscribe", "subscribePattern", "assign"].filter((name) => options.text(name));
  if (reads && subscriptions.length !== 1) {
    throw invalidArgument(
      'Kafka needs one of subscribe, subscribePattern and assign, as in .option("subscribe", "orders").',
    );
  }
}

const RECORD_TYPES: Record<string, readonly string[]> = {
  key: ["string", "binary"],
  value: ["string", "binary"],
  topic: ["string"],
  partition: ["int"],
  headers: ["array<struct<key:string,value:binary>>"],
};

/** The columns that make a record, once it is certain that they can. */
export function recordColumns(output: readonly Attribute[], options: Options): Attribute[] {
  checkKafkaOptions(options, false);
  const columns = output.filter(({ name }) => Object.hasOwn(RECORD_TYPES, name.toLowerCase()));
  const has = (wanted: string): boolean => columns.some(({ name }) => name.toLowerCase() === wanted);
  if (!has("value")) {
    throw invalidArgument(
      'Kafka takes its records from a column `value`. Make one, as with F.to_json(F.struct("*")).alias("value").',
    );
  }
  if (!has("topic") && !options.text("topic")) {
    throw invalidArgument('Say which topic, with .option("topic", "orders") or a column `topic`.');
  }
  for (const { name, type } of columns) {
    const types = RECORD_TYPES[name.toLowerCase()];
    if (!types.includes(type.simpleString())) {
      throw invalidArgument(
        `For Kafka, column \`${name}\` must be ${types.join(" or ")}, but it is ${type.sql}. Cast it.`,
      );
    }
  }
  return columns;
}
