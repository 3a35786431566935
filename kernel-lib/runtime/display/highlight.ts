import hljs from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import json from "highlight.js/lib/languages/json";
import python from "highlight.js/lib/languages/python";
import sql from "highlight.js/lib/languages/sql";
import typescript from "highlight.js/lib/languages/typescript";
import { escapeHtml } from "./escape-html.js";

for (const [name, grammar] of Object.entries({ bash, json, python, sql, typescript }))
  hljs.registerLanguage(name, grammar);
hljs.registerAliases(["js", "javascript"], { languageName: "typescript" });

/** Longer source is pasted data, and highlighting slows sharply on it. */
const MAX_CHARACTERS = 20_000;

/** Code as HTML, coloured if the language is one that a notebook is likely to quote. */
export function highlight(code: string, language: string): string {
  if (code.length > MAX_CHARACTERS || !hljs.getLanguage(language)) return escapeHtml(code);
  return hljs.highlight(code, { language, ignoreIllegals: true }).value;
}
