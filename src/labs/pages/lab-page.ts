import { createHash } from "node:crypto";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { STYLE } from "./style.js";

export const GENERATOR = '<meta name="generator" content="kindlab">';

/** Whatever a submission holds, the browser runs no script but ours, and loads nothing. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** A page that follows the reader's theme. Only one with a script may call its own server. */
export function labPage(title: string, body: readonly string[], script?: string): string {
  let policy = POLICY;
  if (script)
    policy += `; connect-src 'self'; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${GENERATOR}
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
${body.filter(Boolean).join("\n")}
${script ? `<script>${script}</script>` : ""}
</body>
</html>
`;
}

export function tableHtml(
  headings: readonly string[],
  rows: readonly (readonly string[])[],
  numeric: readonly number[],
): string {
  const cells = (tag: string, row: readonly string[]): string =>
    row.map((cell, i) => `<${tag}${numeric.includes(i) ? ' class="number"' : ""}>${cell}</${tag}>`).join("");
  const body = rows.map((row) => `<tr>${cells("td", row)}</tr>`).join("\n");
  return `<div class="scroll"><table><thead><tr>${cells("th", headings)}</tr></thead><tbody>\n${body}\n</tbody></table></div>`;
}

export const notice = (text: string): string => `<p class="notice">${escapeHtml(text)}</p>`;
