import { suggestPatterns } from "../../../core/datetime/suggest-pattern.js";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { DataType } from "../../../core/plan/data-type.js";
import type { Cast } from "../../../core/plan/expression.js";
import { isIntegral, isTemporal } from "../../../core/plan/type-traits.js";

const LENIENT = "Use try_cast to get null instead";

/** What files hold in place of a missing value. */
const MISSING_MARK = /^(|#?n\/?a|n\.a\.|n\/?d|null|nil|none|nan|missing|unknown|undefined|\\n|#.+[!?]|[-–—?.*_]+)$/i;

const LIKE_A_NAME = /^[\p{L}_]([\p{L}\d_]*|[\p{L}_ ]*)$/u;

/** The error for a value that does not fit. `from` and `to` are the value's own types, which a nested cast holds. */
export function castError(cast: Cast, holder: string, value: string, from: DataType, to: DataType): KindlabError {
  if (from.kind !== "string") {
    const condition = to.kind === "decimal" ? "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION" : "CAST_OVERFLOW";
    return new KindlabError(
      condition,
      `${holder} ${value}, which does not fit in ${to.sql}.\n${LENIENT}, or a wider type.`,
    );
  }
  const article = /^[AEIOU]/.test(to.sql) ? "an" : "a";
  const fault = `${holder} '${value}', which is not ${article} ${to.sql}.`;
  if (to.kind === "interval") {
    return new KindlabError("INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING", `${fault}\n${LENIENT}.`);
  }
  const why = cast.implicit ? " The text is cast because of how it is used." : "";
  return new KindlabError("CAST_INVALID_INPUT", `${fault}${why}\n${adviceOnText(value, cast, to)}`);
}

function adviceOnText(value: string, { child: source, implicit }: Cast, to: DataType): string {
  if (implicit && source.kind === "literal" && LIKE_A_NAME.test(value)) {
    return `Text in quotes is a value. If you mean a column, write F.col(${JSON.stringify(value)}), or in SQL its name without quotes.`;
  }
  if (source.kind !== "literal" && MISSING_MARK.test(value.trim())) {
    return `${LENIENT}, or read the file with { nullValue: ${JSON.stringify(value)} }.`;
  }
  if (!/\d/.test(value)) {
    if (source.kind !== "column") return `${LENIENT}.`;
    return `\`${source.attribute.name}\` is a column of text. Check that it is the one you mean, or use try_cast to get null for its words.`;
  }
  if (isTemporal(to)) {
    const patterns = suggestPatterns(value).map((pattern) => `"${pattern}"`);
    const example = patterns.length ? `, such as ${patterns.join(" or ")}` : "";
    return `${LENIENT}, or give ${to.kind === "date" ? "to_date" : "to_timestamp"} its pattern${example}.`;
  }
  if (isIntegral(to) && /^\s*[+-]?\d*\.\d+\s*$/.test(value)) return 'Cast it to "double" first.';
  return `${LENIENT}, or clean the text first.`;
}
