import { invalidArgument } from "../core/errors/kindlab-error.js";
import type { Plan } from "../core/plan/plan.js";
import { type DanfoFrame, isDanfoFrame } from "../core/values/danfo-frame.js";
import { danfoPlan } from "../extensions/danfo/from-danfo.js";
import { isTensor, type TensorLike, tensorPlan } from "../extensions/tensors/from-tensor.js";
import { localPlan, type SchemaInput } from "../frame/session/local-rows.js";

/** What `createDataFrame` takes. */
export type OutsideData = Iterable<unknown> | Pick<DanfoFrame, "$isSeries"> | TensorLike;

export function planOfData(data: OutsideData, schema: SchemaInput | undefined): Plan {
  if (isDanfoFrame(data)) return danfoPlan(data, schema);
  if (!isTensor(data)) return localPlan(data as Iterable<unknown>, schema);
  if (schema === undefined || Array.isArray(schema)) return tensorPlan(data, schema);
  throw invalidArgument('A tensor has its own type, so give only names, as in ["x", "y"], and cast the columns after.');
}
