import { type Attributes, NO_ATTRIBUTES, parseAttributes, splitAttributes } from "./attributes.js";
import { DIV_FENCE, type MarkdownBlock, markdownBlocks, PAGE_BREAK } from "./markdown-blocks.js";
import type { FloatKind, Part } from "./parts.js";
import type { Complain } from "./settings.js";

/** What the reader of a Markdown text needs of its cell. */
export interface MarkdownContext {
  readonly complain: Complain;
  /** The cell's footnotes by label, to which the text adds its own. */
  readonly footnotes: Map<string, readonly Part[]>;
  /** Whether an image alone in a paragraph has its text as a caption, as in Quarto and unlike Jupyter. */
  readonly captionsImages: boolean;
}

const TABLE_CAPTION = /^ {0,3}(?:[Tt]able)?: +(?=\S)/;
const IMAGE = /^\s*!\[(.*)\]\(([^()]*(?:\([^()]*\)[^()]*)*)\)(?:\{([^{}]*)\})?\s*$/;
const FILE_NAME = /\.(png|jpe?g|gif|svg|webp)$/i;
const RAW_TEXT_ELEMENT = /^\s*<(?:pre|script|style|textarea)\b/i;

/** Finds Quarto's block syntax in a Markdown text. The rest stays as it was written. */
export function readMarkdown(source: string, context: MarkdownContext): Part[] {
  return new BlockReader(markdownBlocks(source.normalize()), context).parts();
}

export function floatKindOf(label: string | undefined): FloatKind | undefined {
  return (["fig", "tbl"] as const).find((kind) => label?.startsWith(`${kind}-`));
}

class BlockReader {
  readonly #blocks: readonly MarkdownBlock[];
  readonly #context: MarkdownContext;
  #next = 0;

  constructor(blocks: readonly MarkdownBlock[], context: MarkdownContext) {
    this.#blocks = blocks;
    this.#context = context;
  }

  /** Reads to the end of the text, or of the div that is open. */
  parts(isInDiv = false): Part[] {
    const parts: Part[] = [];
    while (this.#next < this.#blocks.length) {
      const block = this.#blocks[this.#next++];
      if (isInDiv && block.type === "directive" && /^[:\s]+$/.test(block.lines[0])) return parts;
      parts.push(...this.#partsOf(block));
    }
    if (isInDiv) this.#context.complain("A `:::` block has no end. Close it with a line of `:::` in the same cell.");
    return parts;
  }

  #partsOf(block: MarkdownBlock): Part[] {
    switch (block.type) {
      case "directive":
        return this.#directive(block.lines[0].trim());
      case "heading_open":
        return [heading(block)];
      case "table_open":
        return [this.#table(block.lines)];
      case "paragraph_open":
        return this.#paragraph(block.lines);
      case "footnote_reference_open":
        this.#footnote(block);
        return [];
      case "other":
        return [{ kind: "verbatim", text: block.lines.join("\n") }];
      default:
        return apartFromCode(block);
    }
  }

  #directive(line: string): Part[] {
    if (PAGE_BREAK.test(line)) return [{ kind: "page-break" }];
    const [, inside, className] = DIV_FENCE.exec(line) ?? [];
    const attributes = parseAttributes(inside ?? `.${className ?? ""}`);
    return attributes ? this.#div(attributes, this.parts(true)) : [{ kind: "verbatim", text: `${line}\n` }];
  }

