import { type Json, NumberText } from "../../json/parse-json.js";
import {
  ArrayType,
  BOOLEAN,
  type DataType,
  DecimalType,
  DOUBLE,
  LONG,
  MAX_PRECISION,
  STRING,
  StructField,
  StructType,
} from "../../plan/data-type.js";
import { isNumeric } from "../../plan/type-traits.js";

/** What is known of the values at one place in the documents. It widens as each is seen. */
export class JsonShape {
  #scalar: DataType | undefined;
  #element: JsonShape | undefined;
  #fields: Map<string, JsonShape> | undefined;

  see(value: Json): void {
    if (value === null) return;
    if (Array.isArray(value)) {
      this.#element ??= new JsonShape();
      for (const item of value) this.#element.see(item);
    } else if (typeof value === "object" && !(value instanceof NumberText)) {
      this.#fields ??= new Map();
      for (const key of Object.keys(value)) {
        if (!this.#fields.has(key)) this.#fields.set(key, new JsonShape());
        this.#fields.get(key)?.see(value[key]);
      }
    } else {
      this.#scalar = widen(this.#scalar, scalarType(value));
    }
  }

  /** Spark's type: fields in the order of their names, and a string for a mixture. Undefined for an empty object. */
  type(primitivesAsString: boolean): DataType | undefined {
    if ([this.#scalar, this.#element, this.#fields].filter(Boolean).length !== 1) return STRING;
    if (this.#scalar) return primitivesAsString ? STRING : this.#scalar;
    if (this.#element) {
      const element = this.#element.type(primitivesAsString);
      return element && new ArrayType(element);
    }
    const fields = [...(this.#fields ?? [])]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([name, shape]) =>
        [shape.type(primitivesAsString) ?? []].flat().map((type) => new StructField(name, type)),
      );
    return fields.length ? new StructType(fields) : undefined;
  }
}

function scalarType(value: boolean | number | string | NumberText): DataType {
  if (!(value instanceof NumberText))
    return typeof value === "number" ? LONG : typeof value === "string" ? STRING : BOOLEAN;
  const digits = /^-?(\d+)$/.exec(value.text)?.[1].length;
  if (!digits || digits > MAX_PRECISION) return DOUBLE;
  return BigInt(value.text) === BigInt.asIntN(64, BigInt(value.text)) ? LONG : new DecimalType(digits, 0);
}

function widen(a: DataType | undefined, b: DataType): DataType {
  if (!a || a === b) return b;
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (a === DOUBLE || b === DOUBLE) return DOUBLE;
  return new DecimalType(Math.max(...[a, b].map((type) => (type.kind === "decimal" ? type.precision : 20))), 0);
}
