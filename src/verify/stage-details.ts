const UID = /\w+_[\da-f]{12}\b/;
/** A model that once printed its uid alone. One that has more to say goes on with a comma. */
const MODEL_NAME = new RegExp(`\\b\\w+Model: uid=(?=${UID.source}(?!, \\w+=))`, "g");
const ENDS_WITH_STAGE = new RegExp(`${UID.source}(, \\w+=\\w+)* \\{$`);

/**
 * Printed lines, with each stage and model by its one-line name alone, as version 0.1 printed it. What follows the name
 * in braces is new, so an older run has nothing to compare it with.
 */
export function withoutStageDetails(lines: readonly string[]): string[] {
  const kept: string[] = [];
  /** The line that opened the details being passed over, without its brace. */
  let heading: string | undefined;
  for (const [i, line] of lines.entries()) {
    if (heading !== undefined && !line.startsWith("}")) continue;
    const whole = heading === undefined ? line : heading + line.slice(1);
    heading = opensDetails(line, lines[i + 1]) ? whole.slice(0, -" {".length) : undefined;
    if (heading === undefined) kept.push(whole.replace(MODEL_NAME, ""));
  }
  return kept;
}

/** A stage of the user's own may have any name, and then has only its parameters to show. */
function opensDetails(line: string, next = ""): boolean {
  if (!line.endsWith(" {")) return false;
  return /^ {2}params: \w+=/.test(next) || (ENDS_WITH_STAGE.test(line) && /^ {2}\w[\w ]*:/.test(next));
}
