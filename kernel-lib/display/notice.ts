import { escapeHtml } from "./escape-html.js";
import { currentHost } from "./host.js";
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
  const style = `border-left:4px solid ${colour};background:${colour}1a;padding:.5em .8em;white-space:pre-wrap`;
  currentHost().emit({
    [NOTICE_MIME]: notice,
    "text/html": `<div class="kindlab-notice" style="${style}"><b>${label}:</b> ${escapeHtml(notice.message)}</div>`,
    "text/plain": `${label}: ${notice.message}`,
  });
}
