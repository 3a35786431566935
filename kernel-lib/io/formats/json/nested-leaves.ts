import type { DataType } from "../../../core/plan/data-type.js";
import { literalSyntax } from "../../../query/analysis/literals.js";
import { call, type Syntax } from "../../../query/analysis/syntax.js";
import { text } from "../../build-plan.js";

// Expressions that reach the leaves of a nested value. Each leaf comes with its type in `type`, which has the value's shape.

type Visit = (leaf: Syntax, type: DataType) => Syntax;
type Test = (type: DataType) => boolean;

function childTypes(type: DataType): DataType[] {
  if (type.kind === "array") return [type.elementType];
  if (type.kind === "map") return [type.valueType];
  return type.kind === "struct" ? type.fields.map(({ dataType }) => dataType) : [];
}

function hasLeaf(type: DataType, isWanted: Test): boolean {
  return isWanted(type) || childTypes(type).some((child) => hasLeaf(child, isWanted));
}

/** An inner lambda may use the same name, since it never needs an outer one's variable. */
const ITEM: Syntax = { kind: "name", parts: ["item"] };
const lambda = (body: Syntax, ...before: string[]): Syntax => ({ kind: "lambda", names: [...before, "item"], body });

/** The value with each wanted leaf replaced. */
export function mapLeaves(value: Syntax, type: DataType, isWanted: Test, change: Visit): Syntax {
  const inner: Visit = (child, childType) => mapLeaves(child, childType, isWanted, change);
  if (!hasLeaf(type, isWanted)) return value;
  if (type.kind === "array") return call("transform", value, lambda(inner(ITEM, type.elementType)));
  if (type.kind === "map") return call("transform_values", value, lambda(inner(ITEM, type.valueType), "key"));
  if (type.kind !== "struct") return change(value, type);
  const fields = type.fields.flatMap(({ name, dataType }) => [
    text(name),
    inner(call("[]", value, text(name)), dataType),
  ]);
  return call("case", call("isnotnull", value), call("named_struct", ...fields));
}

/** Whether some wanted leaf passes the test. */
export function someLeaf(value: Syntax, type: DataType, isWanted: Test, test: Visit): Syntax {
  const inner: Visit = (child, childType) => someLeaf(child, childType, isWanted, test);
  if (!hasLeaf(type, isWanted)) return literalSyntax(false);
  if (type.kind === "array") return call("exists", value, lambda(inner(ITEM, type.elementType)));
  if (type.kind === "map") return call("exists", call("map_values", value), lambda(inner(ITEM, type.valueType)));
  if (type.kind !== "struct") return test(value, type);
  return type.fields
    .filter(({ dataType }) => hasLeaf(dataType, isWanted))
    .map(({ name, dataType }) => inner(call("[]", value, text(name)), dataType))
    .reduce((any, next) => call("or", any, next));
}
