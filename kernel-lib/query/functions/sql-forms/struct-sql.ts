/** DuckDB knows a struct's fields by position, since Spark's names may repeat or differ only in case. */
export function fieldName(index: number): string {
  return `f${index}`;
}

export function packStruct(values: readonly string[]): string {
  const fields = values.map((value, i) => `${fieldName(i)} := ${value}`);
  return `struct_pack(${fields.join(", ")})`;
}
