import { suggestPatterns } from "../../../core/datetime/suggest-pattern.js";
import type { Attribute } from "../../../core/plan/attribute.js";
import { type DataType, STRING } from "../../../core/plan/data-type.js";
import type { BatchFunction } from "../../../core/plan/expression.js";
import { relabel } from "../../../core/plan/nodes.js";
import type { Plan } from "../../../core/plan/plan.js";
import { valuesOf } from "../../../core/values/column-values.js";
import { select } from "../../../query/analysis/select.js";
import { aliased, type Syntax } from "../../../query/analysis/syntax.js";
import { notify } from "../../../runtime/display/notice.js";
import { columnOf, type FileSession, tryCast } from "../../build-plan.js";
import { headerNames } from "../../formats/fields/header-names.js";
import { inOptionZone } from "../../formats/fields/time-fields.js";
import type { FormatName } from "../../formats/formats.js";
import type { Options } from "../../options.js";
import { isNumberReading, READINGS, type Reading, type Survey, surveyOf } from "./column-survey.js";

const MAX_SHOWN_LENGTH = 120;

/** The file that the columns came from. */
export interface Origin {
  readonly fileName: string;
  readonly format: FormatName;
  readonly options: Options;
}

/** What a file's columns show of how it was written. It is written in one way, so one column can settle another. */
interface Conventions {
  readonly readings: ReadonlySet<Reading>;
  readonly missingMarks: ReadonlySet<string>;
}

/** Gives each text column the type that all its values have, as a person would read them. The last, `_metadata`, is left alone. */
export async function tidyColumns(session: FileSession, plan: Plan, origin: Origin): Promise<Plan> {
  const own = plan.output.slice(0, -1);
  const surveys = new Map<Attribute, Survey>();
  for (const column of own) {
    if (column.type.kind === "string") surveys.set(column, await surveyOf(session, plan, column));
  }
  const conventions = conventionsOf(own, [...surveys.values()], origin);

  const names = headerNames(own.map(({ name }) => tidyName(name)));
  const items = own.flatMap((column, i): Syntax[] => {
    const survey = surveys.get(column);
    if (!survey) return [aliased(columnOf(column), names[i])];
    if (/^_c\d+$/.test(names[i]) && isEmpty(survey)) return [];
    const subject = `Column \`${names[i]}\` of ${origin.fileName}`;
    const typed = typedColumn(column, survey, subject, conventions, origin);
    return [aliased(typed ?? textColumn(column, survey, subject, conventions), names[i])];
  });
  const tidy = select(plan, [...items, ...plan.output.slice(-1).map(columnOf)], session.settings);
  return relabel(await session.engine.snapshot(tidy, origin.fileName), tidy.output);
}

const tidyName = (name: string): string =>
  name
    .replace(/[\u200b\ufeff]/g, "")
    .trim()
    .replace(/\s+/g, " ");

const isEmpty = ({ fitting, odd, marks }: Survey): boolean =>
  fitting === 0 && odd.size === 0 && [...marks].every((mark) => mark === "");

/** Whether the format has a type of its own for these values, so that whoever saved them as text meant text. */
function isMeantAsText({ fits }: Survey, { format, options }: Origin): boolean {
  const areNumbers = [...fits.keys()].some(isNumberReading);
  if (areNumbers && options.text("decimal") !== undefined) return false;
  if (format === "json") return areNumbers || fits.has("truth");
  return format === "xlsx";
}

function conventionsOf(columns: readonly Attribute[], surveys: readonly Survey[], origin: Origin): Conventions {
  const typed = surveys.filter((it) => it.isUniform && !it.objection && !isMeantAsText(it, origin));
  const readings = new Set(typed.flatMap(({ fits }) => (fits.size === 1 ? [...fits.keys()] : [])));
  if (columns.some(({ type }) => type.kind === "double")) readings.add(".");
  // NA is also North America, so in a text column it is always text.
  const marks = typed.flatMap((it) => [...it.marks]).filter((mark) => mark !== "" && mark !== "NA");
  return { readings, missingMarks: new Set(marks) };
}

const hint = (message: string): void => notify({ level: "hint", message });

