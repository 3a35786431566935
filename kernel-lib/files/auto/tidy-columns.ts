import { select } from "../../analysis/select.js";
import { distinct } from "../../analysis/set-operations.js";
import { aliased, type Syntax } from "../../analysis/syntax.js";
import { suggestPatterns } from "../../datetime/suggest-pattern.js";
import { notify } from "../../display/notice.js";
import type { Attribute } from "../../plan/attribute.js";
import { BOOLEAN, DATE, type DataType, DOUBLE, INTEGER, LONG, STRING, TIMESTAMP } from "../../plan/data-type.js";
import type { BatchFunction } from "../../plan/expression.js";
import { limit, narrow, relabel } from "../../plan/nodes.js";
import type { Plan } from "../../plan/plan.js";
import { valuesOf } from "../../values/column-values.js";
import { columnOf, type FileSession, tryCast } from "../build-plan.js";
import { headerNames } from "../header-names.js";
import type { Options } from "../options.js";
import { currencyOf, isAddress, isMissingMark, readMoment, readNumber, readTruth, readYearFirst } from "./spellings.js";

const READINGS = {
  ".": (text: string) => readNumber(text, "."),
  ",": (text: string) => readNumber(text, ","),
  day: (text: string) => readMoment(text, "day"),
  month: (text: string) => readMoment(text, "month"),
  year: readYearFirst,
  truth: readTruth,
};
type Reading = keyof typeof READINGS;

const WIDENING: readonly DataType[] = [BOOLEAN, INTEGER, LONG, DOUBLE, DATE, TIMESTAMP];
const QUICK_LOOK = 200;
const MAX_ODD = 3;

function typeOf(plain: string, reading: Reading): DataType {
  if (reading === "truth") return BOOLEAN;
  if (reading !== "." && reading !== ",") return plain.length > 10 ? TIMESTAMP : DATE;
  return /[.e]/i.test(plain) ? DOUBLE : Number(plain) === (Number(plain) | 0) ? INTEGER : LONG;
}

/** What all the values of a text column could be. */
class Survey {
  /** Each reading that fits every value so far, with the type that it gives. */
  readonly fits = new Map(Object.keys(READINGS).map((reading) => [reading as Reading, BOOLEAN as DataType]));
  readonly marks = new Set<string>();
  /** A value that two of those readings take differently. */
  doubtful: string | undefined;
  /** Values that no reading fits. One makes the column text, and a few among many are pointed out. */
  readonly odd = new Set<string>();
  readonly currencies = new Set<string>();
  fitting = 0;
  areAddresses = true;
  isPadded = true;

  get isText(): boolean {
    return this.fits.size === 0 || this.odd.size > MAX_ODD;
  }

  get isTyped(): boolean {
    return (
      this.fits.size > 0 && this.odd.size === 0 && this.fitting > 0 && !this.areAddresses && this.currencies.size < 2
    );
  }

  see(text: string): void {
    this.isPadded &&= text !== text.trim();
    if (isMissingMark(text)) return void this.marks.add(text.trim());
    if (this.isText) return;
    if (Object.values(READINGS).every((read) => read(text) === undefined)) return void this.odd.add(text);
    this.fitting++;
    this.areAddresses &&= isAddress(text);
    const currency = currencyOf(text);
    if (currency) this.currencies.add(currency);
    const results = new Set<string>();
    for (const [reading, known] of this.fits) {
      const plain = READINGS[reading](text);
      if (plain === undefined) this.fits.delete(reading);
      else
        this.fits.set(
          reading,
          WIDENING[Math.max(...[known, typeOf(plain, reading)].map((it) => WIDENING.indexOf(it)))],
        );
      if (plain !== undefined) results.add(plain);
    }
    if (results.size > 1) this.doubtful ??= text;
  }
}

async function surveyOf(session: FileSession, plan: Plan, column: Attribute): Promise<Survey> {
  const [survey, alone] = [new Survey(), narrow(plan, [column])];
  // The first rows can show that a column is text, but never that it is anything else.
  for (const rows of [limit(alone, QUICK_LOOK), distinct(alone)]) {
    for await (const { columns } of session.engine.run(rows, { ordered: false })) {
      for (const value of valuesOf(columns[0])) if (value !== null) survey.see(value as string);
    }
    if (survey.isText && !survey.isPadded) break;
  }
  return survey;
}

function changed(column: Attribute, change: (text: string) => string | undefined): Syntax {
  const compute: BatchFunction["compute"] = ({ columns }) => ({
    kind: "values",
    values: valuesOf(columns[0]).map((text) => (text === null ? null : (change(text as string) ?? null))),
  });
  return { kind: "script", script: { name: "tidy", type: STRING, nullable: true, compute }, args: [columnOf(column)] };
}

