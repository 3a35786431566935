import { ascending } from "../../../core/plan/expression.js";
import type { DelimitedFile, ParquetFile, ScanPlan } from "../../../core/plan/plan.js";
import type { Failures } from "../failures.js";
import { literalPath } from "../parquet-sql.js";
import { ParquetValues } from "../parquet-values.js";
import { newAlias, type Relation } from "../relation.js";
import { quote } from "../sql-text.js";

/** A file's rows, read by DuckDB with nothing left for it to guess. */
export function scanFile(plan: ScanPlan, failures: Failures): Relation {
  switch (plan.file.format) {
    case "parquet":
      return scanParquet(plan, plan.file, failures);
    case "delimited":
      return scanDelimited(plan, plan.file);
  }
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
    // Numbering the rows makes the scan single-threaded. As it is `inOrder`, this key is computed only if a sort needs it.
    order: [ascending("row_number() OVER ()")],
    inOrder: true,
  };
}

function scanParquet({ output }: ScanPlan, file: ParquetFile, failures: Failures): Relation {
  const alias = newAlias();
  // The columns are renamed, so that none of the file's own can shadow `file_row_number`.
  const names = Array.from({ length: file.columnCount }, (_, i) => `f${i}`);
  // A footer's greatest value leaves NaN out, and DuckDB would otherwise answer max() from it.
  const options = "hive_partitioning = false, can_have_nan = true";
  const from = `read_parquet(${literalPath(file.path)}, ${options}) AS ${alias}(${names.join(", ")})`;
  const position = `${alias}.file_row_number`;

  const values = new ParquetValues(file.name, failures);
  const columns = output.map(({ id, type }, i): [number, string] => {
    if (i === output.length - 1) return [id, position];
    return [id, values.field(file.columns[i], type, (at) => `${alias}.f${at}`)];
  });
  return { from, columns: new Map(columns), order: [ascending(position)], inOrder: true };
}
