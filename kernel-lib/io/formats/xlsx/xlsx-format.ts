import { isScalar } from "../../../core/plan/type-traits.js";
import type { Format } from "../format.js";
import { readXlsx } from "./read-xlsx.js";
import { writeXlsx } from "./write-xlsx.js";

export const format: Format = {
  read: readXlsx,
  write: writeXlsx,
  extension: () => ".xlsx",
  holds: (type) => isScalar(type) && type.kind !== "binary",
};
