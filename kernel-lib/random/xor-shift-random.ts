/** Spark's generator, bit for bit. Its 64-bit state is kept as two words, since bigints are far slower. */
export class XorShiftRandom {
  #high: number;
  #low: number;

  constructor(seed: bigint) {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(BigInt.asIntN(64, seed));
    this.#low = murmur3(bytes, 0x3c074a61);
    this.#high = murmur3(bytes, this.#low);
  }

  /** The next number in [0, 1). */
  nextDouble(): number {
    return ((this.#next() & 0x3ffffff) * 2 ** 27 + (this.#next() & 0x7ffffff)) / 2 ** 53;
  }

  /** XORs the state with itself shifted left 21, right 35 and left 4, and returns the low word. */
  #next(): number {
    let high = this.#high ^ ((this.#high << 21) | (this.#low >>> 11));
    let low = this.#low ^ (this.#low << 21);
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    low ^= low << 4;
    this.#high = high;
    this.#low = low;
    return low;
  }
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** MurmurHash3 of whole 4-byte words. */
function murmur3(bytes: Buffer, seed: number): number {
  let hash = seed;
  for (let at = 0; at < bytes.length; at += 4) {
    const word = Math.imul(rotate(Math.imul(bytes.readInt32LE(at), 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotate(hash ^ word, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
