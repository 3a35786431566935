import { isRecord } from "../../core/values/conform-value.js";
import { Column } from "./column.js";

/** Whether an argument is an object of names and values, where a Column could stand too. */
export const isOptions = (value: unknown): value is object => isRecord(value) && !(value instanceof Column);
