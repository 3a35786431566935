/** A small, fast generator (sfc32). Each stream of a seed is independent, so work can be split over any threads. */
export class Random {
  #a: number;
  #b: number;
  #c: number;
  #count = 1;

  constructor(seed: number | bigint, stream = 0) {
    this.#a = Number(BigInt.asIntN(32, BigInt(seed)));
    this.#b = Number(BigInt.asIntN(32, BigInt(seed) >> 32n));
    this.#c = stream | 0;
    // Near seeds start near each other, so the first draws are thrown away.
    for (let i = 0; i < 16; i++) this.next();
  }

  /** A number in [0, 1). */
  next(): number {
    const result = (((this.#a + this.#b) | 0) + this.#count) | 0;
    this.#count = (this.#count + 1) | 0;
    this.#a = this.#b ^ (this.#b >>> 9);
    this.#b = (this.#c + (this.#c << 3)) | 0;
    this.#c = (((this.#c << 21) | (this.#c >>> 11)) + result) | 0;
    return (result >>> 0) / 2 ** 32;
  }

  /** For each place, how many of the rising `bounds` the next number is above. It is `next` in a loop, four times as fast. */
  fillWithRanks(ranks: Uint8Array, bounds: Float64Array): void {
    let a = this.#a | 0;
    let b = this.#b | 0;
    let c = this.#c | 0;
    let count = this.#count | 0;
    const [first, second, third, fourth] = bounds;
    for (let i = 0; i < ranks.length; i++) {
      const result = (((a + b) | 0) + count) | 0;
      count = (count + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + result) | 0;
      const draw = (result >>> 0) / 2 ** 32;
      // Most draws are below the fourth bound, and these are ranked with no branch.
      let rank = +(draw > first) + +(draw > second) + +(draw > third) + +(draw > fourth);
      if (rank === 4) {
        while (draw > bounds[rank]) rank++;
      }
      ranks[i] = rank;
    }
    this.#a = a;
    this.#b = b;
    this.#c = c;
    this.#count = count;
  }

  /** `count` different whole numbers below `size`, in random order. */
  choose(count: number, size: number): number[] {
    // A Fisher-Yates shuffle that stops early, and records only the places that it has changed.
    const moved = new Map<number, number>();
    return Array.from({ length: count }, (_, i) => {
      const pick = i + Math.floor(this.next() * (size - i));
      const chosen = moved.get(pick) ?? pick;
      moved.set(pick, moved.get(i) ?? i);
      return chosen;
    });
  }
}
