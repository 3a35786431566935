// MurmurHash3 in its 32-bit form.

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** As in Spark's `hash`, each byte after the last whole word is mixed in as a word of its own. */
export function murmur3(bytes: Buffer, seed: number): number {
  let hash = seed;
  for (let at = 0; at < bytes.length; ) {
    const isWhole = at + 4 <= bytes.length;
    const read = isWhole ? bytes.readInt32LE(at) : bytes.readInt8(at);
    const word = Math.imul(rotate(Math.imul(read, 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotate(hash ^ word, 13), 5) + 0xe6546b64) | 0;
    at += isWhole ? 4 : 1;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
