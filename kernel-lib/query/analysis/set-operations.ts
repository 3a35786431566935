import { KindlabError } from "../../core/errors/kindlab-error.js";
import { type Attribute, alter, newAttribute } from "../../core/plan/attribute.js";
import type { DataType } from "../../core/plan/data-type.js";
import { ascending, literal, reference, type Settings } from "../../core/plan/expression.js";
import { keep, node, project } from "../../core/plan/nodes.js";
import type { Named, Plan } from "../../core/plan/plan.js";
import { isOrderable } from "../../core/plan/type-traits.js";
import { coerce } from "../functions/coercion/cast-rules.js";
import { commonType } from "../functions/coercion/common-type.js";
import { makeCall, makerFor } from "../functions/make-call.js";
import { allOf, pair } from "./join.js";
import { makeWindow } from "./make-window.js";
import { projectItems } from "./project-items.js";
import { isSameName } from "./scope.js";
import { arrangeFields, namedLike, withAllFields } from "./struct-fields.js";

/** The first row of each distinct value of `keys`. */
export function distinct(plan: Plan, keys: readonly Attribute[] = plan.output): Plan {
  checkComparable(keys);
  return node({ kind: "distinct", child: plan, keys });
}

/** Every row of each input in turn. Columns match by position, and take the first input's names. */
export function union(plans: readonly Plan[], settings: Settings): Plan {
  const aligned = align(plans, "union", settings);
  const output = aligned[0].output.map((first, i, all) => {
    const columns = aligned.map((input) => input.output[i]);
    const nullable = columns.some((column) => column.nullable);
    const types = columns.map((column) => column.type);
    const type = commonType(types, settings) ?? first.type;
    const isRepeat = all.findIndex(({ id }) => id === first.id) < i;
    if (!isRepeat && String(type) === String(first.type)) return alter(first, { nullable });
    return alter(newAttribute(first.name, type, nullable), { isRepeat });
  });
  // Unions built in a loop stay one level deep.
  const inputs = aligned.flatMap((input) => (input.kind === "union" ? input.inputs : [input]));
  return node({ kind: "union", inputs, output });
}

/** A union that matches columns by name. With `allowsMissing`, a column that one side lacks is null there. */
export function unionByName(left: Plan, right: Plan, allowsMissing: boolean, settings: Settings): Plan {
  const find = ({ output }: Plan, name: string): Attribute | undefined => {
    const [match, repeat] = output.filter((it) => isSameName(it.name, name));
    if (repeat) {
      throw new KindlabError(
        "COLUMN_ALREADY_EXISTS",
        `unionByName cannot match \`${name}\`, which one side has twice. Rename one.`,
      );
    }
    return match;
  };
  const columns = [...left.output, ...right.output.filter(({ name }) => !find(left, name))];
  const withFieldsOf = (column: Attribute, model: DataType): Named => {
    const expression = arrangeFields(reference(column), model, allowsMissing, makerFor(settings));
    if (expression.kind === "column") return keep(column);
    return { attribute: newAttribute(column.name, expression.type, column.nullable), expression };
  };
  const arrange = (side: Plan): Plan => {
    const items = columns.map(({ name, type }) => {
      const own = find(side, name);
      const other = find(right, name);
      if (own) return withFieldsOf(own, other ? withAllFields(type, other.type) : type);
      if (allowsMissing) return { attribute: newAttribute(name, type), expression: literal(null, type) };
      throw new KindlabError(
        side === right ? "UNRESOLVED_COLUMN_AMONG_FIELD_NAMES" : "NUM_COLUMNS_MISMATCH",
        `Only one side has a column \`${name}\`.\nRename or drop it, or give { allowMissingColumns: true } to fill it with nulls.`,
      );
    });
    return project(side, items);
  };
  // As in Spark, a column that the right side lacks is reported first.
  const arrangedRight = arrange(right);
  return union([arrange(left), arrangedRight], settings);
}

/** The left rows that are (`intersect`) or are not (`except`) on the right. With `all`, repeats count. */
export function compareSets(
  operation: "intersect" | "except",
  sides: [Plan, Plan],
  all: boolean,
  settings: Settings,
): Plan {
  const [left, right] = align(sides, operation, settings);
  checkComparable(left.output);
  const both = all ? pair(numberRepeats(left, settings), numberRepeats(right, settings)) : pair(left, right);
  const equalities = both.left.output.map((it, i) =>
    makeCall("<=>", [it, both.right.output[i]].map(reference), settings),
  );
  const kept = node({
    ...both,
    type: operation === "intersect" ? "semi" : "anti",
    condition: allOf(equalities, settings),
  });
  const columns = left.output.map((it, i) =>
    operation === "intersect" && !right.output[i].nullable ? alter(it, { nullable: false }) : it,
  );
  const rows = project(kept, columns.map(keep));
  return all ? rows : distinct(rows);
}

function checkComparable(columns: readonly Attribute[]): void {
  const map = columns.find(({ type }) => !isOrderable(type));
  if (!map) return;
  throw new KindlabError(
    "UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE",
    `Rows cannot be compared by \`${map.name}\`, which is ${map.type.sql}.\nLeave it out, or turn its maps into arrays with map_entries.`,
  );
}

/** Numbers the copies of each row, so that the nth on one side matches only the nth on the other. */
function numberRepeats(plan: Plan, settings: Settings): Plan {
  const columns = plan.output.map(reference);
  const expression = makeWindow(makeCall("row_number", [], settings), columns, [ascending(columns[0])]);
  return projectItems(plan, [
    ...plan.output.map(keep),
    { attribute: newAttribute("repeat", expression.type), expression },
  ]);
}

/** The plans with each column cast to the type common to its position. */
function align(plans: readonly Plan[], operation: string, settings: Settings): Plan[] {
  const [{ output }] = plans;
  const odd = plans.find((plan) => plan.output.length !== output.length);
  if (odd) {
    throw new KindlabError(
      "NUM_COLUMNS_MISMATCH",
      `${operation} matches columns by position, but one side has ${output.length} and another ${odd.output.length}.\n` +
        "Select the same columns from each.",
    );
  }
  const types = output.map(({ name }, i) => {
    const found = plans.map((plan) => plan.output[i].type);
    // A union alone takes structs that differ only in the names of their fields.
    const renamed = found.map((it) => namedLike(it, found[0]));
    const areAlike = operation === "union" && renamed.every((it) => it.sql === found[0].sql);
    const type = commonType(areAlike ? renamed : found, settings);
    if (type) return type;
    throw new KindlabError(
      "INCOMPATIBLE_COLUMN_TYPE",
      `${operation} matches columns by position, but column ${i + 1} (\`${name}\`) is ${found.map((it) => it.sql).join(" and ")}.\n` +
        "Put the columns in the same order, or cast one.",
    );
  });
  return plans.map((plan) => {
    if (plan.output.every((attribute, i) => attribute.type.equals(types[i]))) return plan;
    const items = plan.output.map((attribute, i) => {
      const expression = coerce(reference(attribute), types[i], settings);
      if (expression.kind === "column") return keep(attribute);
      return { attribute: newAttribute(attribute.name, types[i], expression.nullable), expression };
    });
    return project(plan, items);
  });
}
