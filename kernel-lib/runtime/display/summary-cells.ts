import { groupsWholeNumbers, roleOf } from "./identifiers.js";
import { cellFormatter, isNumberText } from "./number-format.js";
import type { Preview, PreviewColumn } from "./text-table.js";

// `describe` and `summary` give their numbers as strings, as Spark's do.

const STATISTIC = /^(count|count_distinct|mean|stddev|min|max|\d+(\.\d+)?%)$/;
/** As Spark prints a number. "007" and "12E3" are text. */
const PRINTED_NUMBER = /^-?(0|[1-9]\d*)(\.\d+(E-?\d+)?)?$/;

/** A decimal point is about half as wide as a digit. */
const POINT_WIDTH = 0.5;

/** Under a name that says nothing, a column that goes below this is not of years or codes. */
const LEAST_CODE = 1000;

type Cell = string | null;

/** The statistic of each row, if a column names them as a summary's does. */
export function statisticsOf({ columns, rows }: Preview): string[] | undefined {
  const isMadeHere = columns.some(({ summarises }) => summarises);
  const at = columns.findIndex(
    ({ name }, i) =>
      (isMadeHere || name === "summary") && rows.every((row) => STATISTIC.test(String(row[i]).toLowerCase())),
  );
  return at < 0 ? undefined : rows.map((row) => String(row[at]).toLowerCase());
}

/** One column of a summary. Counts and whole numbers stay whole, and the least and greatest of a text stay text. */
export function summaryCells(
  column: PreviewColumn,
  texts: readonly Cell[],
  statistics: readonly string[],
): { cells: Cell[]; isNumeric: boolean; gaps: number[] } {
  const isCount = (i: number): boolean => statistics[i].startsWith("count");
  const isExtreme = (i: number): boolean => statistics[i] === "min" || statistics[i] === "max";
  const extremes = texts.filter((text, i): text is string => text !== null && isExtreme(i));
  const hasWords = extremes.some((text) => !PRINTED_NUMBER.test(text) && !/^(NaN|-?Infinity)$/.test(text));
  const isOfText = column.summarises ? column.summarises === "text" : hasWords;
  const isFigure = (text: Cell, i: number): text is string =>
    isNumberText(text) && !isCount(i) && !(isOfText && isExtreme(i));

  const figures = texts.filter(isFigure);
  const values = extremes.filter(isNumberText).map(Number);
  const isOfWholes = values.length > 0 && values.every(Number.isInteger);
  const isIdentifier = roleOf(column.name) === "identifier";
  const isPlain =
    isIdentifier ||
    (isOfWholes && !groupsWholeNumbers(column.name, values) && values.every((value) => value >= LEAST_CODE));
  // An id is often a double, since a column with gaps was read as one.
  const isWholeId = (text: string): boolean => isPlain && extremes.includes(text) && Number.isSafeInteger(Number(text));
  const isWhole = (text: string): boolean => /^-?\d+$/.test(text) || isWholeId(text);
  const asked = column.format ?? {};
  const format = { ...asked, format: asked.format ?? (isPlain ? "plain" : "number") } as const;
  const counts = cellFormatter({ ...column, align: "number", format: { format: "number", locale: asked.locale } }, []);
  const wholes = cellFormatter({ ...column, align: "number", format }, []);
  const fractions = fractionFormatter({ ...column, format }, figures);

  const cells = texts.map((text, i) => {
    if (text !== null && isCount(i)) return counts(text);
    if (!isFigure(text, i)) return text;
    return isWhole(text) ? wholes(text) : fractions(text);
  });
  const isNumeric = !hasWords && texts.some(isNumberText);
  const hasFractions = isNumeric && !figures.every(isWhole) && asked.digits === undefined && !asked.format;
  const places = hasFractions ? (fractions("0").match(/\p{Nd}/gu)?.length ?? 1) - 1 : 0;
  const gaps = texts.map((text) => (places > 0 && text !== null && isWhole(text) ? places + POINT_WIDTH : 0));
  return { cells, isNumeric, gaps };
}

/** A decimal's figures can have more whole digits than a double holds, and they keep them. */
function fractionFormatter(column: PreviewColumn, figures: readonly string[]): (text: string) => string {
  const isLongDecimal = (text: string): boolean => /^-?\d{12,}\.\d+$/.test(text);
  const doubles = cellFormatter({ ...column, align: "fraction" }, figures);
  const decimals = cellFormatter({ ...column, align: "number" }, figures.filter(isLongDecimal));
  return (text) => (isLongDecimal(text) ? decimals(text) : doubles(text));
}
