import { convertMillimetersToTwip, type ISectionPropertiesOptions } from "docx";
import type { Size } from "./bitmap.js";

// Word measures in twips, of which a point has 20.
export const TWIPS_PER_POINT = 20;
export const TWIPS_PER_PIXEL = 15;

/** One step of a list or a quotation. */
export const INDENT = 400;

const MARGIN = convertMillimetersToTwip(22);

export interface Page {
  readonly setup: ISectionPropertiesOptions["page"];
  /** What the margins leave, in twips. */
  readonly text: Size;
}

/** `paper` is in millimetres. */
export function pageOf(paper: Size): Page {
  const width = convertMillimetersToTwip(paper.width);
  const height = convertMillimetersToTwip(paper.height);
  return {
    setup: { size: { width, height }, margin: { top: MARGIN, right: MARGIN, bottom: MARGIN, left: MARGIN } },
    text: { width: width - 2 * MARGIN, height: height - 2 * MARGIN },
  };
}
