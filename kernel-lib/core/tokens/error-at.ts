import { KindlabError } from "../errors/kindlab-error.js";

/** How much of a long line is shown on each side of the fault. */
const CONTEXT = 60;

/** An error that ends with the line of `text` that holds `[start, end)`, and carets under that part. */
export function errorAt(
  condition: string,
  detail: string,
  text: string,
  { start, end }: { readonly start: number; readonly end: number },
): KindlabError {
  const linesBefore = text.slice(0, start).split(/\r\n|\r|\n/);
  const before = linesBefore[linesBefore.length - 1];
  const [after] = text.slice(start, start + CONTEXT + 1).split(/[\r\n]/);
  const left = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before;
  const right = after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after;
  const carets = "^".repeat(Math.max(1, Math.min(end - start, right.length)));
  const place = `At line ${linesBefore.length}, column ${before.length + 1}:`;
  const excerpt = `${left}${right}`.replaceAll("\t", " ");
  return new KindlabError(condition, `${detail}\n${place}\n  ${excerpt}\n  ${" ".repeat(left.length)}${carets}`);
}
