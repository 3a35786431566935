import { KindlabError } from "../../core/errors/kindlab-error.js";
import { type DataType, STRING, type StructField, type StructType } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import type { FileSession } from "../build-plan.js";
import type { InputFile } from "../files/input-file.js";
import type { Options } from "../options.js";

export interface ReadRequest {
  readonly session: FileSession;
  /** At least one. */
  readonly files: readonly InputFile[];
  /**
   * The columns in the files themselves, if the user gave them. A stream always does, and calls `read` anew for each file
   * of each batch, so whatever must stay the same between batches has to come from here or from the options.
   */
  readonly schema: StructType | undefined;
  /** Only those that the format's entry declares as honoured, as in `write` and `extension`. */
  readonly options: Options;
}

/** How one kind of file is read and written. */
export interface Format {
  /**
   * A plan for each file, all with the same columns, and then one more: the row's position in its file, from 0.
   * `readEachFile` makes them from batches of rows.
   */
  read(request: ReadRequest): Promise<Plan[]>;
  /** Writes one file. */
  write(session: FileSession, plan: Plan, path: string, options: Options): Promise<void>;
  /** How a written file's name ends, such as `.csv.gz`. */
  extension(options: Options): string;
  /** Whether a column can be of this type. */
  holds(type: DataType): boolean;
  /**
   * Throws unless the columns are of the number and order that its files have. Like `holds`, it is asked before every write,
   * and before a read that was given a schema.
   */
  checkShape?(schema: StructType): void;
}

/** Refuses columns that a format cannot hold, or that could not be told apart in a file. */
export function checkColumns(schema: StructType, name: string, format: Format): void {
  format.checkShape?.(schema);
  const { fields } = schema;
  const odd = fields.find(({ dataType }) => !format.holds(dataType));
  if (odd) {
    throw new KindlabError(
      "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
      `Column \`${odd.name}\` is ${odd.dataType.sql}, which ${name} cannot hold.\n${wayOutFor(odd, format)}`,
    );
  }
  const keys = fields.map((field) => field.name.toLowerCase());
  const repeated = fields.find((_, i) => keys.indexOf(keys[i]) !== i);
  if (repeated) {
    throw new KindlabError("COLUMN_ALREADY_EXISTS", `Two columns are named \`${repeated.name}\`. Rename or drop one.`);
  }
}

function wayOutFor({ dataType }: StructField, format: Format): string {
  const target = format.holds(STRING) ? "a string" : "a type that it holds";
  // Parquet holds every type but this one.
  const otherFormat = dataType.kind === "void" ? "" : ", or use Parquet";
  return `Drop it or cast it to ${target}${otherFormat}.`;
}
