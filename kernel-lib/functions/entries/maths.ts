import { DOUBLE, LONG } from "../../plan/data-type.js";
import type { FunctionDefinition } from "../definition.js";
import { inJavaScript } from "../in-javascript.js";
import { onIntervals } from "../overloads.js";
import { takes } from "../parameters.js";

const NAN = "CAST('NaN' AS DOUBLE)";

type Write = (...args: string[]) => string;

/** A function of doubles. Spark prints its own name in capitals, and another name as it was called. */
function ofDoubles(names: string, write: Write): FunctionDefinition {
  const [name, ...aliases] = names.split(" ");
  return {
    name,
    aliases,
    parameters: Array.from({ length: write.length }, () => takes.double),
    returns: DOUBLE,
    nullable: write.length === 1 ? true : undefined,
    label: (args, call) =>
      `${/^(ln|sign|pow|rint)$/.test(call.name) ? call.name : call.name.toUpperCase()}(${args.join(", ")})`,
    duckdb: (args, sql) => sql.reuse(args, write),
  };
}

/** DuckDB fails outside a function's domain, where Java gives NaN. */
const within = (name: string, isOutside: Write): FunctionDefinition =>
  ofDoubles(name, (x) => `CASE WHEN ${isOutside(x)} THEN ${NAN} ELSE ${name}(${x}) END`);
const anywhere = (name: string): FunctionDefinition => ofDoubles(name, (x) => `${name}(${x})`);
const logarithm = (name: string): FunctionDefinition =>
  ofDoubles(name, (x) => `CASE WHEN ${x} > 0 THEN ${name}(${x}) END`);

export const MATHS: readonly FunctionDefinition[] = [
  ...["exp", "atan", "sinh", "cosh", "tanh", "degrees", "radians"].map(anywhere),
  ...["sin", "cos", "tan"].map((name) => within(name, (x) => `NOT isfinite(${x})`)),
  ...["asin", "acos"].map((name) => within(name, (x) => `abs(${x}) > 1`)),
  within("sqrt", (x) => `${x} < 0`),
  ...["ln", "log10", "log2"].map(logarithm),
  // The quotient undoes the rounding of 1 + x, which would swamp a small x.
  ofDoubles(
    "log1p",
    (x) =>
      `CASE WHEN 1 + ${x} = 1 OR ${x} > 1e300 THEN CASE WHEN ${x} > 1 THEN ln(${x}) ELSE ${x} END WHEN ${x} > -1 THEN ln(1 + ${x}) * (${x} / ((1 + ${x}) - 1)) END`,
  ),
  {
    ...ofDoubles("signum sign", (x) => `CASE WHEN isnan(${x}) THEN ${x} ELSE sign(${x}) END`),
    overload: onIntervals(),
  },
  ofDoubles("power pow", (a, b) => `pow(${a}, ${b})`),
  ...Object.entries({ cot: "tan", sec: "cos", csc: "sin" }).map(([name, inverse]) =>
    ofDoubles(name, (x) => `CASE WHEN NOT isfinite(${x}) THEN ${NAN} ELSE 1 / ${inverse}(${x}) END`),
  ),
  // DuckDB lacks these, fails at their edges, or misses Java's last digit.
  ...(["asinh", "acosh", "atanh", "expm1", "cbrt"] as const).map((name) => ({
    ...anywhere(name),
    duckdb: inJavaScript(Math[name]),
  })),
  {
    ...anywhere("hypot"),
    parameters: [takes.double, takes.double],
    nullable: undefined,
    duckdb: inJavaScript(Math.hypot),
  },
  ofDoubles("rint", (x) => `CASE WHEN abs(${x} - trunc(${x})) = 0.5 THEN 2 * round(${x} / 2) ELSE round(${x}) END`),
  {
    name: "factorial",
    parameters: [takes.integer],
    returns: LONG,
    nullable: true,
    duckdb: (args, sql) => sql.reuse(args, (n) => `CASE WHEN ${n} BETWEEN 0 AND 20 THEN factorial(${n}) END`),
  },
  ofDoubles("atan2", (a, b) => `atan2(${a}, ${b})`),
  {
    name: "log",
    parameters: [takes.double, takes.double],
    optional: 1,
    returns: DOUBLE,
    nullable: true,
    label: ([a, b]) => (b === undefined ? `LOG(E(), ${a})` : `LOG(${a}, ${b})`),
    duckdb: (args, sql) =>
      sql.reuse(
        args.length > 1 ? args : ["exp(1)", ...args],
        (base, x) => `CASE WHEN ${base} > 0 AND ${x} > 0 THEN ln(${x}) / ln(${base}) END`,
      ),
  },
  { name: "pi", parameters: [], returns: DOUBLE, label: () => "PI()", duckdb: () => "pi()" },
  { name: "e", parameters: [], returns: DOUBLE, label: () => "E()", duckdb: () => "exp(1)" },
];
