import { ascending } from "../../plan/expression.js";
import type { DelimitedFile, ParquetFile, ScanPlan } from "../../plan/plan.js";
import { convertValue, identifier, literalPath } from "./parquet-sql.js";
import { newAlias, type Relation } from "./relation.js";
import { quote, typeName } from "./sql-text.js";

/** A file's rows, read by DuckDB with nothing left for it to guess. */
export function scanFile(plan: ScanPlan): Relation {
  return plan.file.format === "parquet" ? scanParquet(plan, plan.file) : scanDelimited(plan, plan.file);
}

function scanDelimited({ output }: ScanPlan, file: DelimitedFile): Relation {
  const alias = newAlias();
  const options = [
    `columns = {${output.map((_, i) => `f${i}: 'VARCHAR'`).join(", ")}}`,
    `delim = ${quote(file.delimiter)}, quote = ${quote(file.quote)}, escape = ${quote(file.quote)}, header = ${file.header}`,
    "auto_detect = false, strict_mode = true, allow_quoted_nulls = false, compression = 'none', hive_partitioning = false",
  ];
  return {
    from: `read_csv(${literalPath(file.path)}, ${options.join(", ")}) AS ${alias}`,
    columns: new Map(output.map(({ id }, i) => [id, `${alias}.f${i}`])),
    // Numbering the rows would take the scan off all threads but one, so this key is computed only if it is sorted by.
    order: [ascending("row_number() OVER ()")],
    inOrder: true,
  };
}

function scanParquet({ output }: ScanPlan, { path, schema }: ParquetFile): Relation {
  const alias = newAlias();
  const hasOwnNumbers = schema.names.some((name) => name.toLowerCase() === "file_row_number");
  const source = `read_parquet(${literalPath(path)}, hive_partitioning = false)`;
  const position = hasOwnNumbers ? `(${alias}.ordinality - 1)` : `${alias}.file_row_number`;

  const columns = output.map(({ id, name, type }, i): [number, string] => {
    if (i === output.length - 1) return [id, position];
    const isInFile = schema.names.includes(name);
    return [
      id,
      isInFile ? convertValue(`${alias}.${identifier(name)}`, type, "read") : `CAST(NULL AS ${typeName(type)})`,
    ];
  });
  const from = `${source}${hasOwnNumbers ? " WITH ORDINALITY" : ""} AS ${alias}`;
  return { from, columns: new Map(columns), order: [ascending(position)], inOrder: true };
}
