import type { Column } from "../column/column.js";
import { invoke } from "./invoke.js";

/**
 * The URL of the file that the row came from. The hidden column `_metadata` has more: `file_name`, `file_size`,
 * `file_modification_time`, and `row_index`, which counts the file's rows from 0.
 *
 * @example
 * df.select(F.input_file_name(), "_metadata.row_index");
 */
export function input_file_name(): Column {
  return invoke("input_file_name");
}