/** The column as numbers, dates or booleans. If it stays text although it looks like those, a message says why. */
function typedColumn(
  column: Attribute,
  survey: Survey,
  subject: string,
  conventions: Conventions,
  origin: Origin,
): Syntax | undefined {
  const { options } = origin;
  const { fits, doubtful, odd, objection, shortYear } = survey;
  if (!survey.isUniform) {
    if (!survey.isText && odd.size > 0 && survey.fitting > 2 * odd.size) {
      const values = [...odd].join("', '").slice(0, MAX_SHOWN_LENGTH);
      hint(`${subject} is text because of '${values}'. Filter that out and cast, or give it as nullValue.`);
    }
    return undefined;
  }
  if (isMeantAsText(survey, origin)) {
    const mark = [...fits.keys()].find(isNumberReading);
    const wayOut = mark ? `For numbers, give { decimal: "${mark}" }.` : "Convert it if it is meant otherwise.";
    hint(`${subject} stays text, since the file holds it as text. ${wayOut}`);
    return undefined;
  }

  const chosen = chosenReading(survey, options);
  const settled = [...fits.keys()].filter((it) => conventions.readings.has(it));
  const reading = chosen ?? (settled.length === 1 ? settled[0] : undefined);
  if (objection || !reading) {
    const message = `${subject} is left as text, because it is ambiguous: ${objection ?? choiceFor(survey)}`;
    notify({ level: "warning", message });
    return undefined;
  }
  const example = (text: string): string => `'${text}' is read as ${READINGS[reading](text)}`;
  if (!chosen && doubtful) hint(`${subject} is taken to be spelt as the other columns are, so ${example(doubtful)}.`);
  if (shortYear) hint(`${subject} has years of two digits, taken to be from 1969 to 2068, so ${example(shortYear)}.`);
  const type = fits.get(reading) as DataType;
  return inOptionZone(tryCast(mapText(column, READINGS[reading]), type), type, options);
}

/** The reading that the column's own values leave, or that the options pick from those. */
function chosenReading({ fits, doubtful }: Survey, options: Options): Reading | undefined {
  if (fits.size === 1 || !doubtful) return [...fits.keys()][0];
  const given = options.text("decimal") === undefined ? undefined : options.choice("decimal", [".", ","]);
  return given && fits.has(given) ? given : undefined;
}

function textColumn(column: Attribute, survey: Survey, subject: string, { missingMarks }: Conventions): Syntax {
  const met = [...survey.marks].filter((mark) => missingMarks.has(mark));
  if (met.length > 0) {
    hint(`${subject} has null for '${met.join("', '")}', which other columns use for a missing value.`);
  }
  if (missingMarks.size === 0 && !survey.isPadded) return columnOf(column);
  return mapText(column, (text) => {
    if (missingMarks.has(text.trim())) return undefined;
    return survey.isPadded ? text.trim() || undefined : text;
  });
}

function mapText(column: Attribute, change: (text: string) => string | undefined): Syntax {
  const compute: BatchFunction["compute"] = ({ columns }) => ({
    kind: "values",
    values: valuesOf(columns[0]).map((text) => (text === null ? null : (change(text as string) ?? null))),
  });
  return { kind: "script", script: { name: "tidy", type: STRING, nullable: true, compute }, args: [columnOf(column)] };
}

const SHORT_PATTERNS: Partial<Record<Reading, string>> = { day: "dd-MM-yy", month: "MM-dd-yy", year: "yy-MM-dd" };

/** Why a column is ambiguous, and the options that would settle it. */
function choiceFor({ fits, doubtful }: Survey): string {
  if (fits.has(".")) {
    return `'${doubtful}' could hold a decimal mark or a thousands separator. Give { decimal: "," } or { decimal: "." }.`;
  }
  const text = String(doubtful).trim();
  const readings = [...fits.keys()];
  const patterns = fits.has("year")
    ? readings.map((reading) => `${SHORT_PATTERNS[reading]}${clockPatternOf(text)}`)
    : suggestPatterns(text).slice(0, 2);
  const option = text.includes(":") ? "timestampFormat" : "dateFormat";
  const choices = patterns.map((pattern) => `{ ${option}: "${pattern}" }`).join(" or ");
  const orders = readings.map((reading) => `${reading}-first`).join(" and ");
  return `every date fits ${orders}, as '${doubtful}' does. Give ${choices}.`;
}

/** The pattern of the time that follows a date such as 24-01-15, if one does. */
function clockPatternOf(text: string): string {
  if (!text.includes(":")) return "";
  const [pattern = ""] = suggestPatterns(`2000-01-01${text.slice("yy-MM-dd".length)}`);
  return pattern.replace(/^[yMd-]+/, "");
}
