// Runs a case against stand-ins that only note each call, so that PySpark can make the same calls.

const STEP = Symbol("step");

function standIn(step, calls) {
  const call = (args) => standIn({ result: calls.push({ target: step, args: args.map(encode) }) - 1 }, calls);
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

function encode(value) {
  if (typeof value === "function") {
    if (!value[STEP]) throw new Error("A case cannot pass a JavaScript function to Spark.");
    return value[STEP];
  }
  if (Array.isArray(value)) return { list: value.map(encode) };
  if (value instanceof Date) return { date: value.toISOString() };
  if (typeof value === "bigint") return { long: String(value) };
  if (typeof value === "number" && !Number.isSafeInteger(value)) return { double: String(value) };
  if (value !== null && typeof value === "object") {
    return { dict: Object.fromEntries(Object.entries(value).map(([key, item]) => [key, encode(item)])) };
  }
  return { value: value ?? null };
}

/** The case's calls in order, and its result, as JSON. */
export async function trace(run) {
  const calls = [];
  const context = Object.fromEntries(["spark", "F", "Window", "ml"].map((root) => [root, standIn({ root }, calls)]));
  const result = encode(await run(context));
  return JSON.stringify({ calls, result });
}
