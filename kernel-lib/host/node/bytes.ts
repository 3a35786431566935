import { isUtf8 } from "node:buffer";
import { createHash, randomBytes, randomUUID } from "node:crypto";
import { pipeline } from "node:stream";
import zlib from "node:zlib";
import type { Bytes, Hash, HashAlgorithm } from "../bytes.js";

const COMPRESSORS = { gzip: zlib.createGzip, deflate: zlib.createDeflate, "deflate-raw": zlib.createDeflateRaw };
const DECOMPRESSORS = { gzip: zlib.createGunzip, deflate: zlib.createInflate, "deflate-raw": zlib.createInflateRaw };

export const nodeBytes: Bytes = {
  fromText: (text, encoding) => Buffer.from(text, encoding),
  toText: (bytes, encoding) => asBuffer(bytes).toString(encoding),
  isUtf8,
  crc32: zlib.crc32,
  hash,
  random: randomBytes,
  randomUuid: randomUUID,
  // A pipeline's failure reaches whoever reads its last stream, so its callback has nothing to do.
  compress: (chunks, compression) => pipeline(chunks, COMPRESSORS[compression](), () => undefined),
  decompress: (chunks, compression) => pipeline(chunks, DECOMPRESSORS[compression](), () => undefined),
};

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function hash(algorithm: HashAlgorithm): Hash {
  const state = createHash(algorithm);
  return {
    update(data) {
      state.update(data);
      return this;
    },
    hex: () => state.digest("hex"),
  };
}
