import { createHash } from "node:crypto";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { APP_STYLE } from "../../../kernel-lib/ui/style.js";
import { STYLE } from "./style.js";

/** Whatever a notebook puts in the page, the browser runs no script but ours, and makes no request. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

export function page(title: string, body: string, script?: string): string {
  const allowed = script ? `; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'` : "";
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}${allowed}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="kindlab">
<title>${escapeHtml(title)}</title>
<style>${STYLE}${body.includes("kl-app") ? APP_STYLE : ""}</style>
</head>
<body>
${body}${script ? `\n<script>${script}</script>` : ""}
</body>
</html>
`;
}

export function runDate(): string {
  return new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
}
