import { KindlabError } from "../../core/errors/kindlab-error.js";
import { editDistance } from "../../core/errors/nearest-names.js";
import { notifyOnce } from "../../runtime/display/notice.js";
import { meetFate } from "./fate.js";
import { findSetting, type Setting, settingNames } from "./spark-settings.js";

const MAX_TYPOS = 2;
const MIN_DISTINCTIVE_LENGTH = 20;

/** Refuses a value that a setting cannot take, and warns of one that kindlab ignores. */
export function checkSetting(key: string, value: string): void {
  const setting = findSetting(key);
  if (!setting) {
    checkUnknown(key, value);
    return;
  }
  if (setting.fate === "honoured") checkValue(key, value, setting);
  meetFate(`The setting ${key}`, value, setting);
}

export function checkFlag(key: string, value: string): void {
  if (!/^(true|false)$/i.test(value.trim())) throw wrongType(key, value, "true or false");
}

function checkValue(key: string, value: string, { choices, default: defaultValue = "" }: Setting): void {
  if (/^(true|false)$/.test(defaultValue)) checkFlag(key, value);
  if (/^\d+$/.test(defaultValue) && !/^-?\d+$/.test(value.trim())) throw wrongType(key, value, "a whole number");
  if (choices && !choices.includes(value.trim().toUpperCase())) {
    throw new KindlabError(
      "INVALID_CONF_VALUE.OUT_OF_RANGE_OF_OPTIONS",
      `${key} is one of ${choices.join(", ")}, not '${value}'.`,
    );
  }
}

function wrongType(key: string, value: string, expected: string): KindlabError {
  return new KindlabError("INVALID_CONF_VALUE.TYPE_MISMATCH", `${key} is ${expected}, not '${value}'.`);
}

/** Spark keeps any key in silence. But a typo in `partitionOverwriteMode` would cost a table, so one is pointed out. */
function checkUnknown(key: string, value: string): void {
  const meant = key.startsWith("kindlab.") ? undefined : settingMeantBy(key);
  if (meant) {
    notifyOnce({
      level: "warning",
      message: `Spark has no setting ${key}, so it changes nothing. Did you mean \`${meant}\`?`,
    });
  } else if (key.startsWith("spark.sql.legacy.")) {
    // Older versions of Spark had more of these, and each changed an answer.
    meetFate(`The setting ${key}`, value, { fate: "lacking" });
  }
}

/** A setting that can change an answer, whose name is nearly this one, or is this one under another prefix. */
function settingMeantBy(key: string): string | undefined {
  const given = key.toLowerCase();
  const lastPart = (name: string): string => name.slice(name.lastIndexOf(".") + 1);
  const isMisspelt = (name: string): boolean =>
    Math.abs(name.length - given.length) <= MAX_TYPOS && editDistance(given, name.toLowerCase()) <= MAX_TYPOS;
  // A short last part, such as `timeZone`, may well end a key of the user's own.
  const hasOtherPrefix = (name: string): boolean =>
    lastPart(name).length >= MIN_DISTINCTIVE_LENGTH && lastPart(name).toLowerCase() === lastPart(given);
  const names = settingNames().filter((name) => findSetting(name)?.fate !== "harmless");
  return names.find((name) => hasOtherPrefix(name) || (given.startsWith("spark") && isMisspelt(name)));
}
