import type { CsvRecord } from "./records.js";

const SEPARATORS = [",", ";", "\t", "|"];

/** What Excel writes, and reads, on the line above a table. */
export const SEPARATOR_LINE = /^sep=(.)$/;

function usualWidth(records: readonly CsvRecord[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { fields } of records) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  const [[width, count] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return { width, share: count / records.length };
}

/**
 * The separator that splits the first records most evenly. A comma wins a tie, unless below the header it only stands inside numbers.
 * `columns` is how many the schema has, if there is one.
 */
export async function findSeparator(
  splitBy: (separator: string) => Promise<CsvRecord[]>,
  columns: number | undefined,
  mayHaveTitle: boolean,
): Promise<string> {
  const byComma = await splitBy(",");
  const declared = SEPARATOR_LINE.exec(byComma[0]?.text ?? "");
  if (declared) return declared[1];
  if (columns === 1 || usualWidth(byComma).width === columns) return ",";

  const lines = byComma.map(({ text }) => text).join("\n");
  const body = lines.slice(lines.indexOf("\n") + 1);
  const isOneColumn = byComma[0]?.fields.length === 1 && !/[;\t|]/.test(lines);
  // Read as a person would, a heading over numbers with decimal commas is one column, and not a title.
  if (mayHaveTitle && isOneColumn && body.split("\n").every((line) => /^-?[\d.]*(,\d+)?$/.test(line))) return ";";
  let best = { separator: ",", score: 0 };
  for (const separator of SEPARATORS.filter((it) => lines.includes(it))) {
    const records = separator === "," ? byComma : await splitBy(separator);
    const { width, share } = usualWidth(records);
    const isInHeader = mayHaveTitle || records[0].fields.length > 1;
    const score = share - (separator === "," && !/\D,|,\D/.test(body) ? 0.01 : 0);
    if (width > 1 && isInHeader && score > best.score) best = { separator, score };
  }
  return best.separator;
}
