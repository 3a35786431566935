import { offsetAt } from "../../../core/datetime/zones.js";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { DataType } from "../../../core/plan/data-type.js";
import { resolveExpression } from "../../../query/analysis/resolve-expression.js";
import { call, type Syntax } from "../../../query/analysis/syntax.js";
import { text, tryCast } from "../../build-plan.js";
import type { Options } from "../../options.js";

// Dates and times as the text formats spell them.

const PATTERNS: Readonly<Record<string, { option: string; written: string }>> = {
  date: { option: "dateFormat", written: "yyyy-MM-dd" },
  // Before standard time, a zone's offset has seconds.
  timestamp: { option: "timestampFormat", written: "yyyy-MM-dd'T'HH:mm:ss.SSSXXXXX" },
  timestamp_ntz: { option: "timestampNTZFormat", written: "yyyy-MM-dd'T'HH:mm:ss.SSS" },
};

/** The pattern that the options give for a date or timestamp type. */
export function patternFor(type: DataType, options: Options): string | undefined {
  return options.text(PATTERNS[type.kind].option);
}

/** A date or timestamp as Spark's text formats write it. */
export function writeTime(value: Syntax, type: DataType, options: Options): Syntax {
  const pattern = patternFor(type, options) ?? PATTERNS[type.kind].written;
  return inOptionZone(call("date_format", value, text(pattern)), type, options);
}

/** Text as a date or timestamp, or null if it is not one. */
export function readTime(field: Syntax, type: DataType, options: Options): Syntax {
  const pattern = patternFor(type, options);
  const parsed = pattern ? call("try_to_timestamp", field, text(pattern)) : field;
  return inOptionZone(tryCast(parsed, type), type, options);
}

/** A value with no zone passes through a timestamp in UTC, whose clocks skip no hour. */
function zoneFor(type: DataType, options: Options): string | undefined {
  if (type.kind !== "timestamp") return "UTC";
  const zone = options.text("timeZone");
  try {
    if (zone !== undefined) offsetAt(new Date(0), zone);
    return zone;
  } catch {
    throw new KindlabError(
      "INVALID_TIMEZONE",
      `The option timeZone is '${zone}', which is not a time zone. Write one like Europe/Paris or +05:30.`,
    );
  }
}

/** A conversion to or from `type`, made in the zone that the option timeZone names. */
export function inOptionZone(syntax: Syntax, type: DataType, options: Options): Syntax {
  const timeZone = zoneFor(type, options);
  if (timeZone === undefined) return syntax;
  return {
    kind: "deferred",
    resolve: (scope) => resolveExpression(syntax, { ...scope, settings: { ...scope.settings, timeZone } }),
  };
}
