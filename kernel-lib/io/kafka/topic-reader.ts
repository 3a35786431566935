import { Admin, Consumer } from "@platformatic/kafka";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import type { ColumnBatch } from "../../core/plan/column-batch.js";
import { notify } from "../../runtime/display/notice.js";
import { batchOfRows } from "../build-plan.js";
import type { Options } from "../options.js";
import { CLIENT, connectionOf } from "./connection.js";
import { KAFKA_UNREACHABLE, kafkaError, missingTopic } from "./failures.js";
import { EARLIEST, LATEST, type Positions, partitionEntries, partsOf, type Range } from "./ranges.js";
import { kafkaSchema, SERVERS } from "./settings.js";

const FETCH_BYTES = 4 * 2 ** 20;
const FETCH_WAIT_MS = 500;
const ISOLATION_LEVELS = { read_uncommitted: 0, read_committed: 1 };
/** Bits of a record batch's attributes. */
const LOG_APPEND_TIME = 0b1000;
const CONTROL = 0b10_0000;

/** Reads given offsets of the topics that the options name. It joins no consumer group, and commits nothing to Kafka. */
export class TopicReader {
  readonly #consumer: Consumer;
  readonly #admin: Admin;
  readonly #servers: string;
  readonly #isolationLevel: number;

  constructor(private readonly options: Options) {
    const connection = { ...CLIENT, ...connectionOf(options) };
    const isolation = options.choice("kafka.isolation.level", ["read_uncommitted", "read_committed"]);
    this.#isolationLevel = ISOLATION_LEVELS[isolation];
    this.#consumer = new Consumer({ ...connection, groupId: "kindlab" });
    this.#admin = new Admin(connection);
    this.#servers = String(options.text(SERVERS));
  }

