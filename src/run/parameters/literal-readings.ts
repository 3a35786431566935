const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d))?$/;

/**
 * The literals that a value from the command line could mean, in order of preference. Each is written anew from a
 * parsed value, so none of the text can become code.
 */
export function literalReadings(text: string, { isUntyped }: { isUntyped: boolean }): string[] {
  const asText = JSON.stringify(text);
  // With no type to go by, 007 is likelier a code than a number.
  if (isUntyped) return [asJson(text) ?? asText];
  return [asJson(text), asBoolean(text), asNumber(text), asText, asBigint(text), asDate(text)].filter(
    (it) => it !== undefined,
  );
}

function asJson(text: string): string | undefined {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === "number") return asNumber(text.trim());
    return typeof value === "string" ? undefined : toLiteral(value);
  } catch {
    return undefined;
  }
}

function toLiteral(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(", ")}]`;
  if (typeof value === "number") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  // Only in brackets is __proto__ an ordinary key.
  const key = (name: string): string => (name === "__proto__" ? '["__proto__"]' : JSON.stringify(name));
  const members = Object.entries(value).map(([name, item]) => `${key(name)}: ${toLiteral(item)}`);
  return `{ ${members.join(", ")} }`;
}

function asBoolean(text: string): string | undefined {
  return /^(true|false)$/i.test(text) ? text.toLowerCase() : undefined;
}

function asNumber(text: string): string | undefined {
  const value = Number(text);
  const losesDigits = isInteger(text) && !Number.isSafeInteger(value);
  return DECIMAL.test(text) && Number.isFinite(value) && !losesDigits ? String(value) : undefined;
}

function asBigint(text: string): string | undefined {
  return isInteger(text) ? `${BigInt(text)}n` : undefined;
}

function asDate(text: string): string | undefined {
  if (!ISO_DATE.test(text) || Number.isNaN(Date.parse(text))) return undefined;
  // JavaScript would take 30 February as a day in March.
  const day = text.slice(0, 10);
  return new Date(day).toISOString().startsWith(day) ? `new Date(${JSON.stringify(text)})` : undefined;
}

function isInteger(text: string): boolean {
  return /^[-+]?\d+$/.test(text);
}
