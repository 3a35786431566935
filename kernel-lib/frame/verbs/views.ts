import { parseViewName } from "../../query/sql/parse-statement.js";
import { GLOBAL_DATABASE } from "../../query/sql/statement.js";
import type { Frame } from "../frame.js";

export function createTempView({ sparkSession, plan }: Frame, name: string, { replace }: { replace: boolean }): void {
  sparkSession.catalog.views.create([parseViewName(name)], () => plan, replace);
}

export function createGlobalTempView(
  { sparkSession, plan }: Frame,
  name: string,
  { replace }: { replace: boolean },
): void {
  sparkSession.catalog.views.create([GLOBAL_DATABASE, parseViewName(name)], () => plan, replace);
}
