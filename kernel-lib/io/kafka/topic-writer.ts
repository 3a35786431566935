import { compatibilityPartitioner, Producer } from "@platformatic/kafka";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { narrow } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { rowsOf } from "../../core/values/column-values.js";
import type { Row } from "../../core/values/row.js";
import type { FileSession } from "../build-plan.js";
import type { Options } from "../options.js";
import { CLIENT, connectionOf } from "./connection.js";
import { kafkaError } from "./failures.js";
import { recordColumns, SERVERS } from "./settings.js";

/** A broker takes about a megabyte at a time unless told otherwise. */
const SEND_BYTES = 512 * 1024;
const RECORD_OVERHEAD = 32;
const ALL_REPLICAS = -1;

type KafkaRecord = Parameters<Producer["send"]>[0]["messages"][number];

const bytesOf = (value: string | Uint8Array | null | undefined): Buffer | undefined =>
  value === null || value === undefined ? undefined : Buffer.from(value);

/** Sends rows to Kafka. A write is done only when every in-sync replica has them. */
export class TopicWriter {
  readonly #producer: Producer;

  constructor(private readonly options: Options) {
    const compression = options.choice("kafka.compression.type", ["none", "gzip", "snappy", "lz4"]);
    // As with Spark's producer, the broker decides whether a new topic is made, and a key picks Java's partition.
    // Idempotence keeps a retry from repeating the partitions that had succeeded.
    const settings = {
      acks: ALL_REPLICAS,
      idempotent: true,
      autocreateTopics: true,
      compression,
      partitioner: compatibilityPartitioner,
    };
    this.#producer = new Producer<Buffer, Buffer, Buffer, Buffer>({
      ...CLIENT,
      ...connectionOf(options),
      ...settings,
      retries: 5,
    });
  }

  /** Fails now if the brokers or the topic are not there. */
  async check(): Promise<void> {
    const topic = this.options.text("topic");
    await this.#producer
      .metadata({ topics: topic ? [topic] : [], autocreateTopics: true })
      .catch((error) => this.#fail(error, topic));
  }

  async write(session: FileSession, plan: Plan): Promise<void> {
    const columns = recordColumns(plan.output, this.options);
    const names = columns.map(({ name }) => name.toLowerCase());
    let messages: KafkaRecord[] = [];
    let size = 0;
    const send = async (): Promise<void> => {
      if (messages.length === 0) return;
      await this.#producer.send({ messages }).catch((error) => this.#fail(error, messages[0].topic));
      messages = [];
      size = 0;
    };
    for await (const batch of session.engine.run(narrow(plan, columns))) {
      for (const row of rowsOf(batch, names)) {
        const record = this.#recordOf(row);
        const bytes = RECORD_OVERHEAD + (record.key?.length ?? 0) + (record.value?.length ?? 0);
        if (size + bytes > SEND_BYTES) await send();
        messages.push(record);
        size += bytes;
      }
    }
    await send();
  }

  close(): Promise<void> {
    return this.#producer.close().catch(() => undefined);
  }

  #recordOf({ key, value, topic: own, partition, headers }: Row): KafkaRecord {
    const topic = this.options.text("topic") ?? own;
    if (!topic) {
      throw invalidArgument('A row has no topic. Fill the column `topic`, or add .option("topic", "orders").');
    }
    const pairs = (headers ?? []).map((it: Row) => [bytesOf(it.get(0)), bytesOf(it.get(1))]);
    return {
      topic,
      key: bytesOf(key),
      value: bytesOf(value),
      partition: partition ?? undefined,
      headers: new Map(pairs),
    };
  }

  #fail(error: unknown, topic: string | undefined): never {
    throw kafkaError(error, String(this.options.text(SERVERS)), `\`${topic}\``);
  }
}

export async function writeTopic(session: FileSession, plan: Plan, options: Options): Promise<void> {
  const writer = new TopicWriter(options);
  try {
    await writer.check();
    await writer.write(session, plan);
  } finally {
    await writer.close();
  }
}
