import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { DataType, StructType } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import type { FileSession } from "../build-plan.js";
import type { InputFile } from "../files/input-file.js";
import type { Options } from "../options.js";

export interface ReadRequest {
  readonly session: FileSession;
  /** At least one. */
  readonly files: readonly InputFile[];
  /** The columns in the files themselves, if the user gave them. */
  readonly schema: StructType | undefined;
  readonly options: Options;
}

/** How one kind of file is read and written. */
export interface Format {
  /** A plan for each file, all with the same columns, and then one more: the row's position in its file, from 0. */
  read(request: ReadRequest): Promise<Plan[]>;
  /** Writes one file. */
  write(session: FileSession, plan: Plan, path: string, options: Options): Promise<void>;
  /** How a written file's name ends, such as `.csv.gz`. */
  extension(options: Options): string;
  holds(type: DataType): boolean;
}

/** Refuses columns that a format cannot hold, or that could not be told apart in a file. */
export function checkColumns({ fields }: StructType, name: string, format: Format): void {
  const odd = fields.find(({ dataType }) => !format.holds(dataType));
  if (odd) {
    throw new KindlabError(
      "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
      `Column \`${odd.name}\` is ${odd.dataType.sql}, which ${name} cannot hold.\nDrop it or cast it to a string, or use Parquet.`,
    );
  }
  const keys = fields.map((field) => field.name.toLowerCase());
  const repeated = fields.find((_, i) => keys.indexOf(keys[i]) !== i);
  if (repeated) {
    throw new KindlabError("COLUMN_ALREADY_EXISTS", `Two columns are named \`${repeated.name}\`. Rename or drop one.`);
  }
}
