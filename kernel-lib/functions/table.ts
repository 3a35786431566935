import { KindlabError } from "../errors/kindlab-error.js";
import { didYouMean } from "../errors/nearest-names.js";
import type { FunctionDefinition } from "./definition.js";
import { AGGREGATES } from "./entries/aggregates.js";
import { ARITHMETIC } from "./entries/arithmetic.js";
import { BITS } from "./entries/bits.js";
import { COLLECTIONS } from "./entries/collections.js";
import { CONDITIONALS } from "./entries/conditionals.js";
import { DATETIME } from "./entries/datetime.js";
import { DISPLAY } from "./entries/display.js";
import { FILE_FIELDS } from "./entries/file-fields.js";
import { GENERATORS } from "./entries/generators.js";
import { JSON_FUNCTIONS } from "./entries/json.js";
import { MATHS } from "./entries/maths.js";
import { NESTED } from "./entries/nested.js";
import { PATTERNS } from "./entries/patterns.js";
import { PERCENTILES } from "./entries/percentiles.js";
import { PREDICATES } from "./entries/predicates.js";
import { RANDOM } from "./entries/random.js";
import { ROUNDING } from "./entries/rounding.js";
import { STATISTICS } from "./entries/statistics.js";
import { STRINGS } from "./entries/strings.js";
import { WINDOWS } from "./entries/windows.js";

const GROUPS: readonly (readonly FunctionDefinition[])[] = [
  AGGREGATES,
  ARITHMETIC,
  CONDITIONALS,
  DATETIME,
  DISPLAY,
  FILE_FIELDS,
  NESTED,
  PREDICATES,
  ROUNDING,
  WINDOWS,
  BITS,
  COLLECTIONS,
  GENERATORS,
  JSON_FUNCTIONS,
  MATHS,
  PATTERNS,
  PERCENTILES,
  RANDOM,
  STATISTICS,
  STRINGS,
];

/** Every operator and function, by each of its lower-case names. */
export const FUNCTIONS: ReadonlyMap<string, FunctionDefinition> = new Map(
  GROUPS.flat().flatMap((entry) => [entry.name, ...(entry.aliases ?? [])].map((name) => [name, entry] as const)),
);

export function definitionOf(name: string): FunctionDefinition {
  const definition = FUNCTIONS.get(name.toLowerCase());
  if (definition) return definition;
  const advice = didYouMean(name, FUNCTIONS.keys());
  throw new KindlabError(
    "UNRESOLVED_ROUTINE",
    `The function \`${name}\` does not exist, or is not supported.${advice}`,
  );
}
