import type { Reference } from "../citations/reference-list.js";
import type { FloatKind, Image } from "./parts.js";

export interface Caption {
  readonly kind: FloatKind;
  /** Such as "Figure 2". An image with no label has none. */
  readonly name?: string;
  /** Markdown, and perhaps empty. */
  readonly text: string;
  /** The anchors that references link to. */
  readonly ids: readonly string[];
}

export interface Heading {
  readonly level: number;
  /** Markdown. */
  readonly text: string;
  readonly number?: string;
  readonly id?: string;
  readonly isUnlisted?: boolean;
  /** Whether it is the report's title, for want of one in the front matter. */
  readonly isTitle?: boolean;
}

/** How a format writes what plain Markdown has no syntax for. Each method takes and gives Markdown, which may hold HTML. */
export interface Markup {
  heading(heading: Heading): string;
  float(caption: Caption, content: string): string;
  image(image: Image): string;
  callout(type: string, title: string, content: string): string;
  /** Where there is no answer, the source stays. */
  equation(tex: string, numbered?: { id: string; number: string }): string | undefined;
  crossReference(id: string, text: string): string;
  citation(text: string): string;
  link(id: string, text: string): string;
  /** A reference or a citation that names nothing, as it was written. */
  unresolved(text: string): string;
  footnote(number: number, isFirstUse: boolean): string;
  references(references: readonly Reference[]): string;
  readonly pageBreak: string;
}
