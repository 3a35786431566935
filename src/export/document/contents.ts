import type { FrontMatter } from "./front-matter.js";

/** With fewer, a report needs no list unless it asks for one. */
const MIN_ENTRIES = 3;

/** The headings that the contents list, each with its depth from 1. */
export function contentsOf<Heading extends { readonly level: number; readonly isUnlisted?: boolean }>(
  headings: readonly Heading[],
  { toc, tocDepth }: FrontMatter,
): (Heading & { depth: number })[] {
  const top = headings.reduce((least, { level }) => Math.min(least, level), 6);
  const entries = headings
    .map((heading) => ({ ...heading, depth: heading.level - top + 1 }))
    .filter(({ depth, isUnlisted }) => depth <= tocDepth && !isUnlisted);
  return (toc ?? entries.length >= MIN_ENTRIES) ? entries : [];
}
