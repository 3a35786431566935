import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import type { Caption, Heading, Markup } from "../document/markup.js";

const anchor = (id: string): string => `<a id="${escapeHtml(id)}"></a>`;
const link = (id: string, text: string): string => `[${text}](#${id.replace(/[\s()<>]/g, escapeCharacter)})`;
const escapeCharacter = (character: string): string => `%${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
const paragraphs = (texts: readonly string[]): string => texts.filter(Boolean).join("\n\n");

export const headingText = ({ number, text }: Heading): string => (number ? `${number} ${text}` : text);

function float({ kind, name, text, ids }: Caption, content: string): string {
  const label = name && (text ? `**${name}.** ` : `**${name}**`);
  const caption = `${label ?? ""}${text}`;
  const anchors = ids.map(anchor).join("");
  return paragraphs(kind === "fig" ? [anchors, content, caption] : [anchors, caption, content]);
}

/** Markdown as GitHub reads it. */
export const MARKDOWN_MARKUP: Markup = {
  float,
  link,
  crossReference: link,
  heading(heading) {
    const line = heading.isTitle ? "" : `${"#".repeat(heading.level)} ${headingText(heading)}`;
    return paragraphs([heading.id ? anchor(heading.id) : "", line]);
  },
  image: ({ alt, destination }) => `![${alt}](${destination})`,
  callout: (_type, title, content) => `**${title}**\n\n${content}`.replace(/^/gm, "> "),
  equation(tex, numbered) {
    if (!numbered) return undefined;
    return `${anchor(numbered.id)}\n\n$$\n${tex.trim()} \\tag{${numbered.number}}\n$$\n`;
  },
  citation: (text) => text,
  unresolved: (text) => `**${text.replace("@", "?@")}**`,
  footnote: (number) => `[^${number}]`,
  references: (references) => paragraphs(references.map(({ id, text }) => anchor(id) + text.replace(/<\/?em>/g, "*"))),
  pageBreak: '<div style="break-after: page"></div>',
};
