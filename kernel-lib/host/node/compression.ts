import { pipeline } from "node:stream";
import zlib from "node:zlib";
import type { Compression } from "../bytes.js";

const COMPRESSORS = { gzip: zlib.createGzip, deflate: zlib.createDeflate, "deflate-raw": zlib.createDeflateRaw };
const DECOMPRESSORS = { gzip: zlib.createGunzip, deflate: zlib.createInflate, "deflate-raw": zlib.createInflateRaw };

/** A pipeline's failure reaches whoever reads its last stream, so its callback has nothing to do. */
const leaveToReader = (): void => undefined;

export function compress(
  chunks: AsyncIterable<string | Uint8Array>,
  compression: Compression,
): AsyncIterable<Uint8Array> {
  return pipeline(chunks, COMPRESSORS[compression](), leaveToReader);
}

export async function* decompress(
  chunks: AsyncIterable<Uint8Array>,
  compression: Compression,
  chunkBytes?: number,
): AsyncGenerator<Uint8Array> {
  const decoder = DECOMPRESSORS[compression]({ chunkSize: chunkBytes });
  const input = new MeasuredInput(chunks);
  try {
    yield* pipeline(input, decoder, leaveToReader);
    if (compression === "deflate-raw") return;
    // zlib takes a zero byte after a member for padding, and passes over whatever follows.
    const decodedLength = decoder.bytesWritten;
    if ((await input.lengthWithoutPadding()) > decodedLength) throw new Error("There is data after the last member.");
  } finally {
    await input.close();
  }
}

/** Chunks that stay open when their reader stops, so that what it left can be looked at. */
class MeasuredInput implements AsyncIterable<Uint8Array> {
  readonly #source: AsyncIterator<Uint8Array>;
  #length = 0;
  #lengthToLastData = 0;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#source = chunks[Symbol.asyncIterator]();
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return { next: () => this.#next() };
  }

  /** Reads to the end, and gives the whole length but for the zeros there. */
  async lengthWithoutPadding(): Promise<number> {
    let step = await this.#next();
    while (!step.done) step = await this.#next();
    return this.#lengthToLastData;
  }

  async close(): Promise<void> {
    await this.#source.return?.();
  }

  async #next(): Promise<IteratorResult<Uint8Array>> {
    const step = await this.#source.next();
    if (step.done) return step;
    const lastData = step.value.findLastIndex((byte) => byte !== 0);
    if (lastData >= 0) this.#lengthToLastData = this.#length + lastData + 1;
    this.#length += step.value.length;
    return step;
  }
}
