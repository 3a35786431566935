import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import type { MapType } from "../../../core/plan/data-type.js";
import type { Call } from "../../../core/plan/expression.js";
import { isFloating } from "../../../core/plan/type-traits.js";
import type { SqlWriter } from "../definition.js";

export function duplicatedKey(what: string): KindlabError {
  return new KindlabError(
    "DUPLICATED_MAP_KEY",
    `A map's keys must differ, but ${what}.\nTo keep the last value of each, set spark.sql.mapKeyDedupPolicy to LAST_WIN.`,
  );
}

/** A map of two lists. A key that is null is an error, and so is one that repeats, unless the settings let the last win. */
export function checkedMap(keyList: string, valueList: string, sql: SqlWriter, { type, settings }: Call): string {
  const { keyType } = type as MapType;
  return sql.once([keyList, valueList], (keys, values) => {
    const isNull = sql.fail(() => new KindlabError("NULL_MAP_KEY", "A map's key cannot be null."));
    const uneven = sql.fail(() => new KindlabError("MAP_KEY_VALUE_DIFF_SIZES", "A map needs as many values as keys."));
    // list_unique tells one NaN from another, and a search does not.
    const hasRepeats = isFloating(keyType)
      ? `len(${firstOfEachKey(keys)}) < len(${keys})`
      : `list_unique(${keys}) < len(${keys})`;
    const repeats =
      settings.mapKeyDedupPolicy === "LAST_WIN"
        ? withLastValues(keys, values, sql)
        : sql.fail((all) => duplicatedKey(`are ${all}`), keys);
    return `CASE WHEN len(${keys}) <> len(${values}) THEN ${uneven} WHEN list_count(${keys}) < len(${keys}) THEN ${isNull}
      WHEN ${hasRepeats} THEN ${repeats} ELSE map(${keys}, ${values}) END`;
  });
}

const firstOfEachKey = (keys: string): string =>
  `list_filter(${keys}, lambda item, place: list_position(${keys}, item) = place)`;

/** Each key keeps the place where it first came, and takes the value that it came with last. */
function withLastValues(keys: string, values: string, sql: SqlWriter): string {
  const lastValue = `list_extract(${values}, -list_position(list_reverse(${keys}), item))`;
  return sql.once(
    [firstOfEachKey(keys)],
    (distinct) => `map(${distinct}, list_transform(${distinct}, lambda item: ${lastValue}))`,
  );
}

/** Spark does not check the keys that a cast makes, and so can hold a map that DuckDB cannot. */
export function mapOfCastKeys(keyList: string, valueList: string, sql: SqlWriter): string {
  return sql.once([keyList, valueList], (keys, values) => {
    const refusal = sql.fail(
      (all) =>
        unsupported(`A cast that makes a map's keys equal or null, as in ${all},`, "Cast its map_entries instead."),
      keys,
    );
    return `CASE WHEN list_unique(${keys}) < len(${keys}) THEN ${refusal} ELSE map(${keys}, ${values}) END`;
  });
}
