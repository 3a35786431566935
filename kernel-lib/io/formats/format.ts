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
