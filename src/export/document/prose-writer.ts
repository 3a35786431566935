import { rewriteInline } from "./inline-syntax.js";
import type { Caption, Heading, Markup } from "./markup.js";
import { type Known, Mentions } from "./mentions.js";
import { Numbering } from "./numbering.js";
import type { CaptionSource, HeadingPart, Part } from "./parts.js";
import type { Origin, Problem, Source } from "./read-source.js";
import type { Complain } from "./settings.js";

/** Brackets such as `[^a-z]` are a regular expression's. */
const CHARACTER_CLASS = /^(?:\w-\w)+$|[^\p{L}\p{N}_-]/u;

/** One pass over a report's prose, in its order, which numbers things and resolves what refers to them. */
export class ProseWriter {
  readonly problems: Problem[] = [];
  readonly headings: Heading[] = [];
  /** The text of each footnote, in the order of their numbers. */
  readonly footnotes: string[] = [];
  readonly numbering: Numbering;
  readonly mentions: Mentions;
  hasListedReferences = false;
  /** Whether nothing has been written since the last heading. */
  isUnderHeading = false;
  readonly #footnoteNumbers = new Map<readonly Part[], number>();
  readonly #source: Source;
  readonly #known: Known;
  readonly #markup: Markup;

  constructor(source: Source, known: Known, markup: Markup) {
    this.#source = source;
    this.#known = known;
    this.#markup = markup;
    this.numbering = new Numbering(source.front.words, this.problems);
    this.mentions = new Mentions(source, known, markup);
    this.mentions.addUncited(source.front.nocite, this.#complainOf(source.frontOrigin));
  }

  parts(parts: readonly Part[], origin: Origin): string {
    let written = "";
    for (const part of parts) {
      const text = this.#part(part, origin);
      if (text.trim() !== "") this.isUnderHeading = part.kind === "heading";
      if (part.kind === "text" || part.kind === "verbatim") written += `${text}\n`;
      else written += `${written === "" || written.endsWith("\n\n") ? "" : "\n"}${text}\n\n`;
    }
    return written.replace(/^\n+/, "").trimEnd();
  }

  inline(text: string, origin: Origin): string {
    const complain = this.#complainOf(origin);
    return rewriteInline(text, {
      complain,
      equation: (tex, label) => this.#markup.equation(tex, label ? this.numbering.equation(label, origin) : undefined),
      footnote: (label) => this.#labelledFootnote(label, origin),
      inlineNote: (note) => this.#footnote([{ kind: "text", text: note }], origin),
      image: (image) => this.#markup.image(image),
      bracketed: (mentions) => this.mentions.bracketed(mentions, complain),
      bare: (mention) => this.mentions.bare(mention, complain),
    });
  }

  caption(source: CaptionSource, origin: Origin): Caption {
    const text = this.inline(source.text.replace(/\s*\n\s*/g, " "), origin);
    return { ...this.numbering.float(source, origin), text };
  }

  /** Names each footnote that nothing has referred to, since its text is not in the report. */
  reportUnusedFootnotes(): void {
    for (const origin of new Set(this.#source.cells.map((it) => it.origin))) {
      for (const [label, note] of origin.footnotes) {
        if (this.#footnoteNumbers.has(note)) continue;
        this.#complainOf(origin)(`Nothing refers to the footnote [^${label}], so it is left out.`);
      }
    }
  }

  #part(part: Part, origin: Origin): string {
    switch (part.kind) {
      case "text":
        return this.inline(part.text, origin);
      case "verbatim":
        return part.text;
      case "heading":
        return this.#heading(part, origin);
      case "image":
        return this.#markup.image(part.image);
      case "float":
        return this.#markup.float(this.caption(part.caption, origin), this.parts(part.parts, origin));
      case "callout":
        return this.#markup.callout(part.type, this.inline(part.title, origin), this.parts(part.parts, origin));
      case "page-break":
        return this.#markup.pageBreak;
      case "references":
        return this.#references(origin);
    }
  }

  #heading(part: HeadingPart, origin: Origin): string {
    const { title, numbersSections } = this.#source.front;
    const { level, isUnnumbered, isUnlisted } = part;
    const isTitle = !title && level === 1 && this.headings.length === 0;
    const place = this.numbering.section(part, numbersSections && !isUnnumbered && !isTitle, origin);
    const heading = { level, text: this.inline(part.text, origin), isUnlisted, isTitle, ...place };
    this.headings.push(heading);
    return this.#markup.heading(heading);
  }

  #references(origin: Origin): string {
    if (this.hasListedReferences) {
      this.#complainOf(origin)("The references are listed already. Keep one `::: {#refs}`.");
      return "";
    }
    this.hasListedReferences = true;
    return this.#markup.references([...this.#known.references.values()]);
  }

  /** A cell's own definition comes first, since Jupyter lets each cell have its `[^1]`. */
  #labelledFootnote(label: string, origin: Origin): string | undefined {
    const origins = origin.footnotes.has(label) ? [origin] : this.#source.cells.map((it) => it.origin);
    const owners = [...new Set(origins.filter(({ footnotes }) => footnotes.has(label)))];
    const complain = this.#complainOf(origin);
    const note = owners[0]?.footnotes.get(label);
    if (!note) {
      if (!CHARACTER_CLASS.test(label))
        complain(`The footnote [^${label}] has no text. Add a line \`[^${label}]: …\`.`);
      return undefined;
    }
    if (owners.length > 1) {
      const cells = owners.map(({ number }) => number).join(" and ");
      complain(`The footnote [^${label}] is defined in cells ${cells}. The first is used. Rename one.`);
    }
    return this.#footnote(note, owners[0]);
  }

  #footnote(note: readonly Part[], origin: Origin): string {
    const earlier = this.#footnoteNumbers.get(note);
    if (earlier) return this.#markup.footnote(earlier, false);
    // It has its number before it is written, since it may refer to another, or to itself.
    const number = this.footnotes.push("");
    this.#footnoteNumbers.set(note, number);
    this.footnotes[number - 1] = this.parts(note, origin);
    return this.#markup.footnote(number, true);
  }

  #complainOf({ number }: Origin): Complain {
    return (message) => this.problems.push({ cell: number, message });
  }
}
