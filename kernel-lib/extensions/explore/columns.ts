import type { DataType } from "../../core/plan/data-type.js";
import { isNumeric, isOrderable, isTemporal } from "../../core/plan/type-traits.js";
import type { Frame } from "../../frame/frame.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { previewColumn } from "../../frame/verbs/show.js";
import type { ColumnFormat } from "../../runtime/display/column-format.js";
import type { PreviewColumn } from "../../runtime/display/text-table.js";
import type { Term } from "./term.js";

/** What decides a column's filters, its summary and its charts. */
export type ColumnKind = "number" | "time" | "text" | "boolean" | "other";

export interface TableColumn {
  /** Its name in code, which differs from its own only where another column has that too. */
  readonly name: string;
  readonly label: string;
  readonly type: DataType;
  readonly kind: ColumnKind;
  readonly canSort: boolean;
  readonly look: PreviewColumn;
  readonly term: Term;
}

export function tableColumns(frame: Frame, formats: readonly (ColumnFormat | undefined)[] = []): TableColumn[] {
  const { output } = frame.plan;
  const names = distinctNames(output.map(({ name }) => name));
  return output.map((attribute, i) => ({
    name: names[i],
    label: formats[i]?.label ?? attribute.name,
    type: attribute.type,
    kind: kindOf(attribute.type),
    canSort: isOrderable(attribute.type),
    look: { ...previewColumn(attribute), format: formats[i] },
    term: { value: columnFor(frame, attribute), code: `F.col(${JSON.stringify(quoted(names[i]))})` },
  }));
}

function kindOf(type: DataType): ColumnKind {
  if (isNumeric(type)) return "number";
  if (isTemporal(type)) return "time";
  if (type.kind === "string") return "text";
  return type.kind === "boolean" ? "boolean" : "other";
}

/** Spark reads a dot as the way into a struct, and a star as every column. */
function quoted(name: string): string {
  return /[.`*]|^$/.test(name) ? `\`${name.replaceAll("`", "``")}\`` : name;
}

/** Spark's names are the same in either case. */
function distinctNames(names: readonly string[]): string[] {
  const given = new Set(names.map((name) => name.toLowerCase()));
  const used = new Set<string>();
  return names.map((name) => {
    const isTaken = (it: string): boolean => used.has(it.toLowerCase()) || (it !== name && given.has(it.toLowerCase()));
    let distinct = name;
    for (let copy = 2; isTaken(distinct); copy++) distinct = `${name}_${copy}`;
    used.add(distinct.toLowerCase());
    return distinct;
  });
}
