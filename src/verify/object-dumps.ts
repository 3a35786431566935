import { isSameText, NUMBER } from "./same-text.js";

// Version 0.1 printed a schema, a Column or a session as Node prints any object, insides and all. Of those insides only
// a schema's names, types and nullability, a summary's figures and a matrix's values are results.

const TYPES = "StructType|StructField|AtomicType|DecimalType|IntervalType|ArrayType|MapType";
const HANDLES =
  `Column|WindowSpec|WindowStart|GroupedData|RDD|SparkSession|SparkContext|SessionBuilder|RuntimeConfig|Catalog
|DataFrameReader|DataFrameWriter|DataStreamReader|DataStreamWriter|DataFrameNaFunctions|DataFrameStatFunctions
|UDFRegistration|StreamingQuery|StreamingQueryManager|Plots|ModelPlots|StageWriter|ParamGridBuilder`.replaceAll(
    "\n",
    "",
  );
/** How each kind of dump starts, up to its brace, and the results that it holds. */
const KINDS: readonly { start: string; factsOf(dump: string): string[] }[] = [
  { start: `\\b(?:${TYPES}) \\{`, factsOf: schemaFacts },
  { start: `(?:<ref \\*\\d+> )?\\b(?:${HANDLES}) \\{`, factsOf: () => [] },
  { start: "\\bDenseMatrix \\{", factsOf: matrixFacts },
  // These had no class: the summaries of a classifier and of k-means, a broadcast, an accumulator and a UDF.
  { start: "\\{(?= accuracy: \\S+ weightedPrecision: [^{}]*\\[Getter\\])", factsOf: figureFacts },
  { start: "\\{(?= k: \\d+, trainingCost: [^{}]*\\[Getter\\])", factsOf: figureFacts },
  { start: "\\{(?= value: (?:(?!value: ).)*?, (?:unpersist|add): \\[Function)", factsOf: valueFacts },
  { start: "\\[Function \\(anonymous\\)\\] \\{(?= func: )", factsOf: () => [] },
  // What a template string gave of a UDF, and of a reader, a summary and their like.
  { start: "\\(\\.{3}columns\\) => scriptColumn\\(script, columns\\)", factsOf: () => [] },
  { start: "\\[object Object\\]", factsOf: () => [] },
];
const DUMP_START = new RegExp(KINDS.map(({ start }) => `(${start})`).join("|"), "g");
const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`/;
const QUOTED_OR_BRACE = new RegExp(`${QUOTED.source}|[{}]`, "g");
const SCHEMA_FACT = new RegExp(
  `\\bname: (${QUOTED.source})|AtomicType \\{ kind: '(\\w+)'|\\b(?:nullable|containsNull|valueContainsNull|precision|scale): (\\w+)`,
  "g",
);
const TOKEN = new RegExp(`${NUMBER.source}|[\\p{L}_][\\p{L}\\p{N}_]*|\\S`, "giu");

/** A dump, as the words that its description must have in order, and then the text up to the next dump. */
interface Dump {
  readonly facts: readonly string[];
  readonly following: readonly string[];
}

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

export const hasDump = (text: string): boolean => text.search(DUMP_START) >= 0;

/** Whether `now` is the text `was`, with a description of the same thing in the place of each dump. */
export function describesDumps(was: string, now: string): boolean {
  const { opening, dumps } = splitAtDumps(was);
  const tokens = tokensOf(now);
  const isAt = (expected: readonly string[], at: number): boolean =>
    at >= 0 && at + expected.length <= tokens.length && expected.every((token, i) => isSameText(token, tokens[at + i]));
  if (!isAt(opening, 0) || !hasSameFieldCount(was, now)) return false;

  let at = opening.length;
  for (const [i, { facts, following }] of dumps.entries()) {
    for (const fact of facts) {
      while (at < tokens.length && !isSameFact(fact, tokens[at])) at++;
      if (at++ === tokens.length) return false;
    }
    if (i === dumps.length - 1) at = Math.max(at, tokens.length - following.length);
    while (at < tokens.length && !isAt(following, at)) at++;
    if (!isAt(following, at)) return false;
    at += following.length;
  }
  return true;
}

function splitAtDumps(text: string): { opening: string[]; dumps: Dump[] } {
  const spans: { start: number; end: number; kind: number }[] = [];
  for (const match of text.matchAll(DUMP_START)) {
    const isNested = match.index < (spans.at(-1)?.end ?? 0);
    if (isNested) continue;
    const end = match[0].endsWith("{") ? endOfDump(text, match.index) : match.index + match[0].length;
    spans.push({ start: match.index, end, kind: match.slice(1).findIndex(Boolean) });
  }
  const dumps = spans.map(({ start, end, kind }, i) => ({
    facts: KINDS[kind].factsOf(text.slice(start, end)),
    following: tokensOf(text.slice(end, spans[i + 1]?.start)),
  }));
  return { opening: tokensOf(text.slice(0, spans[0]?.start)), dumps };
}

function endOfDump(text: string, start: number): number {
  let depth = 0;
  for (const { 0: mark, index } of text.slice(start).matchAll(QUOTED_OR_BRACE)) {
    if (mark === "{") depth++;
    if (mark === "}" && --depth === 0) return start + index + 1;
  }
  return text.length;
}

function schemaFacts(dump: string): string[] {
  return [...dump.matchAll(SCHEMA_FACT)].flatMap(([, name, type, property]) => {
    if (name) return tokensOf(name.slice(1, -1).replaceAll("\\", ""));
    return type ? [`${type}Type`] : [property];
  });
}

/** The names and numbers of a summary, but for its history, which is no longer printed. */
function figureFacts(dump: string): string[] {
  const figures = dump.slice(dump.indexOf("{")).replace(/objectiveHistory: \[[^\]]*\]|\w+: \[(Getter|Array)\]/g, "");
  return tokensOf(figures.replace(/\.\.\. \d+ more items?/g, "")).filter((token) => /\w/.test(token));
}

function valueFacts(dump: string): string[] {
  return tokensOf(dump.replace(/, (unpersist|add): \[Function.*/, ""));
}

/** The values row by row, if Node printed them all. */
function matrixFacts(dump: string): string[] {
  const [, rows, columns, list = ""] = /numRows: (\d+), numCols: (\d+),.* values: \[ (.*?) \]/.exec(dump) ?? [];
  const values = list.split(", ");
  if (values.length !== Number(rows) * Number(columns) || list.includes("more item")) return [];
  const byRow = (i: number): string => values[(i % Number(columns)) * Number(rows) + Math.floor(i / Number(columns))];
  return (dump.includes("isTransposed: true") ? values : values.map((_, i) => byRow(i))).flatMap(tokensOf);
}

/** `timestamp_ntz` is now TimestampNTZType, and a vector is a VectorUDT. */
function isSameFact(fact: string, token: string): boolean {
  const plain = (word: string): string =>
    word
      .toLowerCase()
      .replace(/_|(?<=.)(type|udt)$/g, "")
      .replace(/^void$/, "null");
  return plain(fact) === plain(token) || isSameText(fact, token);
}

/** Node leaves out what is nested too deep, or past a hundred items, and then the count is not known. */
function hasSameFieldCount(was: string, now: string): boolean {
  const count = (text: string): number => text.split("StructField").length;
  return /\[(Array|\w+Type)\]|more items?\b/.test(was) || count(was) === count(now);
}
