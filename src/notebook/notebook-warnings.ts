import { NOTICE_MIME } from "../../kernel-lib/runtime/display/mime.js";
import type { Notice } from "../../kernel-lib/runtime/display/notice.js";
import { displayedBundles, type Notebook } from "./notebook.js";

/** The warnings that the library gave while the notebook ran, each once. */
export function notebookWarnings(notebook: Notebook): string[] {
  const notices = displayedBundles(notebook).map((bundle) => bundle[NOTICE_MIME] as Notice | undefined);
  return [...new Set(notices.flatMap((notice) => (notice?.level === "warning" ? [String(notice.message)] : [])))];
}
