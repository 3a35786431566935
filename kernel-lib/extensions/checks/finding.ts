import type { Rule } from "../../frame/session/check-rules.js";

/** A sign that an analysis is unsound. Its message says what happened, why it matters, and the fix, a line each. */
export interface Finding {
  readonly rule: Rule;
  readonly message: string;
}

export function finding(rule: Rule, happened: string, matters: string, fix: string): Finding {
  return Object.freeze({ rule, message: [happened, matters, fix].join("\n") });
}

/** A count with commas between its thousands. */
export const whole = (count: number): string => count.toLocaleString("en-US");
export const percent = (part: number, total: number): string => `${Math.round((100 * part) / total)}%`;
export const named = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(", ");
