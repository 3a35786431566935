import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { Plan } from "../../core/plan/plan.js";
import { contentOf, type FileSession, localRows } from "../build-plan.js";
import type { Options } from "../options.js";
import type { Range } from "./ranges.js";
import { checkKafkaOptions, kafkaSchema } from "./settings.js";
import { TopicReader } from "./topic-reader.js";

/** Some ranges' records, fetched now. */
export async function readRanges(
  session: FileSession,
  reader: TopicReader,
  ranges: readonly Range[],
  options: Options,
): Promise<Plan> {
  const records = localRows(kafkaSchema(options), () => reader.read(ranges));
  return contentOf(await session.engine.snapshot(records, "Kafka"));
}

/** What the topics hold now, for `spark.read`. */
export async function readTopic(session: FileSession, options: Options): Promise<Plan> {
  checkKafkaOptions(options, true);
  const startsAtEnd = options.text("startingOffsets")?.toLowerCase() === "latest";
  const endsAtStart = options.text("endingOffsets")?.toLowerCase() === "earliest";
  if (startsAtEnd || endsAtStart) {
    throw invalidArgument(
      "A read from the latest offsets, or up to the earliest, has no rows. For those to come, use spark.readStream.",
    );
  }
  const reader = new TopicReader(options);
  try {
    const start = await reader.bound("starting", "earliest");
    const end = await reader.bound("ending", "latest");
    const ranges = [...end].map(([key, to]) => ({ key, from: start.get(key) ?? 0n, to }));
    return await readRanges(session, reader, ranges, options);
  } finally {
    await reader.close();
  }
}
