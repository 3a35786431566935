import type { Attribute } from "../../core/plan/attribute.js";
import { inputsOf } from "../../core/plan/nodes.js";
import type { Named, Plan } from "../../core/plan/plan.js";
import { labelOf, sortLabel } from "../../query/functions/label.js";

const names = (attributes: readonly Attribute[]): string => `[${attributes.map((it) => it.name).join(", ")}]`;

function items(list: readonly Named[]): string {
  const write = ({ attribute: { name }, expression }: Named): string =>
    labelOf(expression) === name ? name : `${labelOf(expression)} AS ${name}`;
  return `[${list.map(write).join(", ")}]`;
}

/** A plan as a tree, in the layout of Spark's logical plans. */
export function explainPlan(plan: Plan, isCached: (plan: Plan) => boolean): string {
  const linesOf = (at: Plan): string[] => {
    const source = sourceOf(at);
    if (source) return [`Relation ${names(at.output)} ${source}`];
    const below = inputsOf(at).flatMap((input, i, all) => {
      const [branch, trunk] = i === all.length - 1 ? ["+- ", "   "] : [":- ", ":  "];
      return linesOf(input).map((line, j) => (j === 0 ? branch : trunk) + line);
    });
    return [describe(at) + (isCached(at) ? " (cached)" : ""), ...below];
  };
  return `== Logical Plan ==\n${linesOf(plan).join("\n")}\n`;
}

/** The files of a read. The steps that parse them are none of the user's. */
function sourceOf(plan: Plan): string | undefined {
  if (plan.kind !== "project" || plan.purpose !== "metadata") return undefined;
  const leaves = (at: Plan): Plan[] => (inputsOf(at).length ? inputsOf(at).flatMap(leaves) : [at]);
  const [first, ...others] = leaves(plan).map((it) =>
    it.kind === "snapshot"
      ? it.description
      : it.kind === "scan"
        ? it.file.path
        : (it.kind === "deferred" && it.description) || "files",
  );
  return others.length ? `${first} and ${others.length} more` : first;
}

function describe(plan: Plan): string {
  switch (plan.kind) {
    case "local":
    case "snapshot":
    case "scan":
      return `LocalRelation ${names(plan.output)}`;
    case "deferred":
      return `Relation ${names(plan.output)} ${plan.description ?? ""}`.trim();
    case "range":
      return `Range (${plan.start}, ${plan.end}, step=${plan.step})`;
    case "project":
      return `Project ${items(plan.items)}`;
    case "filter":
      return `Filter ${labelOf(plan.condition)}`;
    case "aggregate":
      return `Aggregate ${items(plan.keys)}, ${items(plan.aggregates)}`;
    case "window":
      return `Window ${items(plan.items)}`;
    case "join":
      return `Join ${plan.type}${plan.condition ? `, ${labelOf(plan.condition)}` : ""}`;
    case "sort":
      return `Sort [${plan.order.map(sortLabel).join(", ")}]`;
    case "limit":
      return Number.isFinite(plan.count) ? `Limit ${plan.count}` : `Offset ${plan.offset}`;
    case "distinct":
      return `Deduplicate ${names(plan.keys)}`;
    case "union":
      return "Union";
    case "sample":
      return `Sample ${plan.lower}, ${plan.upper}, seed ${plan.seed}`;
    case "mapBatches":
      return `JavaScript ${plan.attribute.name}`;
    case "subquery":
      return `Subquery ${plan.attribute.name}`;
    case "generate":
      return `Generate ${labelOf(plan.call)}`;
    case "repartition":
      return `Repartition ${plan.count}`;
  }
}
