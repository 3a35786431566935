import type { Fate } from "../../query/settings/fate.js";
import { findSetting, settingNames } from "../../query/settings/spark-settings.js";
import type { RuntimeConfig } from "./runtime-config.js";

/** `SET -v` says what kindlab does with a setting, where Spark quotes its manual. */
const MEANINGS: Readonly<Record<Fate, string>> = {
  honoured: "Has the effect that it has in Spark.",
  harmless: "Changes no answer here.",
  lacking: "Not supported: another value is ignored, with a warning.",
  refused: "Not supported: another value is an error.",
};

const initialSettings = new WeakMap<RuntimeConfig, ReadonlyMap<string, string | undefined>>();

/** A setting's value or default, as `SET key` shows it. */
export function shownValue(conf: RuntimeConfig, key: string): string {
  return conf.given(key) ?? findSetting(key)?.default ?? "<undefined>";
}

/** The rows of `SET`. */
export function givenSettings(conf: RuntimeConfig): string[][] {
  const values = conf.getAll;
  return Object.keys(values)
    .sort()
    .map((key) => [key, values[key]]);
}

/** The rows of `SET -v`. */
export function everySqlSetting(conf: RuntimeConfig): string[][] {
  return settingNames()
    .filter((key) => key.startsWith("spark.sql."))
    .map((key) => [key, shownValue(conf, key), MEANINGS[findSetting(key)?.fate ?? "harmless"], ""]);
}

/** Keeps what the builder set, which is what RESET goes back to. */
export function noteInitialSettings(conf: RuntimeConfig): void {
  initialSettings.set(conf, new Map(Object.keys(conf.getAll).map((key) => [key, conf.given(key)])));
}

/** Puts one setting, or all, back as it was when the session began. */
export function resetSettings(conf: RuntimeConfig, only?: string): void {
  const initial = initialSettings.get(conf);
  const keys = only === undefined ? [...Object.keys(conf.getAll), ...(initial?.keys() ?? [])] : [only];
  for (const key of keys) {
    const value = initial?.get(key);
    if (value === undefined) conf.unset(key);
    else if (value !== conf.given(key)) conf.set(key, value);
  }
}
