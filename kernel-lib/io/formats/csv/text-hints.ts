import { suggestPatterns } from "../../../core/datetime/suggest-pattern.js";
import { notify } from "../../../runtime/display/notice.js";
import { isMissingMark, readNumber } from "../fields/spellings.js";

/** The option that would give these values a type, if one would. */
function adviceFor(values: readonly string[]): string | undefined {
  const [mark] = values.filter(isMissingMark);
  const present = values.filter((value) => !isMissingMark(value));
  if (present.length === 0) return undefined;
  const patterns = suggestPatterns(present[0]).filter((pattern) =>
    present.every((value) => suggestPatterns(value).includes(pattern)),
  );
  const options = patterns.map((pattern) => {
    const option = pattern.includes(":") ? "timestampFormat" : "dateFormat";
    return `{ ${option}: "${pattern}" }`;
  });
  if (options.length > 0) return `dates. Give ${options.join(" or ")}`;
  if (mark?.trim() && present.every((value) => Number.isFinite(Number(value)))) {
    return `numbers with '${mark}'. Give { nullValue: ${JSON.stringify(mark)} }`;
  }
  const fitting = ([".", ","] as const).find((point) => present.every((value) => readNumber(value, point)));
  if (!fitting || !present.some((value) => value.includes(","))) return undefined;
  const marks = fitting === "," ? "a decimal comma" : "commas";
  return `numbers with ${marks}. Read the file with spark.read.auto`;
}

/** Points out the columns that Spark's rules leave as text although they look like something else. `seen` is some values of each. */
export function hintAtTextColumns(fileName: string, seen: ReadonlyMap<string, readonly string[]>): void {
  const byAdvice = new Map<string, string[]>();
  for (const [name, values] of seen) {
    const advice = adviceFor(values);
    if (advice) byAdvice.set(advice, [...(byAdvice.get(advice) ?? []), `\`${name}\``]);
  }
  const lines = [...byAdvice].map(([advice, names]) => {
    const verb = names.length > 1 ? "look" : "looks";
    return `${names.join(", ")} ${verb} like ${advice}.`;
  });
  if (lines.length > 0) {
    notify({ level: "hint", message: `Some of ${fileName} was read as text.\n${lines.join("\n")}` });
  }
}