  #div({ id, classes, values }: Attributes, parts: Part[]): Part[] {
    if (id === "refs") return [...parts, { kind: "references" }];
    const kind = floatKindOf(id);
    if (kind) {
      const last = parts.at(-1);
      const text = parts.length > 1 && last?.kind === "text" ? last.text : undefined;
      const content = text === undefined ? parts : parts.slice(0, -1);
      return [
        { kind: "float", caption: { kind, label: id, text: text?.trim() ?? "" }, parts: asSubfloats(content, kind) },
      ];
    }
    const type = /\bcallout-(note|tip|warning|caution|important)\b/.exec(classes.join(" "))?.[1];
    if (type) {
      const [first, ...rest] = parts;
      if (first?.kind === "heading") return [{ kind: "callout", type, title: first.text, parts: rest }];
      return [{ kind: "callout", type, title: values.title ?? type[0].toUpperCase() + type.slice(1), parts }];
    }
    const name = id ?? classes[0] ?? Object.keys(values)[0];
    this.#context.complain(`kindlab has no \`:::\` block named \`${name}\`, so its content shows as ordinary text.`);
    return [...parts, { kind: "verbatim", text: "" }];
  }

  /** A table's caption is its last line, or the paragraph after it. */
  #table(lines: readonly string[]): Part {
    const at = lines.findIndex((line, i) => i > 1 && TABLE_CAPTION.test(line));
    if (at > 0) return captionedTable(lines.slice(0, at), lines.slice(at));
    const following = this.#blocks[this.#next];
    if (following?.type !== "paragraph_open" || !TABLE_CAPTION.test(following.lines[0])) return textOf(lines);
    this.#next++;
    return captionedTable(lines, following.lines);
  }

  #paragraph(lines: readonly string[]): Part[] {
    if (TABLE_CAPTION.test(lines[0]) && this.#blocks[this.#next]?.type === "table_open") {
      return [captionedTable(this.#blocks[this.#next++].lines, lines)];
    }
    const whole = this.#figure(lines.join(" "), this.#context.captionsImages);
    if (whole) return [whole];
    const figures = lines.map((line) => this.#figure(line, false));
    return figures.some(Boolean) ? lines.map((line, i) => figures[i] ?? textOf([line])) : [textOf(lines)];
  }

  #figure(source: string, mayLackLabel: boolean): Part | undefined {
    const [whole, text, destination, inside] = IMAGE.exec(source) ?? [];
    if (!whole || text.includes("![")) return undefined;
    const { id, values } = parseAttributes(inside ?? "") ?? NO_ATTRIBUTES;
    const kind = floatKindOf(id);
    if (!kind && (!mayLackLabel || text === "" || FILE_NAME.test(text))) return undefined;
    const image = { alt: values["fig-alt"] ?? text, destination, width: values.width };
    const caption = { kind: kind ?? "fig", text, label: id, isUnnumbered: !kind };
    return { kind: "float", caption, parts: [{ kind: "image", image }] };
  }

  #footnote({ lines, tokens }: MarkdownBlock): void {
    const { footnotes, complain } = this.#context;
    const label = String(tokens[0].meta?.label);
    const text = lines
      .join("\n")
      .replace(/^.*?\]:[ \t]*/, "")
      .replace(/^(?: {4}|\t)/gm, "");
    if (footnotes.has(label)) complain(`The footnote [^${label}] is defined twice. Give the second another label.`);
    else footnotes.set(label, readMarkdown(text, this.#context));
  }
}

/** Labelled figures or tables inside another are its (a), (b) and so on. */
function asSubfloats(parts: readonly Part[], kind: FloatKind): Part[] {
  let subIndex = 0;
  return parts.map((part) => {
    if (part.kind !== "float" || part.caption.kind !== kind || part.caption.isUnnumbered) return part;
    return { ...part, caption: { ...part.caption, subIndex: subIndex++, isNested: true } };
  });
}

function textOf(lines: readonly string[]): Part {
  return { kind: "text", text: lines.join("\n") };
}

function heading({ tokens: [opening, inline] }: MarkdownBlock): Part {
  const { text, attributes } = splitAttributes(inline.content.replaceAll("\n", " "));
  return {
    kind: "heading",
    level: Number(opening.tag[1]),
    text,
    label: attributes.id,
    isUnnumbered: attributes.classes.includes("unnumbered"),
    isUnlisted: attributes.classes.includes("unlisted"),
  };
}

function captionedTable(table: readonly string[], caption: readonly string[]): Part {
  const { text, attributes } = splitAttributes(caption.join(" ").replace(TABLE_CAPTION, ""));
  return { kind: "float", caption: { kind: "tbl", text, label: attributes.id }, parts: [textOf(table)] };
}

/** A block's lines, with those of code kept apart, since a list or a quotation may hold some. */
function apartFromCode({ lines, tokens, start }: MarkdownBlock): Part[] {
  const parts: Part[] = [];
  let next = 0;
  for (const { type, map, content } of tokens) {
    const isCode =
      type === "fence" || type === "code_block" || (type === "html_block" && RAW_TEXT_ELEMENT.test(content));
    if (!isCode || !map) continue;
    const [from, to] = map.map((line) => line - start);
    if (from > next) parts.push(textOf(lines.slice(next, from)));
    parts.push({ kind: "verbatim", text: lines.slice(from, to).join("\n") });
    next = to;
  }
  if (next < lines.length) parts.push(textOf(lines.slice(next)));
  return parts;
}
