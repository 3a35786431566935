import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import type { Row } from "../../core/values/row.js";
import type { Frame } from "../../frame/frame.js";
import { rowBatchesOf } from "../../frame/verbs/actions.js";
import { host } from "../../host/index.js";
import { isWebAddress } from "../../io/files/download.js";
import { type InputFile, noted } from "../../io/files/input-file.js";
import { linesOf, readText } from "../../io/formats/text-files/read-text.js";
import { listFiles } from "../../io/tables/list-files.js";
import { once } from "../../runtime/once.js";
import { copyItems } from "./copy-items.js";
import { checkPartitions, inBatches, type Partition, sliced, sliceStart } from "./partitions.js";

/** The most items that PySpark sends to the JVM in one batch. */
const PYSPARK_BATCH = 1024;

export function itemPartitions<T>(items: Iterable<T>, count: number): Partition<T>[] {
  if (typeof items?.[Symbol.iterator] !== "function") {
    const advice = items instanceof Promise ? " Put `await` before it." : "";
    throw invalidArgument(`parallelize needs an array, not ${describeValue(items)}.${advice}`);
  }
  const copy = copyItems([...items]);
  if (copy[0] instanceof Promise) throw invalidArgument("parallelize was given promises. Write await Promise.all(…).");
  return sliced(async () => copy, checkPartitions(count), batchedSliceStart);
}

/** As `sliceStart`. PySpark sends a list in batches, and it is those that Spark slices. */
function batchedSliceStart(length: number, index: number, count: number): number {
  const batchSize = Math.max(1, Math.min(Math.floor(length / count), PYSPARK_BATCH));
  const batchCount = Math.ceil(length / batchSize);
  return Math.min(batchSize * sliceStart(batchCount, index, count), length);
}

export function rangePartitions(start: number, end: number, step: number, count: number): Partition<number>[] {
  if (![start, end, step].every(Number.isSafeInteger) || step === 0) {
    throw invalidArgument(
      `range needs whole numbers and a step that is not 0, but was given ${start}, ${end}, ${step}.`,
    );
  }
  const length = Math.max(0, Math.ceil((end - start) / step));
  function* slice(index: number): Generator<number> {
    const stop = sliceStart(length, index + 1, count);
    for (let i = sliceStart(length, index, count); i < stop; i++) yield start + i * step;
  }
  return Array.from({ length: checkPartitions(count) }, (_, index) => () => inBatches(slice(index)));
}

export function linePartition(path: string): Partition<string> {
  const files = once(async () => noted(await filesAt(path)));
  return async function* () {
    for (const file of await files()) yield* linesOf(readText(file));
  };
}

/** Each file's URL and its text. */
export function wholeFilePartition(path: string): Partition<[string, string]> {
  return async function* () {
    for (const file of await filesAt(path)) {
      let text = "";
      for await (const piece of readText(file)) text += piece;
      yield [[file.url, text]];
    }
  };
}

/** A comma separates paths, unless it is inside a glob's braces or the whole text names a file. */
function filesAt(path: string): Promise<InputFile[]> {
  const isOnePath = isWebAddress(path) || exists(path);
  return listFiles(isOnePath ? path : path.split(/,(?![^{]*\})/));
}

function exists(path: string): boolean {
  try {
    return host.files.status(path) !== undefined;
  } catch {
    // A list of paths may be too long to be one. Any other fault is reported when the files are listed.
    return false;
  }
}

export function rowPartition(frame: Frame): Partition<Row> {
  return async function* () {
    frame.sparkSession.cluster?.clientSteps.note("An RDD");
    yield* rowBatchesOf(frame);
  };
}
