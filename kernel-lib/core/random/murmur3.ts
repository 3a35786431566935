// MurmurHash3 in its 32-bit form.

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const signedByte = (byte: number): number => (byte << 24) >> 24;

/** Little-endian. A DataView for each short value would cost more than its hash. */
function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** As in Spark's `hash`, each byte after the last whole word is mixed in as a word of its own. */
export function murmur3(bytes: Uint8Array, seed: number): number {
  let hash = seed;
  for (let at = 0; at < bytes.length; ) {
    const isWhole = at + 4 <= bytes.length;
    const read = isWhole ? int32At(bytes, at) : signedByte(bytes[at]);
    const word = Math.imul(rotate(Math.imul(read, 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotate(hash ^ word, 13), 5) + 0xe6546b64) | 0;
    at += isWhole ? 4 : 1;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
