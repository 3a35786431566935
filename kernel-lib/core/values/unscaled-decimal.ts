const MAX_EXPONENT = 400;

/** A number's digits at `scale` places, rounded half up as it prints, or `undefined` if it is not a finite number. */
export function unscaledDecimal(value: number | bigint | string, scale: number): bigint | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(String(value));
  if (!match) return undefined;
  const [, sign, whole, fraction, exponent = "0"] = match;
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const shift = scale + Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction);
  const unit = 10n ** BigInt(Math.abs(shift));
  const size = shift >= 0 ? digits * unit : (digits + unit / 2n) / unit;
  return sign === "-" ? -size : size;
}
