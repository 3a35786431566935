const WORDS = 624;

export const MAX_POISSON_MEAN = 40;

/** The first long of `java.util.Random`, with which Spark seeds a partition's sampler. */
function firstJavaLong(seed: bigint): bigint {
  const step = (state: bigint): bigint => BigInt.asUintN(48, state * 0x5deece66dn + 11n);
  const first = step(seed ^ 0x5deece66dn);
  return BigInt.asIntN(64, (BigInt.asIntN(32, first >> 16n) << 32n) + BigInt.asIntN(32, step(first) >> 16n));
}

/** The WELL19937c generator, seeded as Apache Commons Math seeds it. It gives 26 bits a call. */
function well19937c(seed: bigint): () => number {
  const state = new Int32Array(WORDS);
  state.set([Number(BigInt.asIntN(32, seed >> 32n)), Number(BigInt.asIntN(32, seed))]);
  for (let i = 2; i < WORDS; i++) state[i] = Math.imul(1812433253, state[i - 2] ^ (state[i - 2] >> 30)) + i;
  let index = 0;
  return () => {
    const at = (offset: number): number => (index + offset) % WORDS;
    const last = at(WORDS - 1);
    const beforeLast = at(WORDS - 2);
    const own = state[index];
    const first = state[at(70)];
    const second = state[at(179)];
    const third = state[at(449)];
    const joined = (state[last] & 0x80000000) ^ (state[beforeLast] & 0x7fffffff);
    const left = own ^ (own << 25) ^ first ^ (first >>> 27);
    const right = (second >>> 9) ^ third ^ (third >>> 1);
    const both = left ^ right;
    let output = joined ^ left ^ (left << 9) ^ right ^ (right << 21) ^ both ^ (both >>> 21);
    state[index] = both;
    state[last] = output;
    state[beforeLast] &= 0x80000000;
    index = last;
    output ^= (output << 7) & 0xe46e1700;
    output ^= (output << 15) & 0x9b868000;
    return output >>> 6;
  };
}

/** How often each row in turn is taken by Spark's sampling with replacement, for a mean below `MAX_POISSON_MEAN`. */
export function poissonDraws(seed: bigint, mean: number): () => number {
  const next = well19937c(firstJavaLong(seed));
  const uniform = (): number => (next() * 2 ** 26 + next()) / 2 ** 52;
  // Knuth's method: count the uniform draws whose product stays above this.
  const floor = Math.exp(-mean);
  return () => {
    let count = 0;
    for (let product = uniform(); mean > 0 && product >= floor; product *= uniform()) count++;
    return count;
  };
}
