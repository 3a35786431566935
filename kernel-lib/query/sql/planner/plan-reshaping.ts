import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { type Expression, reference } from "../../../core/plan/expression.js";
import type { Plan } from "../../../core/plan/plan.js";
import { isIntegral } from "../../../core/plan/type-traits.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import { filter } from "../../analysis/filter-and-sort.js";
import { nameItems } from "../../analysis/name-items.js";
import { lateralView, otherColumns, pivotAggregates, unpivot } from "../../analysis/reshape.js";
import { resolveExpression } from "../../analysis/resolve-expression.js";
import type { Scope } from "../../analysis/scope.js";
import { aggregate } from "../../analysis/select.js";
import { call, resolved, type Syntax } from "../../analysis/syntax.js";
import { constantOf } from "../../functions/constant-value.js";
import { isCallOf } from "../../functions/known-names.js";
import { labelOf } from "../../functions/label.js";
import { entryOf, FUNCTIONS } from "../../functions/table.js";
import { itemsOfRow } from "../grammar/primary.js";
import type { Query } from "../query.js";

type QueryOf<Kind> = Extract<Query, { kind: Kind }>;

export function planGenerate({ generator, isOuter, name, columns }: QueryOf<"generate">, scope: Scope): Plan {
  if (generator.kind !== "call" || entryOf(generator.name).role !== "generator") {
    throw new KindlabError(
      "UNSUPPORTED_GENERATOR.NOT_GENERATOR",
      "Only a function that makes rows, such as explode, can stand for a table.",
    );
  }
  const outer = `${generator.name}_outer`;
  const child = isOuter && FUNCTIONS.has(outer) ? { ...generator, name: outer } : generator;
  return lateralView(columns ? { kind: "alias", child, name: columns[0], more: columns.slice(1) } : child, name, scope);
}

export function planPivot({ aggregates, keys, values }: QueryOf<"pivot">, scope: Scope): Plan {
  const resolve = (syntax: Syntax): Expression => resolveExpression(syntax, scope);
  const columns = keys.map(resolve);
  const pivot = values.map((value) => {
    const written = value.kind === "alias" ? value.child : value;
    const parts = keys.length > 1 ? itemsOfRow(written) : [written];
    if (parts.length !== keys.length) {
      throw new KindlabError("PIVOT_VALUE_DATA_TYPE_MISMATCH", `Each value of this pivot needs ${keys.length} parts.`);
    }
    const [column] = referencesOf(parts.map(resolve));
    if (column) {
      const detail = `A pivot's values are constants, and \`${column.name}\` is a column. Text needs quotes: '${column.name}'.`;
      throw new KindlabError("NON_LITERAL_PIVOT_VALUES", detail);
    }
    const tests = parts.map((child, i) =>
      call("<=>", keys[i], { kind: "cast", child, type: columns[i].type, lenient: false }),
    );
    const text = parts.map((part) => valueText(resolve(part))).join(", ");
    const defaultName = keys.length > 1 ? `{${text}}` : text;
    return {
      name: value.kind === "alias" ? value.name : defaultName,
      test: resolve(tests.reduce((a, b) => call("and", a, b))),
    };
  });
  const others = otherColumns(scope.plan, [...columns, ...aggregates.map(resolve)]);
  const groups = others.map(({ expression }) => resolved(expression));
  return aggregate(scope.plan, groups, [...groups, ...pivotAggregates(aggregates, pivot, scope)], scope.settings);
}

/** A constant as Spark writes it in the name of a pivot's column. */
function valueText(value: Expression): string {
  if (value.kind === "cast" && value.implicit) return valueText(value.child);
  if (isCallOf(value, "array")) return `[${value.args.map(valueText).join(", ")}]`;
  if (isCallOf(value, "struct", "named_struct") && value.type.kind === "struct") {
    const fields = value.args.filter((_, i) => i % 2 === 1);
    return `{${fields.map(valueText).join(", ")}}`;
  }
  const constant =
    value.kind !== "literal" && (isIntegral(value.type) || value.type.kind === "string")
      ? constantOf(value)
      : undefined;
  if (constant !== undefined) return String(constant);
  return labelOf(value)
    .replace(/^NULL$/, "null")
    .replace(/^(?:DATE|TIMESTAMP\w*) '(.*)'$/, "$1");
}

export function planUnpivot({ keepsNulls, groups: written, ...names }: QueryOf<"unpivot">, scope: Scope): Plan {
  const groups = written.map(({ columns, name }) => {
    const items = nameItems(columns, scope);
    return { name: name ?? items.map((it) => it.attribute.name).join("_"), values: items.map((it) => it.expression) };
  });
  const unpivoted = groups.flatMap((group) => group.values);
  const ids = otherColumns(scope.plan, unpivoted);
  const plan = unpivot({ ...names, ids, groups }, scope);
  if (keepsNulls) return plan;
  const tests = plan.output.slice(ids.length + 1).map((it) => call("isnotnull", resolved(reference(it))));
  const hasValue = tests.reduce((a, b) => call("or", a, b));
  return filter(plan, hasValue, scope.settings);
}
