import type { FileSession } from "../../io/build-plan.js";
import { EARLIEST, LATEST, limited, type Positions, parseRange, type Range, rangeText } from "../../io/kafka/ranges.js";
import { readRanges } from "../../io/kafka/read-topic.js";
import { TopicReader } from "../../io/kafka/topic-reader.js";
import type { Options } from "../../io/options.js";
import type { Feed, Look, SetAsideFile } from "./feed.js";

/** Follows Kafka topics. Each batch's offsets name every partition, so the last batch alone says where to go on. */
export class TopicFeed implements Feed {
  readonly setAsideFiles: SetAsideFile[] = [];
  readonly #reader: TopicReader;
  #positions: Positions = new Map();
  #limit: Positions | undefined;
  /** The first batch runs even with no records, since it records what "latest" meant when the stream began. */
  #isFirst = true;

  constructor(
    private readonly session: FileSession,
    private readonly options: Options,
  ) {
    this.#reader = new TopicReader(options);
  }

  async open(committed: readonly (readonly string[])[]): Promise<void> {
    const lastOffsets = committed.findLast((offsets) => offsets.length > 0);
    this.#isFirst = !lastOffsets;
    if (!lastOffsets) {
      this.#positions = await this.#reader.bound("starting", "latest");
      return;
    }
    // Asking is what fails if the topic is not there.
    await this.#reader.positions(LATEST);
    this.#positions = endsOf(lastOffsets.map(parseRange));
  }

  async limitToNow(): Promise<void> {
    this.#limit = await this.#reader.positions(LATEST);
  }

  async look(repeated: readonly string[] | undefined, isUnlimited: boolean): Promise<Look> {
    const ranges = repeated?.map(parseRange) ?? (await this.#nextRanges(isUnlimited));
    const hasRecords = ranges.some(({ from, to }) => to > from);
    const isDue = repeated ? ranges.length > 0 : this.#isFirst || hasRecords;
    const arrival = {
      offsets: ranges.map(rangeText),
      read: () => readRanges(this.session, this.#reader, ranges, this.options),
      markDone: (): void => {
        this.#positions = endsOf(ranges);
        this.#isFirst = false;
      },
    };
    return { arrivals: isDue ? [arrival] : [], isSettling: false };
  }

  close(): Promise<void> {
    return this.#reader.close();
  }

  async #nextRanges(isUnlimited: boolean): Promise<readonly Range[]> {
    const unread = await this.#unread();
    const maxOffsets = isUnlimited ? undefined : this.options.count("maxOffsetsPerTrigger", 1);
    return limited(unread, maxOffsets);
  }

  async #unread(): Promise<Range[]> {
    const ends = this.#limit ?? (await this.#reader.positions(LATEST));
    const ranges: Range[] = [];
    for (const [key, to] of ends) {
      let from = this.#positions.get(key);
      if (from !== undefined && from > to) {
        this.#reader.reportLoss(`The stream is at offset ${from} of ${key}, which ends at ${to}.`);
      }
      // A partition that is new, or made anew, is read from its start.
      if (from === undefined || from > to) from = (await this.#reader.positions(EARLIEST)).get(key) ?? to;
      ranges.push({ key, from, to });
    }
    return ranges;
  }
}

const endsOf = (ranges: readonly Range[]): Positions => new Map(ranges.map(({ key, to }) => [key, to]));
