import { isUtf8 } from "node:buffer";
import { createHash, randomBytes, randomUUID } from "node:crypto";
import zlib from "node:zlib";
import type { Bytes, Hash, HashAlgorithm } from "../bytes.js";
import { compress, decompress } from "./compression.js";

export const nodeBytes: Bytes = {
  fromText: (text, encoding) => Buffer.from(text, encoding),
  toText: (bytes, encoding) => asBuffer(bytes).toString(encoding),
  isUtf8,
  crc32: zlib.crc32,
  hash,
  random: randomBytes,
  randomUuid: randomUUID,
  compress,
  decompress,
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