  /** Each partition's first offset, the one after its last, or the first at a time in milliseconds (-1 if it has none). */
  async positions(when: bigint): Promise<Positions> {
    const assigned = this.options.text("assign");
    const keys = assigned === undefined ? undefined : partitionEntries("assign", assigned).map(([key]) => key);
    const topics = await this.#explained(() => this.#topics(keys));
    const offsets = await this.#explained(async () => {
      if (topics.length === 0) return [];
      await this.#consumer.metadata({ topics, forceUpdate: true });
      return this.#consumer.listOffsets({ topics, timestamp: when, isolationLevel: this.#isolationLevel });
    });
    const all: Positions = new Map(
      [...offsets].sort().flatMap(([topic, list]) => list.map((offset, i) => [`${topic}:${i}`, offset] as const)),
    );
    const absent = keys?.find((key) => !all.has(key));
    if (absent) {
      throw missingTopic(this.#servers, `${partsOf(absent).topic} with a partition ${partsOf(absent).partition}`);
    }
    return keys ? new Map(keys.map((key) => [key, all.get(key) as bigint])) : all;
  }

  /** The offsets that the options `startingOffsets` and `startingTimestamp`, or their ending twins, ask for. */
  async bound(side: "starting" | "ending", fallback: "earliest" | "latest"): Promise<Positions> {
    const earliest = await this.positions(EARLIEST);
    const latest = await this.positions(LATEST);
    const time = this.options.count(`${side}Timestamp`, 0);
    const text = this.options.text(`${side}Offsets`)?.trim() ?? fallback;
    if (time === undefined && /^(earliest|latest)$/i.test(text)) {
      return text.toLowerCase() === "latest" ? latest : earliest;
    }
    const given =
      time === undefined
        ? new Map(partitionEntries(`${side}Offsets`, text).map(([key, offset]) => [key, BigInt(offset)]))
        : await this.positions(BigInt(time));
    return new Map(
      [...latest].map(([key, end]) => {
        const offset = given.get(key);
        if (offset === undefined) {
          throw invalidArgument(
            `${side}Offsets must name every partition, and lacks ${key}. Give -2 for its start, or -1 for its end.`,
          );
        }
        if (offset === LATEST) return [key, end];
        if (offset === EARLIEST) return [key, earliest.get(key) ?? 0n];
        return [key, offset];
      }),
    );
  }

  /** The ranges' records, with Spark's columns. */
  async *read(ranges: readonly Range[]): AsyncGenerator<ColumnBatch> {
    const wanted = ranges.filter(({ from, to }) => to > from);
    if (wanted.length === 0) return;
    const earliest = await this.positions(EARLIEST);
    const latest = await this.positions(LATEST);
    const { length: width } = kafkaSchema(this.options);
    for (const { key, from, to } of wanted) {
      const start = earliest.get(key) ?? to;
      const end = latest.get(key) ?? to;
      if (start > from || end < to) {
        this.reportLoss(`Offsets ${from} to ${to} of ${key} are wanted, but it has only ${start} to ${end}.`);
      }
      if (start >= to || end <= from) continue;
      // Two ranges that meet overlap between the middle two of their four ends.
      const [, first, stop] = [from, to, start, end].sort((a, b) => Number(a - b));
      for (let at = first; at < stop; ) {
        const { rows, next } = await this.#explained(() => this.#fetch({ key, from: at, to: stop }));
        if (rows.length > 0) yield batchOfRows(rows, width);
        at = next;
      }
    }
  }

  reportLoss(what: string): void {
    const message = `${what} Kafka at ${this.#servers} has deleted records, or the topic was made anew.`;
    if (this.options.flag("failOnDataLoss", true)) {
      throw new KindlabError(
        "KAFKA_DATA_LOSS",
        `${message}\nTo go on without them, add .option("failOnDataLoss", false).`,
      );
    }
    notify({ level: "warning", message });
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#consumer.close(), this.#admin.close()]);
  }

  async #topics(keys: readonly string[] | undefined): Promise<string[]> {
    const existing = await this.#admin.listTopics();
    const pattern = this.options.text("subscribePattern");
    if (pattern !== undefined) return existing.filter((topic) => wholeMatcher(pattern).test(topic));
    const subscribed = String(this.options.text("subscribe")).split(",");
    const named = keys ? keys.map((key) => partsOf(key).topic) : subscribed.map((topic) => topic.trim());
    const absent = named.find((topic) => topic && !existing.includes(topic));
    if (absent) throw missingTopic(this.#servers, `\`${absent}\``, didYouMean(absent, existing));
    return [...new Set(named.filter(Boolean))];
  }

  async #fetch({ key, from, to }: Range): Promise<{ rows: unknown[][]; next: bigint }> {
    const { topic, partition } = partsOf(key);
    const known = (await this.#consumer.metadata({ topics: [topic] })).topics.get(topic);
    const request = {
      partition,
      fetchOffset: from,
      currentLeaderEpoch: -1,
      lastFetchedEpoch: -1,
      partitionMaxBytes: FETCH_BYTES,
    };
    const { responses } = await this.#consumer.fetch({
      node: known?.partitions[partition].leader ?? -1,
      topics: [{ topicId: known?.id ?? topic, partitions: [request] }],
      minBytes: 1,
      maxBytes: FETCH_BYTES,
      maxWaitTime: FETCH_WAIT_MS,
      isolationLevel: this.#isolationLevel,
    });
    const rows: unknown[][] = [];
    let next = from;
    for (const batch of responses[0]?.partitions[0]?.records ?? []) {
      // Compaction and transactions leave gaps, so the batch says where the next one starts, and not its records.
      next = batch.firstOffset + BigInt(batch.lastOffsetDelta) + 1n;
      const isBrokersTime = (batch.attributes & LOG_APPEND_TIME) !== 0;
      if (batch.attributes & CONTROL) continue;
      for (const record of batch.records) {
        const offset = batch.firstOffset + BigInt(record.offsetDelta);
        if (offset < from || offset >= to) continue;
        const milliseconds = isBrokersTime ? batch.maxTimestamp : batch.firstTimestamp + record.timestampDelta;
        const time = new Date(Number(milliseconds));
        const headers = record.headers.length ? record.headers.map(([name, value]) => [String(name), value]) : null;
        rows.push([record.key, record.value, topic, partition, offset, time, Number(isBrokersTime), headers]);
      }
    }
    if (next > from) return { rows, next };
    throw new KindlabError(
      KAFKA_UNREACHABLE,
      `Kafka at ${this.#servers} sent nothing for offset ${from} of ${key}. Try again.`,
    );
  }

  async #explained<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw kafkaError(error, this.#servers, `\`${this.options.text("subscribe", "subscribePattern", "assign")}\``);
    }
  }
}

function wholeMatcher(pattern: string): RegExp {
  try {
    return new RegExp(`^(?:${pattern})$`);
  } catch {
    throw invalidArgument(`subscribePattern is a regular expression, such as "orders-.*", not '${pattern}'.`);
  }
}
