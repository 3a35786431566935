import * as F from "../../frame/functions/index.js";
import * as verbs from "../../frame/verbs/index.js";
import { type ChartData, counted, type Role } from "./chart-data.js";
import type { Spec } from "./theme.js";

/** Only the rows that a logarithmic axis can show. The chart says how many that leaves out. */
export async function aboveZero(data: ChartData, roles: readonly Role[]): Promise<ChartData> {
  if (roles.length === 0) return data;
  const isShown = roles.map((role) => F.col(role).gt(0)).reduce((all, next) => all.and(next));
  const hidden = await verbs.count(verbs.filter(data.frame, F.not(isShown)));
  const noun = hidden === 1 ? "value" : "values";
  if (hidden > 0) data.notes.push(`The log scale leaves out ${counted(hidden)} ${noun} of 0 or below.`);
  return { ...data, frame: verbs.filter(data.frame, isShown) };
}

/** An axis with a line and a label at each power of ten. */
export function onLogScale(channel: Spec, values: readonly number[]): Spec {
  const powers = values.map(Math.log10);
  const low = Math.floor(Math.min(...powers));
  const high = Math.ceil(Math.max(...powers));
  const ticks = Array.from({ length: Math.max(0, high - low + 1) }, (_, i) => Number(`1e${low + i}`));
  // An axis that reaches 100,000 writes all its thousands as k.
  const inFullBelow = high < 5 ? 1e5 : 1;
  return {
    ...channel,
    scale: { type: "log" },
    axis: { values: ticks, labelExpr: `format(datum.value, datum.value < ${inFullBelow} ? ',~r' : '~s')` },
  };
}
