import { DOUBLE, LONG } from "../../../core/plan/data-type.js";
import type { FunctionDefinition } from "../definition.js";
import { onIntervals } from "../overloads.js";
import { takes } from "../parameters.js";
import { inJavaScript } from "../sql-forms/in-javascript.js";

const NAN = "CAST('NaN' AS DOUBLE)";

type Write = (...args: string[]) => string;

const capitalLabel: FunctionDefinition["label"] = (args, call) => `${call.name.toUpperCase()}(${args.join(", ")})`;

/** Spark prints a function's own name in capitals, and an alias as it was called. */
function withAlias(entry: FunctionDefinition, alias: string): FunctionDefinition {
  const label: FunctionDefinition["label"] = (args, call) => {
    const printed = call.name === alias ? alias : entry.name.toUpperCase();
    return `${printed}(${args.join(", ")})`;
  };
  return { ...entry, aliases: [alias], label };
}

/** A function of `arity` doubles. */
function signature(name: string, arity: number): Omit<FunctionDefinition, "duckdb"> {
  return {
    name,
    parameters: Array.from({ length: arity }, () => takes.double),
    returns: DOUBLE,
    nullable: arity === 1 ? true : undefined,
    nullIntolerant: arity > 1,
    label: capitalLabel,
  };
}

function ofDoubles(name: string, write: Write): FunctionDefinition {
  return { ...signature(name, write.length), duckdb: (args, sql) => sql.reuse(args, write) };
}

/** DuckDB fails outside a function's domain, where Java gives NaN. */
const withDomain = (name: string, isOutside: Write): FunctionDefinition =>
  ofDoubles(name, (x) => `CASE WHEN ${isOutside(x)} THEN ${NAN} ELSE ${name}(${x}) END`);
const sameAsDuckDb = (name: string): FunctionDefinition => ofDoubles(name, (x) => `${name}(${x})`);

/** Java and JavaScript take most of these from fdlibm, and so share a last digit that DuckDB's C library often misses. */
function asInJava(name: string, compute: (...values: number[]) => number): FunctionDefinition {
  return { ...signature(name, compute.length), duckdb: inJavaScript(compute, { isPure: true }) };
}

/** A logarithm, which is null unless each argument is above `lowerBound`. */
function logarithm(name: string, compute: (...values: number[]) => number, lowerBound = 0): FunctionDefinition {
  const unchecked = asInJava(name, compute);
  return {
    ...unchecked,
    rescales: true,
    duckdb(args, sql, call) {
      const inDomain = args.map((arg) => sql.reuse([arg], (x) => `CASE WHEN ${x} > ${lowerBound} THEN ${x} END`));
      return unchecked.duckdb(inDomain, sql, call);
    },
  };
}

/** For 1, fdlibm gives the double after e. V8 corrects that, and Java does not. */
const exp = (x: number): number => (x === 1 ? Math.E + 2 * Number.EPSILON : Math.exp(x));

const signum: Write = (x) => `CASE WHEN isnan(${x}) OR ${x} = 0 THEN ${x} ELSE sign(${x}) END`;

/** Java differs from C where a NaN or an infinity meets 0 or 1. */
const power: Write = (a, b) =>
  `CASE WHEN ${b} = 0 AND isnan(${a}) THEN 1 WHEN NOT isfinite(${b}) AND abs(${a}) = 1 THEN ${NAN} ELSE pow(${a}, ${b}) END`;

const roundHalfEven: Write = (x) =>
  `CASE WHEN abs(${x} - trunc(${x})) = 0.5 THEN 2 * round(${x} / 2) ELSE round(${x}) END`;

/** The bounds may run either way. A value before the first is in bucket 0, and one from the second on in `count + 1`. */
function widthBucket(value: string, first: string, second: string, count: string): string {
  const isDefined = `${count} BETWEEN 1 AND ${2n ** 63n - 2n} AND NOT isnan(${value}) AND isfinite(${first}) AND isfinite(${second})`;
  const inside = `TRY_CAST(trunc(CAST(${count} AS DOUBLE) * (${value} - ${first}) / (${second} - ${first})) AS BIGINT)`;
  const bucket = (before: string, beyond: string): string =>
    `CASE WHEN ${value} ${before} ${first} THEN 0 WHEN ${value} ${beyond} ${second} THEN ${count} + 1 ELSE coalesce(${inside}, 0) + 1 END`;
  return `CASE WHEN ${isDefined} THEN CASE WHEN ${first} < ${second} THEN ${bucket("<", ">=")} WHEN ${first} > ${second} THEN ${bucket(">", "<=")} END END`;
}

export const MATHS: readonly FunctionDefinition[] = [
  ...["tanh", "degrees", "radians"].map(sameAsDuckDb),
  ...["sin", "cos", "tan"].map((name) => withDomain(name, (x) => `NOT isfinite(${x})`)),
  { ...withDomain("sqrt", (x) => `${x} < 0`), rescales: true },
  ...(["asin", "acos", "atan", "sinh", "cosh", "asinh", "acosh", "expm1", "cbrt", "hypot"] as const).map((name) =>
    asInJava(name, Math[name]),
  ),
  // Adding 0 takes the sign off a zero, as Spark does.
  asInJava("atan2", (y, x) => Math.atan2(y + 0, x + 0)),
  asInJava("exp", exp),
  asInJava("atanh", (x) => 0.5 * (Math.log1p(x) - Math.log1p(-x))),
  { ...logarithm("ln", Math.log), label: undefined },
  logarithm("log10", Math.log10),
  logarithm("log2", (x) => Math.log(x) / Math.LN2),
  logarithm("log1p", Math.log1p, -1),
  {
    ...withAlias(ofDoubles("signum", signum), "sign"),
    overload: onIntervals(),
  },
  withAlias(ofDoubles("power", power), "pow"),
  ...Object.entries({ cot: "tan", sec: "cos", csc: "sin" }).map(([name, inverse]) =>
    ofDoubles(name, (x) => `CASE WHEN NOT isfinite(${x}) THEN ${NAN} ELSE 1 / ${inverse}(${x}) END`),
  ),
  { ...ofDoubles("rint", roundHalfEven), label: undefined },
  {
    name: "factorial",
    parameters: [takes.integer],
    returns: LONG,
    nullable: true,
    duckdb: (args, sql) => sql.reuse(args, (n) => `CASE WHEN ${n} BETWEEN 0 AND 20 THEN factorial(${n}) END`),
  },
  {
    ...logarithm("log", (base, x) => Math.log(x) / Math.log(base)),
    overload: (args, make) => (args.length === 1 ? make("log", make("e"), args[0]) : undefined),
    nullable: true,
  },
  {
    name: "width_bucket",
    nullIntolerant: true,
    overload: onIntervals(),
    parameters: [takes.double, takes.double, takes.double, takes.long],
    returns: LONG,
    nullable: true,
    duckdb: (args, sql) => sql.reuse(args, widthBucket),
  },
  { name: "pi", parameters: [], returns: DOUBLE, label: () => "PI()", duckdb: () => "pi()" },
  { name: "e", parameters: [], returns: DOUBLE, label: () => "E()", duckdb: () => "exp(1)" },
];
