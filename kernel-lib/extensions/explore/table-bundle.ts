import type { Frame } from "../../frame/frame.js";
import type { TableLook } from "../../frame/verbs/formatted-table.js";
import { previewOf } from "../../frame/verbs/show.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import type { MimeBundle } from "../../runtime/display/mime.js";
import { callout } from "../../runtime/display/notice.js";
import type { Preview } from "../../runtime/display/text-table.js";

const USUAL_PAGE_SIZE = 10;
const USUAL_ROWS = 20;
const LARGEST_FIRST_PAGE = 100;

/**
 * The plain table that `draw` makes of the rows that it fetches. Where a person could use one, it is marked to be replaced
 * in the page by a live table, whose first page is those same rows.
 */
export async function tableBundle(
  frame: Frame,
  draw: (fetch: typeof previewOf) => Promise<MimeBundle>,
  look?: TableLook,
): Promise<MimeBundle> {
  const frontEnd = currentFrontEnd();
  if (!frontEnd.isAttended?.() || frame.plan.output.length === 0) return draw(previewOf);
  let first: Preview | undefined;
  const bundle = await draw(async (...request) => {
    first = await previewOf(...request);
    return first;
  });
  const { liveMarker } = await import("./notebook-tables.js");
  const source = { frame, first, formats: look?.formats, code: frontEnd.codeOf?.(frame) };
  const marker = liveMarker(frontEnd, source, pageSizeFor(first, look?.rows));
  return { ...bundle, "text/html": `${bundle["text/html"]}${marker}` };
}

/** A short table shows whole, and so do the rows that were asked for. */
function pageSizeFor(first: Preview | undefined, rows = USUAL_ROWS): number {
  if (rows === USUAL_ROWS && first?.hasMore) return USUAL_PAGE_SIZE;
  return Math.min(Math.max(rows, 1), LARGEST_FIRST_PAGE);
}

export function streamBundle(description: string): MimeBundle {
  const text = `Streaming ${description}`;
  const advice =
    'A stream has no rows to show until it runs. Start it with `.writeStream.format("memory").queryName("rows").start()`, and explore `spark.table("rows")`.';
  return { ...callout("Stream", `${description}\n${advice}`, "#3b7dd8"), "text/plain": text };
}
