import { escapeMarkdown } from "../../../kernel-lib/runtime/display/display.js";
import type { Output } from "../../notebook/notebook.js";

export type FloatKind = "fig" | "tbl";

/** A caption as its author gave it, before it has a number. */
export interface CaptionSource {
  readonly kind: FloatKind;
  /** Markdown. */
  readonly text: string;
  readonly label?: string;
  /** The label of all of a cell's figures or tables together, which the first of them carries. */
  readonly groupLabel?: string;
  /** Its place, from 0, among sub-figures or sub-tables that share one number. */
  readonly subIndex?: number;
  /** Whether it is inside the figure or the table whose number it shares. */
  readonly isNested?: boolean;
  readonly isUnnumbered?: boolean;
}

export interface HeadingPart {
  readonly kind: "heading";
  readonly level: number;
  readonly text: string;
  readonly label?: string;
  readonly isUnnumbered?: boolean;
  readonly isUnlisted?: boolean;
}

export interface Image {
  readonly alt: string;
  /** What Markdown has between the parentheses. */
  readonly destination: string;
  readonly width?: string;
}

/** A stretch of a Markdown text. Only `text` can hold references, citations and footnotes. */
export type Part =
  | { readonly kind: "text" | "verbatim"; readonly text: string }
  | HeadingPart
  | { readonly kind: "image"; readonly image: Image }
  | { readonly kind: "float"; readonly caption: CaptionSource; readonly parts: readonly Part[] }
  | { readonly kind: "callout"; readonly type: string; readonly title: string; readonly parts: readonly Part[] }
  | { readonly kind: "page-break" | "references" };

/** What a cell gives to a report, as it was read. */
export type SourceBlock =
  | { readonly kind: "prose"; readonly parts: readonly Part[] }
  | { readonly kind: "raw"; readonly text: string }
  | { readonly kind: "output"; readonly output: Output; readonly caption?: CaptionSource; readonly alt?: string };

/** Plain text as Markdown in which nothing is a mark or a citation. */
export function literal(text: string): string {
  return escapeMarkdown(text).replaceAll("@", "&#64;");
}
