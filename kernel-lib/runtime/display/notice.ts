import type { FrontEnd } from "../../host/front-end.js";
import { escapeHtml } from "./escape-html.js";
import { currentFrontEnd } from "./front-end.js";
import type { MimeBundle } from "./mime.js";
import { NOTICE_MIME } from "./mime.js";

/** A hint offers a better way. A warning changes how the results must be read, so reports repeat it at the top. */
export interface Notice {
  level: "hint" | "warning";
  message: string;
}

const LOOKS = { hint: { label: "Hint", colour: "#3b7dd8" }, warning: { label: "Warning", colour: "#d9822b" } };

/** Tells the user something as ordinary output. Never stderr, which graders count as failure. */
export function notify(notice: Notice): void {
  const { label, colour } = LOOKS[notice.level];
  currentFrontEnd().emit({ [NOTICE_MIME]: notice, ...callout(label, notice.message, colour) });
}

/** The messages given so far by each front end, in the cell that it is running. */
const given = new WeakMap<FrontEnd, { cellRun: number | undefined; messages: Set<string> }>();

/** Like `notify`, but a loop does not repeat it. A cell that is run again does, as its old output is gone. */
export function notifyOnce(notice: Notice): void {
  const frontEnd = currentFrontEnd();
  const cellRun = frontEnd.cellRun?.();
  let said = given.get(frontEnd);
  if (!said || said.cellRun !== cellRun) {
    said = { cellRun, messages: new Set() };
    given.set(frontEnd, said);
  }
  if (said.messages.has(notice.message)) return;
  said.messages.add(notice.message);
  notify(notice);
}

/** A message that stands out from the results around it. */
export function callout(label: string, message: string, colour: string): MimeBundle {
  const style = `border-left:4px solid ${colour};background:${colour}1a;padding:.5em .8em;white-space:pre-wrap`;
  return {
    "text/html": `<div class="kindlab-notice tex2jax_ignore mathjax_ignore" style="${style}"><b>${label}:</b> ${withCode(message)}</div>`,
    "text/plain": `${label}: ${message}`,
  };
}

/** A message as HTML, with what it has in backticks set as code. */
export const withCode = (message: string): string => escapeHtml(message).replace(/`([^`\n]+)`/g, "<code>$1</code>");
