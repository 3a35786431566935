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
  return contentOf(
    await session.engine.snapshot(
      localRows(kafkaSchema(options), () => reader.read(ranges)),
      "Kafka",
    ),
  );
}

/** What the topics hold now, for `spark.read`. */
export async function readTopic(session: FileSession, options: Options): Promise<Plan> {
  checkKafkaOptions(options, true);
  if (
    options.text("startingOffsets")?.toLowerCase() === "latest" ||
    options.text("endingOffsets")?.toLowerCase() === "earliest"
  )
    throw invalidArgument(
      "A read from the latest offsets, or up to the earliest, has no rows. For those to come, use spark.readStream.",
    );
  const reader = new TopicReader(options);
  try {
    const start = await reader.bound("starting", "earliest");
    const end = await reader.bound("ending", "latest");
    return await readRanges(
      session,
      reader,
      [...end].map(([key, to]) => ({ key, from: start.get(key) ?? 0n, to })),
      options,
    );
  } finally {
    await reader.close();
  }
}
