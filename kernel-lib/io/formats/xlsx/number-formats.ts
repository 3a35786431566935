/** What a number in a cell stands for. Only its format tells. */
export type NumberKind = "number" | "date" | "time" | "duration";

/** The formats that a workbook names by number alone. Those from 27 on are East Asian and Thai. */
const BUILT_IN: readonly [first: number, last: number, kind: NumberKind][] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "date"],
  [27, 31, "date"],
  [32, 33, "time"],
  [34, 36, "date"],
  [45, 45, "time"],
  [46, 46, "duration"],
  [47, 47, "time"],
  [50, 58, "date"],
  [71, 74, "date"],
  [75, 76, "time"],
  [77, 77, "date"],
  [78, 78, "time"],
  [79, 79, "duration"],
  [80, 80, "time"],
  [81, 81, "date"],
];

export function kindOfBuiltIn(id: number): NumberKind {
  return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? "number";
}

/** Quoted and escaped text, padding, and colours, conditions and locales in brackets. */
const LITERALS = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]/g;

/** The kind of a format such as `dd/mm/yyyy`, `[h]:mm` or `0.0 "days"`. */
export function kindOfFormat(code: string): NumberKind {
  const sections = code.toLowerCase().replace(LITERALS, "").split(";");
  const symbols = sections.find((section) => /[a-z0#?]/.test(section)) ?? "";
  if (symbols.includes("[")) return "duration";
  // The only digits of a time are the fraction of its seconds.
  if (/[0#?]|general|standard/.test(symbols.replace(/s[.,]0+/, "s"))) return "number";
  if (/[yd]|mmm/.test(symbols)) return "date";
  if (/[hs]/.test(symbols)) return "time";
  return symbols.includes("m") ? "date" : "number";
}
