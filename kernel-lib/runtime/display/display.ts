import { isDanfoFrame } from "../../core/values/danfo-frame.js";
import { host } from "../../host/index.js";
import { danfoBundle } from "./danfo-table.js";
import { currentFrontEnd } from "./front-end.js";
import { DISPLAY, isDisplayable, type MimeBundle } from "./mime.js";

/** The forms in which a value is shown: its own if it has any, and otherwise the text that Node prints. */
export async function toMimeBundle(value: unknown): Promise<MimeBundle> {
  if (isDisplayable(value)) return value[DISPLAY]();
  if (isDanfoFrame(value)) return danfoBundle(value);
  return { "text/plain": host.inspect(value, { depth: 4, breakLength: 100 }) };
}

/**
 * Shows a value under the cell, as if it were the cell's last expression.
 *
 * @example
 * for (const part of df.randomSplit([0.8, 0.2], 42)) await display(part);
 */
export async function display(value: unknown): Promise<void> {
  currentFrontEnd().emit(await toMimeBundle(await value));
}

/**
 * Shows Markdown under the cell, so that a sentence can quote figures computed from the data. As a template tag, it
 * keeps the inserted values as plain text.
 *
 * @example
 * markdown`The table has **${await df.count()}** rows.`;
 */
export function markdown(source: string | TemplateStringsArray, ...values: unknown[]): void {
  currentFrontEnd().emit({
    "text/markdown": fillMarkdown(source, values),
    "text/plain": fillMarkdown(source, values, String),
  });
}

/**
 * Removes what the cell has shown so far. With `wait`, it stays until the next output, so that nothing flickers.
 *
 * @example
 * for (const year of years) {
 *   clearOutput({ wait: true });
 *   await sales.filter(F.year("Date").equalTo(year)).show();
 * }
 */
export function clearOutput({ wait = false }: { wait?: boolean } = {}): void {
  currentFrontEnd().clear?.(wait);
}

/** @internal */
export function fillMarkdown(
  source: string | TemplateStringsArray,
  values: readonly unknown[],
  format = escapeMarkdown,
): string {
  return typeof source === "string"
    ? source
    : source.reduce((text, part, i) => text + format(String(values[i - 1])) + part);
}

/** @internal Character references, because JupyterLab looks for `$` maths before it reads backslash escapes. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s*\n\s*/g, " ")
    .replace(
      /[\\`*_[\]<>&|~#!$]|^[-+=]|:(?=\/\/)|(?<![\p{L}\p{N}])@|^:|\{(?=[-.])/gu,
      (character) => `&#${character.charCodeAt(0)};`,
    );
}
