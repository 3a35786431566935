import type { StandInFiles } from "../catalogue.js";
import { csv, Dice, dayFirst, daysAfter, rounded, times } from "./tools.js";

const STORES = 45;
const DEPARTMENTS = 20;
/** As in the real files, the features run on after the sales, and their last weeks have gaps. */
const SALES_WEEKS = 143;
const FEATURE_WEEKS = 182;
const LAST_FULL_WEEK = 168;
const FIRST_MARKDOWN_WEEK = 92;
const HOLIDAY_WEEKS = [1, 31, 42, 47];

const SHOPPING_WEEKS = { first: 42, last: 46 };
const WEEKS_A_YEAR = 52;
const MARKDOWNS = 5;
/** Each with its usual size. */
const STORE_TYPES = [
  ["A", 180_000],
  ["B", 105_000],
  ["C", 41_000],
] as const;

/** How many times the usual sales a week has. */
function seasonOf(week: number): number {
  const weekOfYear = week % WEEKS_A_YEAR;
  if (weekOfYear >= SHOPPING_WEEKS.first && weekOfYear <= SHOPPING_WEEKS.last) return 1.35;
  return HOLIDAY_WEEKS.includes(weekOfYear) ? 1.05 : 1;
}

export function make(): StandInFiles {
  const dice = new Dice(1);
  const stores = times(STORES, (i) => {
    const [type, size] = dice.pick(STORE_TYPES, 1.5);
    return {
      id: i + 1,
      type,
      size: Math.round(dice.around(size, 0.15)),
      warmth: dice.between(45, 72),
      prices: dice.between(126, 215),
      jobless: dice.between(5, 11),
    };
  });
  const weeks = times(FEATURE_WEEKS, (i) => ({
    date: dayFirst(daysAfter("2010-02-05", 7 * i), "/"),
    holiday: HOLIDAY_WEEKS.includes(i % WEEKS_A_YEAR) ? "TRUE" : "FALSE",
  }));
  const departments = times(DEPARTMENTS, () => dice.around(0.08, 1));

  const sales = stores.flatMap(({ id, size }) =>
    departments.flatMap((share, department) => {
      const usual = dice.around(size * share, 0.3);
      return weeks.slice(0, SALES_WEEKS).map(({ date, holiday }, week) => {
        const expected = usual * seasonOf(week);
        // A few weeks have more returns than sales.
        const amount = dice.chance(0.003) ? -dice.around(15, 1) : dice.around(expected, 0.12);
        return [id, department + 1, date, rounded(amount), holiday];
      });
    }),
  );
  const features = stores.flatMap(({ id, warmth, prices, jobless }) =>
    weeks.map(({ date, holiday }, week) => {
      const temperature = rounded(
        warmth - 22 * Math.cos((2 * Math.PI * (week + 3)) / WEEKS_A_YEAR) + dice.between(-5, 5),
      );
      const fuelPrice = rounded(2.6 + week / 160 + dice.between(0, 0.2), 3);
      const markdowns = times(MARKDOWNS, () =>
        week < FIRST_MARKDOWN_WEEK || dice.chance(0.1) ? "NA" : rounded(dice.around(2000, 1.2)),
      );
      const isFull = week <= LAST_FULL_WEEK;
      const cpi = isFull ? rounded(prices * (1 + week / 2500), 6) : "NA";
      const unemployment = isFull ? rounded(jobless - Math.floor(week / 13) / 10, 3) : "NA";
      return [id, date, temperature, fuelPrice, ...markdowns, cpi, unemployment, holiday];
    }),
  );
  const markdowns = times(MARKDOWNS, (i) => `MarkDown${i + 1}`);
  return {
    "sales data-set.csv": csv("Store,Dept,Date,Weekly_Sales,IsHoliday", sales, "\r\n"),
    "Features data set.csv": csv(
      `Store,Date,Temperature,Fuel_Price,${markdowns},CPI,Unemployment,IsHoliday`,
      features,
      "\r\n",
    ),
    "stores data-set.csv": csv(
      "Store,Type,Size",
      stores.map(({ id, type, size }) => [id, type, size]),
      "\r\n",
    ),
  };
}