function choiceFor({ fits, doubtful, currencies }: Survey): string {
  if (currencies.size > 1)
    return `it mixes ${[...currencies].join(" and ")}. Split the signs off with F.regexp_extract.`;
  if (fits.has("."))
    return `'${doubtful}' could hold a decimal mark or a thousands separator. Give { decimal: "," } or { decimal: "." }.`;
  const text = String(doubtful).trim();
  const clock = text.includes(":") ? suggestPatterns(`2000-01-01${text.slice(8)}`)[0]?.replace(/^[yMd-]+/, "") : "";
  const orders = { day: "dd-MM-yy", month: "MM-dd-yy", year: "yy-MM-dd" } as Partial<Record<Reading, string>>;
  const patterns = fits.has("year")
    ? [...fits.keys()].map((it) => `${orders[it]}${clock ?? ""}`)
    : suggestPatterns(text).slice(0, 2);
  const options = patterns.map((it) => `{ ${text.includes(":") ? "timestampFormat" : "dateFormat"}: "${it}" }`);
  return `every date fits ${[...fits.keys()].map((it) => `${it}-first`).join(" and ")}, as '${doubtful}' does. Give ${options.join(" or ")}.`;
}

function tellOfDoubt({ name }: Attribute, survey: Survey, fileName: string): void {
  notify({
    level: "warning",
    message: `Column \`${name}\` of ${fileName} is left as text, because it is ambiguous: ${choiceFor(survey)}`,
  });
}

/** Gives each text column the type that all its values have, as a person would read them. The last, `_metadata`, is left alone. */
export async function tidyColumns(session: FileSession, plan: Plan, fileName: string, options: Options): Promise<Plan> {
  const own = plan.output.slice(0, -1);
  const surveys = new Map<Attribute, Survey>();
  for (const column of own)
    if (column.type.kind === "string") surveys.set(column, await surveyOf(session, plan, column));
  const typed = [...surveys.values()].filter((it) => it.isTyped);

  // A file is written in one way, so a column that fits only one reading settles the others.
  const settled = new Set(typed.flatMap(({ fits }) => (fits.size === 1 ? [...fits.keys()] : [])));
  if (own.some(({ type }) => type.kind === "double")) settled.add(".");
  const given = options.text("decimal") && options.choice("decimal", [".", ","]);
  // NA is also North America, so in a text column it is always text.
  const marks = new Set(typed.flatMap((it) => [...it.marks]).filter((mark) => mark && mark !== "NA"));

  const readingOf = ({ fits, doubtful }: Survey): Reading | undefined => {
    const all = [...fits.keys()];
    if (all.length === 1 || !doubtful) return all[0];
    const likely = given && fits.has(given) ? [given] : all.filter((it) => settled.has(it));
    return likely.length === 1 ? likely[0] : undefined;
  };
  const names = headerNames(
    own.map(({ name }) =>
      name
        .replace(/[\u200b\ufeff]/g, "")
        .trim()
        .replace(/\s+/g, " "),
    ),
  );
  const items = own.flatMap((column, i): Syntax[] => {
    const survey = surveys.get(column);
    if (!survey) return [aliased(columnOf(column), names[i])];
    if (survey.fitting + survey.odd.size === 0 && /^_c\d+$/.test(names[i]) && [...survey.marks].every((mark) => !mark))
      return [];
    const reading = survey.isTyped ? readingOf(survey) : undefined;
    if (reading)
      return [aliased(tryCast(changed(column, READINGS[reading]), survey.fits.get(reading) as DataType), names[i])];
    if (survey.isTyped || (survey.currencies.size > 1 && survey.odd.size === 0)) tellOfDoubt(column, survey, fileName);
    else if (!survey.isText && survey.odd.size > 0 && survey.fitting > 2 * survey.odd.size) {
      notify({
        level: "hint",
        message: `Column \`${names[i]}\` of ${fileName} is text because of '${[...survey.odd].join("', '").slice(0, 120)}'. Filter that out and cast, or give it as nullValue.`,
      });
    }
    const clean = (text: string): string | undefined =>
      marks.has(text.trim()) ? undefined : survey.isPadded ? text.trim() || undefined : text;
    return [aliased(survey.isPadded || marks.size > 0 ? changed(column, clean) : columnOf(column), names[i])];
  });
  const tidy = select(plan, [...items, ...plan.output.slice(-1).map(columnOf)], session.settings);
  return relabel(await session.engine.snapshot(tidy, fileName), tidy.output);
}
