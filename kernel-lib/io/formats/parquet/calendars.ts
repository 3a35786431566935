import { offsetAt } from "../../../core/datetime/zones.js";
import { unsupported } from "../../../core/errors/kindlab-error.js";
import type { LegacyCalendar } from "../../../core/plan/parquet-file.js";
import type { Options } from "../../options.js";
import type { OpenedFile } from "./open-parquet.js";

/** For each kind of column: the first Spark to write the Gregorian calendar, and its mark for the old one. */
const RULES = {
  datetime: { since: "3.0.0", mark: "org.apache.spark.legacyDateTime", option: "datetimeRebaseMode" },
  int96: { since: "3.1.0", mark: "org.apache.spark.legacyINT96", option: "int96RebaseMode" },
};

export type Calendars = Record<keyof typeof RULES, LegacyCalendar | undefined>;

/** A file from Spark says which calendar it follows. For any other, the options do. */
export function calendarsOf(file: OpenedFile, options: Options, sessionZone: string): Calendars {
  const { properties } = file;
  const version = properties.get("org.apache.spark.version");
  const calendarOf = ({ since, mark, option }: typeof RULES.datetime): LegacyCalendar | undefined => {
    let mode = options.choice(option, ["corrected", "legacy", "exception"]);
    if (version !== undefined) mode = version < since || properties.has(mark) ? "legacy" : "corrected";
    if (mode === "corrected") return undefined;
    return mode === "legacy" ? { mode, timeZone: writersZone(file) ?? sessionZone } : { mode, option };
  };
  return { datetime: calendarOf(RULES.datetime), int96: calendarOf(RULES.int96) };
}

function writersZone({ name, properties }: OpenedFile): string | undefined {
  const zone = properties.get("org.apache.spark.timeZone");
  try {
    if (zone !== undefined) offsetAt(new Date(), zone);
    return zone;
  } catch {
    throw unsupported(`The time zone '${zone}', in which ${name} was written,`);
  }
}
