/** A kept value. `span` is how many values it stands for (Spark's `g`), and `slack` how far its rank may be off (`delta`). */
interface Entry {
  readonly value: number;
  readonly span: number;
  readonly slack: number;
}

const BUFFER_SIZE = 50_000;
const COMPRESS_FROM = 10_000;

/**
 * Quantiles from a Greenwald-Khanna sketch that is filled and compressed at the same moments as Spark's, so that they
 * are off by just as much as Spark's are on one partition.
 */
export function approximateQuantiles(values: readonly number[], shares: readonly number[], error: number): number[] {
  let entries: Entry[] = [];
  for (let start = 0; start < values.length; start += BUFFER_SIZE) {
    const buffer = Float64Array.from(values.slice(start, start + BUFFER_SIZE)).sort();
    entries = insert(entries, buffer, start, error);
    const isFull = buffer.length === BUFFER_SIZE;
    if (isFull && entries.length >= COMPRESS_FROM) entries = compress(entries, 2 * error * (start + BUFFER_SIZE));
  }
  entries = compress(entries, 2 * error * values.length);

  const tolerance = Math.floor(entries.reduce((most, it) => Math.max(most, it.span + it.slack), 0) / 2);
  return shares.map((share) => {
    if (share <= error) return entries[0].value;
    const rank = Math.ceil(share * values.length);
    let lowest = 0;
    const fits = ({ span, slack }: Entry): boolean => {
      lowest += span;
      return lowest + slack - tolerance <= rank && rank <= lowest + tolerance;
    };
    const found = share < 1 - error ? entries.find(fits) : undefined;
    return (found ?? entries[entries.length - 1]).value;
  });
}

function insert(entries: readonly Entry[], sorted: Float64Array, countBefore: number, error: number): Entry[] {
  const merged: Entry[] = [];
  let next = 0;
  for (const [i, value] of sorted.entries()) {
    while (next < entries.length && entries[next].value <= value) merged.push(entries[next++]);
    const isAtAnEnd = merged.length === 0 || (next === entries.length && i === sorted.length - 1);
    merged.push({ value, span: 1, slack: isAtAnEnd ? 0 : Math.floor(2 * error * (countBefore + i + 1)) });
  }
  return merged.concat(entries.slice(next));
}

function compress(entries: readonly Entry[], threshold: number): Entry[] {
  const kept = entries.slice(-1);
  for (let i = entries.length - 2; i >= 0; i--) {
    const above = kept[kept.length - 1];
    const span = entries[i].span + above.span;
    if (i > 0 && span + above.slack < threshold) kept[kept.length - 1] = { ...above, span };
    // Spark loses the least value when the next is NaN.
    else if (i > 0 || !Number.isNaN(above.value)) kept.push(entries[i]);
  }
  return kept.reverse();
}
