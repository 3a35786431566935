/** A double as Java prints it: `1.0`, `0.001`, `1.0E7`. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return withPoint(String(value));
  const [digits, exponent] = value.toExponential().split("e");
  return `${withPoint(digits)}E${Number(exponent)}`;
}

/** As `formatDouble`, with the fewest digits that tell a float from its neighbours. */
export function formatFloat(value: number): string {
  const shortened = Array.from({ length: 9 }, (_, i) => Number(value.toPrecision(i + 1)));
  return formatDouble(shortened.find((it) => Object.is(Math.fround(it), value)) ?? value);
}
