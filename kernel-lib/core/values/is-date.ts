/** Whether a value is a Date, even one from another realm, as a cell of tslab makes. */
export function isDate(value: unknown): value is Date {
  return typeof value === "object" && Object.prototype.toString.call(value) === "[object Date]";
}
