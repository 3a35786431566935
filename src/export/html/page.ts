import { createHash } from "node:crypto";
import { CHART_STYLE } from "../../../kernel-lib/extensions/charts/page-style.js";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { APP_STYLE } from "../../../kernel-lib/ui/style.js";
import { TABLE_STYLE } from "../tables/style.js";
import { mathsFontStyle } from "./maths-font.js";
import { PRINT_STYLE } from "./print-style.js";
import { STYLE } from "./style.js";

/** Whatever a notebook puts in the page, the browser runs no script but ours, and makes no request. */
const POLICY =
  "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

export interface PageOptions {
  readonly lang?: string;
  /** A size that CSS has a name for. */
  readonly paper?: string;
}

export function page(title: string, body: string, script?: string, { lang, paper = "a4" }: PageOptions = {}): string {
  const styles = [
    STYLE,
    PRINT_STYLE,
    `@page { size: ${paper}; }`,
    body.includes("kl-app") ? APP_STYLE : "",
    body.includes("<math") ? mathsFontStyle() : "",
    script ? CHART_STYLE : "",
    TABLE_STYLE,
  ];
  const allowed = script ? `; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'` : "";
  return `<!doctype html>
<html${lang ? ` lang="${escapeHtml(lang)}"` : ""}>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}${allowed}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="kindlab">
<title>${escapeHtml(title)}</title>
<style>${styles.join("")}</style>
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
