import { types } from "node:util";
import type * as Library from "../../../kernel-lib/index.js";

type Columns = [name: string, type: string][];

/** The columns of each DataFrame variable and each view. Completion reads this copy, so that it need not wait for a cell. */
export interface LiveTables {
  frames: Record<string, Columns>;
  views: Record<string, Columns>;
}

export function liveTables(
  { DataFrame, SparkSession }: typeof Library,
  variables: Record<string, unknown>,
): LiveTables {
  // `instanceof` would run a proxy's traps, which are the user's code.
  const frames = Object.entries(variables).flatMap(([name, value]) =>
    !types.isProxy(value) && value instanceof DataFrame ? [[name, value.dtypes]] : [],
  );
  const views = SparkSession.getActiveSession()?.catalog.views.columns() ?? [];
  return { frames: Object.fromEntries(frames), views: Object.fromEntries(views) };
}
