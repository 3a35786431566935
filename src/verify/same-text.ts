/** The engine's sums of doubles move in their last digits with the number of threads. */
const TOLERANCE = 1e-9;

export const NUMBER = /(-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?)/i;

/** Whether two texts differ at most in the last digits of their fractions. */
export function isSameText(a = "", b = ""): boolean {
  const left = a.split(NUMBER);
  const right = b.split(NUMBER);
  const isNumberAt = (i: number): boolean => i % 2 === 1;
  return (
    left.length === right.length &&
    left.every((part, i) => part === right[i] || (isNumberAt(i) && isCloseFraction(part, right[i])))
  );
}

function isCloseFraction(a: string, b: string): boolean {
  const x = Number(a.replaceAll(",", ""));
  const y = Number(b.replaceAll(",", ""));
  return /[.e]/i.test(a + b) && Math.abs(x - y) <= TOLERANCE * Math.max(Math.abs(x), Math.abs(y));
}
