import type { CsvRecord } from "./records.js";

export const SEPARATORS: readonly string[] = [",", ";", "\t", "|"];

/** What Excel writes, and reads, on the line above a table. */
export const SEPARATOR_LINE = /^sep=(.)$/;

const TIE_BREAK = 0.01;

export interface FoundSeparator {
  readonly separator: string;
  /** Whether it is no comma, although the file is also a sound one with commas, perhaps of one column. */
  readonly isDoubtful: boolean;
}

function usualWidth(records: readonly CsvRecord[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { fields } of records) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  // The commonest, and of those the widest.
  const ranked = [...counts].sort(([widthA, countA], [widthB, countB]) => countB - countA || widthB - widthA);
  const [width, count] = ranked[0] ?? [0, 0];
  return { width, share: count / records.length };
}

const sure = (separator: string): FoundSeparator => ({ separator, isDoubtful: false });

/**
 * The separator that splits the first records most evenly. A comma wins a tie, unless below the header it only stands
 * inside numbers. `columns` is how many the schema has, if there is one.
 */
export async function findSeparator(
  splitBy: (separator: string) => Promise<CsvRecord[]>,
  columns: number | undefined,
  isAuto: boolean,
): Promise<FoundSeparator> {
  const byComma = await splitBy(",");
  const declared = SEPARATOR_LINE.exec(byComma[0]?.text ?? "");
  if (declared) return sure(declared[1]);
  if (columns === 1 || usualWidth(byComma).width === columns) return sure(",");

  const lines = byComma.map(({ text }) => text).join("\n");
  const body = lines.slice(lines.indexOf("\n") + 1);
  const isOneColumn = byComma[0]?.fields.length === 1 && !/[;\t|]/.test(lines);
  // Read as a person would, a heading over numbers with decimal commas is one column, and not a title.
  if (isAuto && isOneColumn && body.split("\n").every((line) => /^-?[\d.]*(,\d+)?$/.test(line))) return sure(";");

  let best = { separator: ",", score: 0, share: 0 };
  for (const separator of SEPARATORS.filter((it) => lines.includes(it))) {
    const records = separator === "," ? byComma : await splitBy(separator);
    const { width, share } = usualWidth(records);
    const mayBeHeaded = isAuto || records[0].fields.length > 1;
    const mayBeDecimalMark = separator === "," && !/\D,|,\D/.test(body);
    const score = mayBeDecimalMark ? share - TIE_BREAK : share;
    if (width > 1 && mayBeHeaded && score > best.score) best = { separator, score, share };
  }
  const commasFit = usualWidth(byComma).share === 1 && !byComma.some(({ hasStrayQuote }) => hasStrayQuote);
  // `auto` is asked to find the separator, so an even split needs no word there.
  const isEvident = columns !== undefined || (isAuto && best.share === 1);
  return { separator: best.separator, isDoubtful: best.separator !== "," && commasFit && !isEvident };
}
