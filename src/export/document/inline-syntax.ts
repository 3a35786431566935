import { parseAttributes } from "./attributes.js";
import type { Image } from "./parts.js";
import type { Complain } from "./settings.js";

/** One `@key`, which names a work or a label, with the Markdown around it in its brackets. */
export interface Mention {
  readonly key: string;
  readonly prefix: string;
  readonly suffix: string;
  /** Whether it is `-@key`, which leaves out a work's author, or the word before a figure's number. */
  readonly isShort: boolean;
}

/** What to write for each piece of Quarto's inline syntax. Where there is no answer, the source stays. */
export interface InlineHandlers {
  readonly complain: Complain;
  equation(tex: string, label: string | undefined): string | undefined;
  footnote(label: string): string | undefined;
  inlineNote(text: string): string;
  image(image: Image): string;
  /** `[see @a, p. 3; @b]` */
  bracketed(mentions: readonly Mention[]): string | undefined;
  /** `@a` or `@a [p. 3]` */
  bare(mention: Mention): string | undefined;
}

const KEY = String.raw`@(?:\{(?<braced>[^{}\s]+)\}|(?<key>[\p{L}\p{N}_](?:(?:_+|[:.+/-])?[\p{L}\p{M}\p{N}])*))`;
/** After a letter or a digit, `@` is part of an e-mail address. */
const WORD_START = String.raw`(?<![\p{L}\p{N}])`;
const BRACKETS = String.raw`(?:\\.|[^\[\]\\]|\[(?:[^\[\]]|\[[^\[\]]*\])*\])*`;
const PARENTHESES = String.raw`[^()\n]*?(?:\([^()\n]*\)[^()\n]*?)*`;

/** In order of precedence. One with no named group is passed over, since nothing inside it is syntax. */
const SYNTAX = new RegExp(
  [
    String.raw`\\.`,
    String.raw`(?<ticks>\x60+)(?!\x60)[^]*?(?<!\x60)\k<ticks>(?!\x60)`,
    String.raw`\$\$(?<tex>[^]+?)\$\$(?:\s*\{#(?<equation>eq-[^\s{}]+)\s*\})?`,
    String.raw`\$(?=\S)(?:\\.|[^$\x60\\])*?[^\s\\$\x60]\$(?!\d)`,
    String.raw`\{\{<\s*(?<shortcode>[\w-]+).*?>\}\}`,
    String.raw`<!--[^]*?-->|<code\b[^]*?</code>|</?[a-zA-Z][\w-]*(?:\s[^<>]*)?>`,
    String.raw`\b(?:https?://|www\.|mailto:)[^\s<>\[\]]+`,
    String.raw`\[\^(?<footnote>[^\s\[\]]+)\]`,
    String.raw`\^\[(?<note>${BRACKETS})\](?!\()`,
    String.raw`!\[(?<alt>${BRACKETS})\]\((?<destination>${PARENTHESES})\)\{(?<attributes>[^{}#]*)\}`,
    String.raw`\[${BRACKETS}\]\(${PARENTHESES}\)`,
    String.raw`\[(?<group>[^\[\]@]*@[^\[\]]*)\]`,
    String.raw`${WORD_START}${KEY}(?: \[(?<locator>[^\[\]@^]+)\](?![(\[]))?`,
    String.raw`\{(?<stray>#(?:fig|tbl|sec|eq)-[^\s{}]+)`,
  ].join("|"),
  "gu",
);
const MENTION = new RegExp(String.raw`^(?<prefix>[^@]*?)${WORD_START}(?<!\\)(?<dash>-?)${KEY}(?<suffix>[^@]*)$`, "u");
/** A semicolon that ends a character reference parts nothing. */
const SEPARATOR = /(?<!&#?\w+);/;

type Groups = Record<string, string | undefined>;

/** Rewrites the references, citations, footnotes and equations of some Markdown, and leaves its code and links alone. */
export function rewriteInline(source: string, handlers: InlineHandlers): string {
  return source.replace(
    SYNTAX,
    (whole: string, ...rest: unknown[]) => rewrite(rest.at(-1) as Groups, handlers) ?? whole,
  );
}

function rewrite(groups: Groups, handlers: InlineHandlers): string | undefined {
  const { tex, footnote, note, alt = "", destination, attributes = "", group, locator = "", shortcode, stray } = groups;
  if (tex) return handlers.equation(tex, groups.equation);
  if (footnote) return handlers.footnote(footnote);
  if (note) return handlers.inlineNote(note);
  if (group) return bracketed(group, handlers);
  const key = groups.key ?? groups.braced;
  if (key) return handlers.bare({ key, prefix: "", suffix: locator, isShort: false });
  const values = parseAttributes(attributes)?.values;
  if (destination && values) return handlers.image({ alt: values["fig-alt"] ?? alt, destination, width: values.width });

  if (shortcode === "pagebreak") handlers.complain("`{{< pagebreak >}}` must be on a line of its own.");
  else if (shortcode) handlers.complain(`kindlab has no shortcode \`${shortcode}\`, so it shows as text.`);
  if (stray) {
    handlers.complain(
      `{${stray}} labels nothing. A label ends a heading, a table's \`: Caption\`, \`$$…$$\`, or an image on a line of its own.`,
    );
  }
  return undefined;
}

function bracketed(inside: string, handlers: InlineHandlers): string | undefined {
  const mentions: Mention[] = [];
  for (const item of inside.split(SEPARATOR)) {
    const groups = MENTION.exec(item)?.groups;
    if (!groups) return `[${rewriteInline(inside, handlers)}]`;
    const { prefix, dash, key, braced, suffix } = groups;
    mentions.push({ key: key ?? braced, prefix: prefix.trim(), suffix: suffix.trim(), isShort: dash === "-" });
  }
  return handlers.bracketed(mentions);
}
