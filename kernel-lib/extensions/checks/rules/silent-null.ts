import { suggestPatterns } from "../../../core/datetime/suggest-pattern.js";
import type { DataType } from "../../../core/plan/data-type.js";
import type { Expression } from "../../../core/plan/expression.js";
import { expressionsOf, inputsOf } from "../../../core/plan/nodes.js";
import type { Plan } from "../../../core/plan/plan.js";
import { isIntegral, isTemporal } from "../../../core/plan/type-traits.js";
import { findAll, referencesOf } from "../../../core/plan/walk-expression.js";
import { VARIABLE } from "../../../query/functions/entries/lambdas.js";
import { labelOf } from "../../../query/functions/label.js";
import type { Finding } from "../finding.js";
import { finding, percent, whole } from "../finding.js";
import { holds } from "../lineage.js";
import type { Probe } from "../probe.js";

const MISSING_MARKS = ["", "NA", "N/A", "#N/A", "NULL", "NONE", "NAN", "-", "?"];
const MAX_EXAMPLES = 500;

/** The text that an expression reads, if it gives null where that does not fit. Several tries at one text count as one. */
function textOf(expression: Expression): Expression | undefined {
  if (expression.kind === "cast")
    return expression.mode !== "ansi" && expression.child.type.kind === "string" && expression.type.kind !== "string"
      ? expression.child
      : undefined;
  if (expression.kind !== "call") return undefined;
  const { name, args, settings } = expression;
  if (name === "coalesce") return args.filter(textOf).length > 1 ? textOf(args[0]) : undefined;
  const isLenient =
    /^try_to_(date|timestamp)$/.test(name) || (!settings.ansi && /^to_(date|timestamp(_ntz)?)$/.test(name));
  return isLenient && args[0].type.kind === "string" ? args[0] : undefined;
}

/** Code that tests for null, or chooses which rows to parse, expects that some do not fit. */
const expectsNulls = (it: Expression): boolean =>
  it.kind === "call" && /^(isnull|isnotnull|case|if|count)$/.test(it.name);

/** Whether a later step falls back on another column where this parse gave null. */
function isMendedLater(plan: Plan, parse: Expression, above: readonly Plan[]): boolean {
  const holder = plan.kind === "project" ? plan.items.find((it) => it.expression === parse) : undefined;
  const fallbacks = above
    .flatMap(expressionsOf)
    .flatMap((it) => findAll(it, (part) => part.kind === "call" && /^(coalesce|nvl|ifnull|case|if)$/.test(part.name)));
  return fallbacks
    .map((it) => new Set(referencesOf([it]).map(({ id }) => id)))
    .some((ids) => holder && ids.size > 1 && ids.has(holder.attribute.id));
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
  const { make } = probe;
  const found = expressionsOf(plan).flatMap((it) =>
    findAll(it, (part) => expectsNulls(part) || textOf(part) !== undefined),
  );
  const parses = found.filter(
    (it) =>
      textOf(it) &&
      !isMendedLater(plan, it, above) &&
      referencesOf([it]).length > 0 &&
      findAll(
        it,
        (part) =>
          part.kind === "outer" || (part.kind === "call" && (part.role === "aggregate" || part.name === VARIABLE)),
      ).length === 0,
  );
  if (parses.length === 0 || !probe.canRun(plan.child)) return [];

  const rows = rowsUsed(plan, plan.child, above, probe);
  const findings = [] as Finding[];
  for (const parse of parses) {
    const text = textOf(parse) as Expression;
    const isPresent = make("not", make("in", make("upper", make("trim", text)), ...MISSING_MARKS));
    const isLost = make("and", isPresent, make("isnull", parse));
    const counts = [isPresent, isLost].map((test) => make("count_if", test));
    const [seen, lostAtFirst] = await probe.figures(probe.firstRows(rows), counts);
    if (lostAtFirst * 10 <= seen) continue;
    const [present, lost] = await probe.figures(rows, counts);
    if (lost * 2 <= present) continue;

    const [examples] = await probe.figures(probe.firstRows(probe.where(rows, isPresent)), [make("collect_set", text)]);
    const [example] = await probe.figures(probe.firstRows(probe.where(rows, isLost)), [make("min", text)]);
    findings.push(
      finding(
        "silent-null",
        `\`${labelOf(parse.kind === "cast" ? { ...parse, implicit: false } : parse)}\` turns ${whole(lost)} of ${whole(present)} values (${percent(lost, present)}) to null, such as '${example.slice(0, 60)}'.`,
        "Filters, joins and aggregates pass over nulls, so those rows drop out of the results unseen.",
        fixFor(text, parse.type, examples),
      ),
    );
  }
  return findings;
}

function fixFor(text: Expression, type: DataType, all: readonly string[]): string {
  const name = JSON.stringify(labelOf(text));
  if (!isTemporal(type)) {
    if (isIntegral(type) && all.every((it) => Number.isFinite(Number(it))))
      return 'The values have fractions. Cast them to "double".';
    return `Clean the text first, as with F.regexp_replace(${name}, "[^0-9.-]", ""), or read the file with spark.read.auto.`;
  }
  const stride = Math.ceil(all.length / MAX_EXAMPLES);
  const votes = all.filter((_, i) => i % stride === 0).map(suggestPatterns);
  const support = (pattern: string): number => votes.filter((it) => it.includes(pattern)).length;
  const patterns = [...new Set(votes.flat())];
  const best = patterns.filter((it) => support(it) === Math.max(...patterns.map(support)));
  const calls = best.map((pattern) => `F.to_${type.kind}(${name}, "${pattern}")`);
  return calls.length
    ? `This pattern fits: ${calls.join(" or ")}.`
    : "Give to_date a pattern that fits the text exactly.";
}
