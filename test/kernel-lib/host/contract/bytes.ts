import { expect, test } from "vitest";
import type { Compression } from "#dist/kernel-lib/host/bytes.js";
import type { Host } from "#dist/kernel-lib/host/host.js";
import { chunksOf, gather } from "./chunks.ts";

export function bytesContract({ bytes }: Host): void {
  const pack = (text: string, compression: Compression): Promise<number[]> =>
    gather(bytes.compress(chunksOf(text), compression));

  async function unpack(compression: Compression, ...parts: number[][]): Promise<string> {
    const chunks = chunksOf(...parts.map((part) => Uint8Array.from(part)));
    return bytes.toText(Uint8Array.from(await gather(bytes.decompress(chunks, compression))));
  }

  test.each([
    ["utf8", "\ufeffé", [0xef, 0xbb, 0xbf, 0xc3, 0xa9]],
    ["utf16le", "é", [0xe9, 0]],
    ["latin1", "\x80é", [0x80, 0xe9]],
    ["hex", "00ff", [0, 0xff]],
    ["base64", "AP8=", [0, 0xff]],
  ] as const)("text in %s", (encoding, text, expected) => {
    expect([...bytes.fromText(text, encoding)]).toEqual(expected);
    const insideLargerArray = Uint8Array.of(1, ...expected, 1).subarray(1, -1);
    expect(bytes.toText(insideLargerArray, encoding)).toBe(text);
  });

  test("a byte that is not UTF-8 is noticed, and read as U+FFFD", () => {
    expect(bytes.isUtf8(Uint8Array.of(0xc3, 0xa9))).toBe(true);
    expect(bytes.isUtf8(Uint8Array.of(0xe9, 0x61))).toBe(false);
    expect(bytes.toText(Uint8Array.of(0xe9, 0x61))).toBe("\ufffda");
  });

  test("a checksum goes on from the one before", () => {
    expect(bytes.crc32(bytes.fromText("6789"), bytes.crc32(bytes.fromText("12345")))).toBe(0xcbf43926);
  });

  test.each([
    ["md5", "90015098"],
    ["sha1", "a9993e36"],
    ["sha224", "23097d22"],
    ["sha256", "ba7816bf"],
    ["sha384", "cb00753f"],
    ["sha512", "ddaf35a1"],
  ] as const)("the %s of text and bytes", (algorithm, start) => {
    expect(bytes.hash(algorithm).update("ab").update(Uint8Array.of(0x63)).hex()).toMatch(new RegExp(`^${start}`));
  });

  test("random values differ", () => {
    expect(bytes.random(16)).toHaveLength(16);
    expect([...bytes.random(16)]).not.toEqual([...bytes.random(16)]);
    expect(bytes.randomUuid()).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    expect(bytes.randomUuid()).not.toBe(bytes.randomUuid());
  });

  test.each(["gzip", "deflate", "deflate-raw"] as const)("%s comes back whole, or is an error", async (compression) => {
    const text = "é,1\n".repeat(1000);
    const packed = await pack(text, compression);
    expect(await unpack(compression, packed.slice(0, 5), packed.slice(5))).toBe(text);
    await expect(unpack(compression, packed.slice(0, -3))).rejects.toThrow();
  });

  test("gzip may have several members and then zeros, but nothing after those", async () => {
    const member = await pack("a", "gzip");
    expect(await unpack("gzip", member, [...member, 0, 0], [0])).toBe("aa");
    await expect(unpack("gzip", [...member, 0, ...member])).rejects.toThrow();
    await expect(unpack("gzip", [...member, 0], [0, 0], [7])).rejects.toThrow();
  });

  test.each(["compress", "decompress"] as const)("%s fails with the failure of its chunks", async (method) => {
    const failure = new Error("The disk is gone.");
    async function* failing(): AsyncGenerator<Uint8Array> {
      yield Uint8Array.of(0x1f);
      throw failure;
    }
    await expect(gather(bytes[method](failing(), "gzip"))).rejects.toBe(failure);
  });
}
