import fc from "fast-check";
import { F } from "kindlab";

const MICROS_PER_DAY = 86_400_000_000n;
const PIECES = ["a", " ", "\t", "\n", "\r", "\0", "\x01", "\x0b", "\x7f", "\uffff", "é", "😀", "_", "_x0041", "x000D_"];
const MARKUP = ["<", "&amp;", "]]>", '"', "'", "\\", "=1+1", "1.10", "TRUE", "#N/A", "2024-03-01"];

export const awkwardText = fc.array(fc.constantFrom(...PIECES, ...MARKUP), { maxLength: 5 }).map((it) => it.join(""));

/** Days from 1970: any from the year 1 to past 9999, those around 1900, and that of a change of the clocks. */
const days = fc.oneof(
  fc.integer({ min: -719_162, max: 3_000_000 }),
  fc.integer({ min: -25_572, max: -25_500 }),
  fc.constantFrom(-141_427, -141_430, 0, 20_030, 2_932_896),
);
const timeOfDay = fc.oneof(
  fc.bigInt({ min: 0n, max: MICROS_PER_DAY - 1n }),
  fc.bigInt({ min: 0n, max: 86_399_999n }).map((milliseconds) => milliseconds * 1000n),
  fc.constantFrom(0n, 1000n, MICROS_PER_DAY - 1000n, 34_200_000_000n),
);
const micros = fc.tuple(days, timeOfDay).map(([day, time]) => BigInt(day) * MICROS_PER_DAY + time);
const digits = (count) => fc.bigInt({ min: 1n - 10n ** count, max: 10n ** count - 1n });
const pointAt = (scale) => (whole) => {
  const text = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
  return `${whole < 0n ? "-" : ""}${text.slice(0, -scale)}.${text.slice(-scale)}`;
};
const spelt = (number) => (Object.is(number, -0) ? "-0.0" : String(number));
const special = fc.constantFrom(Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -0, 0.1, 1e18);

/** Each column's SQL, over a string `$` that is generated, so that no digit passes through a JavaScript value. */
const COLUMNS = [
  ["$", awkwardText],
  ["boolean($)", fc.boolean()],
  ["tinyint($)", fc.integer({ min: -128, max: 127 })],
  ["int($)", fc.integer()],
  ["bigint($)", fc.oneof(digits(16n), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }))],
  ["float($)", fc.oneof(fc.float(), special).map(spelt)],
  ["double($)", fc.oneof(fc.double(), special).map(spelt)],
  ["CAST($ AS DECIMAL(17,2))", digits(17n).map(pointAt(2))],
  ["CAST($ AS DECIMAL(38,18))", fc.oneof(digits(38n), digits(3n)).map(pointAt(18))],
  ["CAST($ AS DECIMAL(38,0))", fc.oneof(digits(38n), fc.constant(10n ** 22n))],
  ["date_from_unix_date(int($))", days],
  ["timestamp_micros(bigint($))", micros],
  ["CAST(timestamp_micros(bigint($)) AS TIMESTAMP_NTZ)", micros],
  [
    "CAST($ AS INTERVAL DAY TO SECOND)",
    fc.constantFrom("1 13:30:00", "-0 00:00:01", "0 00:00:00.000001", "9999999 00:00:00"),
  ],
  ["CAST($ AS INTERVAL YEAR TO MONTH)", fc.constantFrom("1-2", "-0-1")],
];

/** Tables with a column of each scalar type, which hold what writers get wrong, and rows of nothing but nulls. */
export function awkwardTables(spark) {
  const row = fc.tuple(...COLUMNS.map(([, values]) => fc.option(values.map(String))));
  const rows = fc.array(fc.oneof({ arbitrary: row, weight: 9 }, fc.constant(COLUMNS.map(() => null))), {
    minLength: 20,
    maxLength: 60,
  });
  return rows.map((values) =>
    spark
      .createDataFrame(values, COLUMNS.map((_, i) => `c${i} STRING`).join())
      .selectExpr(...COLUMNS.map(([sql], i) => `${sql.replace("$", `c${i}`)} AS c${i}`)),
  );
}

/** The types, and each value with all its digits. */
export async function exactly(df) {
  const columns = df.dtypes.map(([name, type]) => {
    const column = F.col(`\`${name.replaceAll("`", "``")}\``);
    return (type === "timestamp" ? F.unix_micros(column) : column).cast("string");
  });
  return { types: df.dtypes, rows: (await df.select(columns).collect()).map((row) => row.toArray()) };
}
