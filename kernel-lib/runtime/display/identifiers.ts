const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const IDENTIFIER_WORDS =
  words(`id ids uid key code no nr number year yr zip zipcode postcode postal phone tel sku ean upc
  isbn pin ref reference serial invoice order account customer user store product index seed port date month week period
  timestamp epoch founded`);
const QUANTITY_WORDS =
  words(`count sum total n rows amount quantity qty units sales revenue profit price cost value size
  population income salary orders customers users employees bytes nulls missing distinct frequency`);

const AGGREGATE = /^(count|sum|avg|mean|stddev)\w*\(/i;
/** A year has four digits, and so do many codes. */
const GROUPED_FROM = 10_000;

/** The words of `CustomerID`, `postal_code` or `Order No`, in lower case. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}

/** What a column's name says of its numbers, if anything. */
export function roleOf(name: string): "identifier" | "quantity" | undefined {
  const parts = wordsOf(name);
  const last = parts.at(-1) ?? "";
  if (
    AGGREGATE.test(name) ||
    parts.includes("per") ||
    parts.includes("by") ||
    /^(n|num|number|count|total)$/.test(parts.at(-2) ?? "")
  ) {
    return "quantity";
  }
  if (IDENTIFIER_WORDS.has(last) || parts[0] === "id") return "identifier";
  return parts.some((word) => QUANTITY_WORDS.has(word)) ? "quantity" : undefined;
}

/** Whether a column of whole numbers separates its thousands. An id or a year must not, so doubt means no. */
export function groupsWholeNumbers(name: string, values: readonly number[]): boolean {
  const role = roleOf(name);
  if (role) return role === "quantity";
  if (values.every((value) => Math.abs(value) < GROUPED_FROM)) return false;
  const lengths = new Set(values.map((value) => value.toFixed(0).length));
  const looksLikeCodes = values.length > 1 && lengths.size === 1;
  return !looksLikeCodes;
}
