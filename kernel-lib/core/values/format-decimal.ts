/** Java gives a decimal below a millionth an exponent, as in 1E-8. */
export function javaDecimalText(plain: string): string {
  const [, sign, fraction] = /^(-?)0\.(0{6}\d+)$/.exec(plain) ?? [];
  if (!fraction) return plain;
  const digits = fraction.replace(/^0+(?=\d)/, "");
  return `${sign}${digits.replace(/^\d(?=\d)/, "$&.")}E${digits.length - 1 - fraction.length}`;
}
