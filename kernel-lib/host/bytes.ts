export type Encoding = "utf8" | "utf16le" | "latin1" | "hex" | "base64";
export type HashAlgorithm = "md5" | "sha1" | "sha224" | "sha256" | "sha384" | "sha512";
/** `deflate` has zlib's header and checksum, and `deflate-raw`, as in a zip archive, has neither. */
export type Compression = "gzip" | "deflate" | "deflate-raw";

/** Work on bytes that the web's APIs lack, or do slowly or only asynchronously. */
export interface Bytes {
  fromText(text: string, encoding?: Encoding): Uint8Array;
  /** A byte-order mark is kept, and a byte that is not of the encoding becomes U+FFFD. */
  toText(bytes: Uint8Array, encoding?: Encoding): string;
  isUtf8(bytes: Uint8Array): boolean;
  /** `previous` is the checksum of the bytes before these. */
  crc32(bytes: Uint8Array, previous?: number): number;
  hash(algorithm: HashAlgorithm): Hash;
  random(length: number): Uint8Array;
  randomUuid(): string;
  compress(chunks: AsyncIterable<string | Uint8Array>, compression: Compression): AsyncIterable<Uint8Array>;
  /**
   * Damage is an error, and never an early end. So is anything but zeros after the last member of `gzip` or `deflate`.
   * `chunkBytes` is the largest chunk that the caller would like.
   */
  decompress(
    chunks: AsyncIterable<Uint8Array>,
    compression: Compression,
    chunkBytes?: number,
  ): AsyncIterable<Uint8Array>;
}

export interface Hash {
  /** Text is taken as UTF-8. */
  update(data: string | Uint8Array): Hash;
  hex(): string;
}
