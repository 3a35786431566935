import { suggestPatterns } from "../../../core/datetime/suggest-pattern.js";
import type { DataType } from "../../../core/plan/data-type.js";
import type { Expression } from "../../../core/plan/expression.js";
import { expressionsOf, inputsOf } from "../../../core/plan/nodes.js";
import type { Plan } from "../../../core/plan/plan.js";
import { isIntegral, isTemporal } from "../../../core/plan/type-traits.js";
import { findAll, referencesOf } from "../../../core/plan/walk-expression.js";
import { VARIABLE } from "../../../query/functions/entries/lambdas.js";
import { isCallOf } from "../../../query/functions/known-names.js";
import { labelOf } from "../../../query/functions/label.js";
import { callProperties, canReplaceNulls } from "../call-properties.js";
import type { Finding } from "../finding.js";
import { finding, percent, whole } from "../finding.js";
import { holds } from "../lineage.js";
import { isMost, isSuspect, type Probe } from "../probe.js";

const MISSING_MARKS = ["", "NA", "N/A", "#N/A", "NULL", "NONE", "NAN", "-", "?"];
const MAX_EXAMPLES = 500;
const MAX_EXAMPLE_LENGTH = 60;

/** The text that an expression reads, if it gives null where that does not fit. Several tries at one text count as one. */
function textOf(expression: Expression): Expression | undefined {
  if (expression.kind === "cast") {
    const { child, mode, type } = expression;
    const isLenientParse = mode !== "ansi" && child.type.kind === "string" && type.kind !== "string";
    return isLenientParse ? child : undefined;
  }
  if (expression.kind !== "call") return undefined;
  const { args, settings } = expression;
  const { parsesLeniently } = callProperties(expression);
  if (isCallOf(expression, "coalesce")) return args.filter(textOf).length > 1 ? textOf(args[0]) : undefined;
  return parsesLeniently?.(settings) && args[0].type.kind === "string" ? args[0] : undefined;
}

/** Code that tests for null, or chooses which rows to parse, expects that some do not fit. */
function expectsNulls(expression: Expression): boolean {
  const { detectsNulls, choosesBranch } = callProperties(expression);
  return Boolean(detectsNulls || choosesBranch);
}

/** Whether a later step falls back on another column where this parse gave null. */
function isMendedLater(plan: Plan, parse: Expression, above: readonly Plan[]): boolean {
  if (plan.kind !== "project") return false;
  const parsed = plan.items.find(({ expression }) => expression === parse)?.attribute;
  if (!parsed) return false;
  const fallbacks = above.flatMap(expressionsOf).flatMap((expression) => findAll(expression, canReplaceNulls));
  return fallbacks.some((fallback) => {
    const ids = new Set(referencesOf([fallback]).map(({ id }) => id));
    return ids.size > 1 && ids.has(parsed.id);
  });
}

/** Whether it reads a column, and needs no outer query, aggregate or lambda, so that it can be computed alone. */
function dependsOnlyOnRow(expression: Expression): boolean {
  const needsContext = (part: Expression): boolean =>
    part.kind === "outer" || (part.kind === "call" && part.role === "aggregate") || isCallOf(part, VARIABLE);
  return referencesOf([expression]).length > 0 && findAll(expression, needsContext).length === 0;
}

/** The rows of `input` that the filters straight above `plan` keep, as far as its own columns tell. */
function rowsUsed(plan: Plan, input: Plan, above: readonly Plan[], probe: Probe): Plan {
  const parents = above.filter((it) => inputsOf(it).includes(plan));
  const [parent] = parents;
  if (parents.length !== 1 || (parent.kind !== "filter" && parent.kind !== "project")) return input;
  const applies = parent.kind === "filter" && referencesOf([parent.condition]).every(({ id }) => holds(input, id));
  return rowsUsed(parent, applies ? probe.where(input, parent.condition) : input, above, probe);
}

export async function silentNulls(plan: Plan, above: readonly Plan[], probe: Probe): Promise<Finding[]> {
  if (!("child" in plan)) return [];
  // `findAll` does not look inside a match, so this passes over any parse inside a call that expects nulls.
  const isParseOrGuard = (part: Expression): boolean => expectsNulls(part) || textOf(part) !== undefined;
  const parses = expressionsOf(plan)
    .flatMap((expression) => findAll(expression, isParseOrGuard))
    .filter((parse) => textOf(parse) && !isMendedLater(plan, parse, above) && dependsOnlyOnRow(parse));
  if (parses.length === 0 || !probe.canRun(plan.child)) return [];

  const rows = rowsUsed(plan, plan.child, above, probe);
  const findings: Finding[] = [];
  for (const parse of parses) {
    const found = await silentNull(parse, rows, probe);
    if (found) findings.push(found);
  }
  return findings;
}

async function silentNull(parse: Expression, rows: Plan, probe: Probe): Promise<Finding | undefined> {
  const { make } = probe;
  const text = textOf(parse) as Expression;
  const isPresent = make("not", make("in", make("upper", make("trim", text)), ...MISSING_MARKS));
  const isLost = make("and", isPresent, make("isnull", parse));
  const counts = [make("count_if", isPresent), make("count_if", isLost)];
  const [seen, lostAtFirst] = await probe.figures(probe.firstRows(rows), counts);
  if (!isSuspect(lostAtFirst, seen)) return undefined;
  const [present, lost] = await probe.figures(rows, counts);
  if (!isMost(lost, present)) return undefined;

  const [examples] = await probe.figures(probe.firstRows(probe.where(rows, isPresent)), [make("collect_set", text)]);
  const [example] = await probe.figures(probe.firstRows(probe.where(rows, isLost)), [make("min", text)]);
  // The label of an implicit cast would not show it.
  const label = labelOf(parse.kind === "cast" ? { ...parse, implicit: false } : parse);
  return finding(
    "silent-null",
    `\`${label}\` turns ${whole(lost)} of ${whole(present)} values (${percent(lost, present)}) to null, such as '${example.slice(0, MAX_EXAMPLE_LENGTH)}'.`,
    "Filters, joins and aggregates pass over nulls, so those rows drop out of the results unseen.",
    fixFor(text, parse.type, examples),
  );
}

function fixFor(text: Expression, type: DataType, examples: readonly string[]): string {
  const name = JSON.stringify(labelOf(text));
  if (isTemporal(type)) {
    const calls = bestPatterns(examples).map((pattern) => `F.to_${type.kind}(${name}, "${pattern}")`);
    if (calls.length === 0) return "Give to_date a pattern that fits the text exactly.";
    return `This pattern fits: ${calls.join(" or ")}.`;
  }
  if (isIntegral(type) && examples.every((example) => Number.isFinite(Number(example)))) {
    return 'The values have fractions. Cast them to "double".';
  }
  return `Clean the text first, as with F.regexp_replace(${name}, "[^0-9.-]", ""), or read the file with spark.read.auto.`;
}

/** The date patterns that fit the most examples. */
function bestPatterns(examples: readonly string[]): string[] {
  const stride = Math.ceil(examples.length / MAX_EXAMPLES);
  const votes = examples.filter((_, i) => i % stride === 0).map(suggestPatterns);
  const support = (pattern: string): number => votes.filter((fitting) => fitting.includes(pattern)).length;
  const patterns = [...new Set(votes.flat())];
  const most = Math.max(...patterns.map(support));
  return patterns.filter((pattern) => support(pattern) === most);
}
