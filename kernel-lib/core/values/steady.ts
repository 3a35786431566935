/** A double without the last digits, which move with the order of a sum and would decide how a tie is rounded. */
export const steady = (value: number): number => (Math.abs(value) < 1e11 ? Number(value.toPrecision(13)) : value);
