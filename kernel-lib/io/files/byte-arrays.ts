import type { Encoding } from "../../host/bytes.js";
import { host } from "../../host/index.js";

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** For reading and writing numbers. A position outside the bytes is a RangeError. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** At most `length` bytes from the start, as text. */
export function startAsText(bytes: Uint8Array, length: number, encoding: Encoding): string {
  return host.bytes.toText(bytes.subarray(0, length), encoding);
}
