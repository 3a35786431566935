// Runs a case against stand-ins that only note each call, so that PySpark can make the same calls.

const STEP = Symbol("step");

function standIn(step, calls) {
  const call = (given) => {
    const args = given.map((arg) => encode(arg, calls));
    return standIn({ result: calls.push({ target: step, args }) - 1 }, calls);
  };
  return new Proxy(class {}, {
    get(_, key) {
      if (key === STEP) return step;
      if (key === "then" || typeof key === "symbol") return undefined;
      return standIn({ get: key, of: step }, calls);
    },
    apply: (_, __, args) => call(args),
    construct: (_, args) => call(args),
  });
}

/** A function of Columns, as the calls that it makes. Spark makes those anew each time that it calls it. */
function encodeLambda(build, calls) {
  // A place is held, so that a lambda inside this one has another number.
  const first = calls.push({ target: { get: "lit", of: { root: "F" } }, args: [{ value: 0 }] });
  const result = encode(
    build(...Array.from({ length: build.length }, (_, i) => standIn({ root: `variable ${first} ${i}` }, calls))),
    calls,
  );
  return { lambda: { arity: build.length, first, calls: calls.splice(first), result } };
}

function encode(value, calls) {
  if (typeof value === "function") return value[STEP] ?? encodeLambda(value, calls);
  if (Array.isArray(value)) return { list: value.map((item) => encode(item, calls)) };
  if (value instanceof Date) return { date: value.toISOString() };
  if (typeof value === "bigint") return { long: String(value) };
  if (typeof value === "number" && !Number.isSafeInteger(value)) return { double: String(value) };
  if (value !== null && typeof value === "object") {
    return { dict: Object.fromEntries(Object.entries(value).map(([key, item]) => [key, encode(item, calls)])) };
  }
  return { value: value ?? null };
}

/** The case's calls in order, and its result, as JSON. */
export async function trace(run) {
  const calls = [];
  const context = Object.fromEntries(["spark", "F", "Window", "ml"].map((root) => [root, standIn({ root }, calls)]));
  const result = encode(await run(context), calls);
  return JSON.stringify({ calls, result });
}
