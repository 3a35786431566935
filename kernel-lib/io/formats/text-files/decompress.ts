import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { type Duplex, pipeline } from "node:stream";
import { createGunzip, createInflate, type Gunzip } from "node:zlib";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { fileError } from "../../files/file-error.js";
import type { InputFile } from "../../files/input-file.js";
import type { Codec } from "./signatures.js";

const INPUT_BYTES = 1 << 16;
const OUTPUT_BYTES = 1 << 20;

const DECODERS: Record<Codec, (path: string) => AsyncIterable<Uint8Array>> = {
  gzip: (path) => inflate(path, createGunzip({ chunkSize: OUTPUT_BYTES })),
  deflate: (path) => inflate(path, createInflate({ chunkSize: OUTPUT_BYTES })),
  bzip2: bunzip,
  zstd: unzstd,
};

/** The bytes in a compressed file, of all its members in turn. Damage is an error, and never an early end. */
export async function* decompress(file: InputFile, codec: Codec): AsyncGenerator<Uint8Array> {
  try {
    yield* DECODERS[codec](file.path);
  } catch (error) {
    const { code = "", syscall } = error as NodeJS.ErrnoException;
    if (code.includes("MODULE_NOT_FOUND")) throw error;
    if (syscall) throw fileError(error, "read", file.name);
    throw new KindlabError(
      "FAILED_READ_FILE.NO_HINT",
      `Cannot read ${file.name}: its ${codec} data is damaged or cut short. Download or copy it again.`,
      { cause: error },
    );
  }
}

async function* inflate(path: string, decoder: Gunzip): AsyncGenerator<Buffer> {
  yield* pipeline(createReadStream(path), decoder, () => undefined);
  // zlib takes a zero byte after a member for padding, and passes over whatever follows.
  for await (const rest of createReadStream(path, { start: decoder.bytesWritten })) {
    if ((rest as Buffer).some((byte) => byte !== 0)) throw new Error("There is data after the last member.");
  }
}

async function* bunzip(path: string): AsyncGenerator<Buffer> {
  const decoder: Duplex = createRequire(import.meta.url)("unbzip2-stream")();
  const blocks: Buffer[] = [];
  let failure: unknown;
  // This stream is of Node's first kind, and emits from within `write` and `end`.
  decoder.on("data", (block: Buffer) => blocks.push(block));
  decoder.on("error", (error) => {
    failure ??= error;
  });
  for await (const chunk of createReadStream(path, { highWaterMark: INPUT_BYTES })) {
    decoder.write(chunk);
    if (failure) throw failure;
    yield* blocks.splice(0);
  }
  decoder.end();
  if (failure) throw failure;
  yield* blocks;
}

async function* unzstd(path: string): AsyncGenerator<Uint8Array> {
  const { ZSTDDecoder } = await import("zstddec/stream");
  const decoder = new ZSTDDecoder();
  await decoder.init();
  let idleSteps = 0;
  const chunks = chunksOf(path, () => {
    idleSteps = 0;
  });
  for (const output of decoder.decodeStreaming(chunks)) {
    // At damage the decoder stands still, and raises nothing. A sound step takes at least one byte of its chunk.
    if (output.length > 0) yield output;
    else if (++idleSteps > INPUT_BYTES) throw new Error("The decoder makes no progress.");
  }
}

function* chunksOf(path: string, onChunk: () => void): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    const buffer = Buffer.alloc(INPUT_BYTES);
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
      onChunk();
      yield buffer.subarray(0, size);
    }
  } finally {
    closeSync(descriptor);
  }
}
