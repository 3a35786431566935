/** The rules of the method checks, by the names that the setting `kindlab.checks.off` takes. */
export const RULES = [
  "label-leak",
  "indexed-label",
  "seen-data",
  "split-apart",
  "lost-rows",
  "silent-null",
  "fan-out",
  "placeholder-key",
  "unseeded",
] as const;

export type Rule = (typeof RULES)[number];
