import { types } from "node:util";
import { didYouMean } from "../../../kernel-lib/core/errors/nearest-names.js";
import { isRow, namesOfRow, Row } from "../../../kernel-lib/core/values/row.js";
import type { Column } from "../../../kernel-lib/frame/column/column.js";
import { notifyOnce } from "../../../kernel-lib/runtime/display/notice.js";
import { GUARDS, ROW_MARK, type RuntimeGuards, type ValueUse } from "../compiled-cell.js";
import { MISTAKE_IN_USE, mistakeInJoining, mistakeInOperation } from "./conversions.js";
import { watchVariables } from "./outer-variables.js";

const CONDITIONS = /^([<>=]+|and|or|not|in|is(not)?null|isnan|contains|(starts|ends)with|[ir]?like)$/;
const MAX_NAMES_SHOWN = 12;
/** A computed key can be another in each row. */
const MAX_WARNINGS_PER_LINE = 3;
const CONVERSION = Symbol("conversion");

/** Lets guarded cells and files reach the guards. `cellRun` counts the cells that have run. */
export function installGuards(cellRun: () => number): void {
  const guards = new Guards(cellRun);
  Object.defineProperty(globalThis, GUARDS, { value: guards });
  Object.defineProperty(Row.prototype, ROW_MARK, {
    get(this: Row): boolean {
      guards.destructuredRow = this;
      return true;
    },
  });
}

/** The library is not loaded for this, since a notebook may have no use for it. */
function classOf(value: unknown): string | undefined {
  return typeof value === "object" && value !== null ? Object.getPrototypeOf(value)?.constructor?.name : undefined;
}

class Guards implements RuntimeGuards {
  /** The Row that a pattern is destructuring. */
  destructuredRow: Row | undefined;
  readonly #cellRun: () => number;
  #run = 0;
  /** For each line, the keys that this cell has been warned of. */
  readonly #warned = new Map<string, Set<unknown>>();

  constructor(cellRun: () => number) {
    this.#cellRun = cellRun;
  }

  missing(object: unknown, key: unknown, place: string, isNegativeIndex: boolean): undefined {
    if (typeof key !== "string" && typeof key !== "number") return;
    if (isNegativeIndex && (typeof object === "string" || Array.isArray(object))) {
      this.#warn(place, key, () => `JavaScript does not count a negative index from the end. Write \`.at(${key})\`.`);
    }
    const describe = DESCRIBE_MISSING.get(isRow(object) ? "Row" : classOf(object));
    if (describe && !(key in (object as object))) this.#warn(place, key, () => describe(object as never, key));
  }

  missingMember(object: unknown, key: unknown, place: string): undefined {
    if (typeof key !== "string" || object === null || object === undefined || key in Object(object)) return;
    const kind = classOf(object) ?? typeof object;
    if (kind === "Object") this.#warn(place, key, () => describeMissingField("object", Object.keys(object), key));
    else this.#warn(place, key, () => `This ${kind} has no \`${key}\`, so it reads as undefined.`);
  }

  missingInPattern(key: string, place: string): undefined {
    this.missing(this.destructuredRow, key, place, false);
  }

  notRow(): undefined {
    this.destructuredRow = undefined;
  }

  tested(value: object | null, warning: string, isSure: boolean): undefined {
    if (classOf(value) !== "Column") return;
    const { syntax } = value as Partial<Column>;
    if (syntax && (isSure || (syntax.kind === "call" && CONDITIONS.test(syntax.name)))) {
      notifyOnce({ level: "warning", message: warning });
    }
  }

  unfinished(value: object | null, code: string, place: string): undefined {
    if (typeof value === "function") {
      this.#warn(place, code, () => `\`${code}\` is a method, not its result. Write \`await ${code}()\`.`);
    } else if (types.isPromise(value)) {
      this.#warn(place, code, () => `\`${code}\` is a promise, not yet a value. Write \`(await ${code})\`.`);
    }
  }

  operands(left: unknown, operator: string, right: unknown, code: string, place: string): undefined {
    const mistake = mistakeInOperation(left, operator, right);
    if (mistake) this.#warnOfConversion(mistake, code, place);
  }

  joined(left: unknown, right: unknown, code: string, place: string): undefined {
    const mistake = mistakeInJoining(left, right);
    if (mistake) this.#warnOfConversion(mistake, code, place);
  }

  used(value: unknown, use: ValueUse, code: string, place: string): undefined {
    const mistake = MISTAKE_IN_USE[use](value);
    if (mistake) this.#warnOfConversion(mistake, code, place);
  }

  watched(callback: unknown, readers: Record<string, () => unknown>, isPickledNow: boolean, place: string): unknown {
    if (typeof callback !== "function") return callback;
    const madeIn = this.#cellRun();
    return watchVariables(callback as () => unknown, readers, isPickledNow, (name) => {
      const isElsewhere = madeIn !== this.#cellRun() && place.startsWith("Line");
      const where = isElsewhere ? `${place} of an earlier cell` : place;
      this.#warn(where, name, () => changedVariable(name, isPickledNow ? "was made" : "first ran"));
    });
  }

  /** One conversion leads to the next, so a line gets a warning only for its first. */
  #warnOfConversion(mistake: string, code: string, place: string): void {
    this.#warn(place, CONVERSION, () => `\`${code}\` ${mistake}`);
  }

  /** A line is run for each of a million rows, so its message is written only the first time. */
  #warn(place: string, key: unknown, describe: () => string | undefined): void {
    if (this.#run !== this.#cellRun()) this.#warned.clear();
    this.#run = this.#cellRun();
    const keys = this.#warned.get(place) ?? new Set();
    if (keys.has(key) || keys.size >= MAX_WARNINGS_PER_LINE) return;
    const message = describe();
    if (!message) return;
    this.#warned.set(place, keys.add(key));
    notifyOnce({ level: "warning", message: `${place}: ${message}` });
  }
}

type Key = string | number;

function describeMissingField(owner: string, names: readonly string[], key: Key): string {
  if (typeof key === "number") {
    return `The ${owner} has no position ${key}, so it reads as undefined. It has ${names.length} fields, counted from 0.`;
  }
  const shown = names.length > MAX_NAMES_SHOWN ? [...names.slice(0, MAX_NAMES_SHOWN), "…"] : names;
  const advice = names.length === 0 ? "" : `${didYouMean(key, names)} Its fields are ${shown.join(", ")}.`;
  return `The ${owner} has no field \`${key}\`, so it reads as undefined.${advice}`;
}

function describeMissingInRow(row: Row, key: Key): string {
  if (key !== "length" && key !== "size") return describeMissingField("row", namesOfRow(row), key);
  return `A Row has no \`${key}\`, so it reads as undefined. To count its fields, write \`row.toArray().length\`.`;
}

/** What to write for each attribute of Python's dates. */
const DATE_PARTS = new Map<Key, string>([
  ["year", "getUTCFullYear()"],
  ["month", "getUTCMonth() + 1"],
  ["day", "getUTCDate()"],
  ["hour", "getUTCHours()"],
  ["minute", "getUTCMinutes()"],
  ["second", "getUTCSeconds()"],
]);

function describeMissingInDate(_: Date, key: Key): string | undefined {
  const part = DATE_PARTS.get(key);
  return part && `A Date has no \`${key}\`, so it reads as undefined. Write \`date.${part}\`.`;
}

function changedVariable(name: string, moment: string): string {
  return (
    `\`${name}\` has been given another value since this function ${moment}. The function reads the new value, even for a ` +
    "DataFrame or an RDD that was built before, where PySpark can keep the old. Give each value a `const` with a name " +
    "of its own, or make the function again."
  );
}

/** For each class whose missing members are worth a warning, what to say. */
const DESCRIBE_MISSING = new Map<string | undefined, (object: never, key: Key) => string | undefined>([
  ["Row", describeMissingInRow],
  ["Date", describeMissingInDate],
  ["StructType", ({ names }: { names: string[] }, key) => describeMissingField("schema", names, key)],
  ["DataFrame", (_, key) => `A DataFrame has no property \`${key}\`. For a column, write \`col("${key}")\`.`],
  ["Column", (_, key) => `A Column has no property \`${key}\`. Write \`getItem(${JSON.stringify(key)})\`.`],
  ["Promise", (_, key) => `\`${key}\` is read from a promise, and is undefined. Did you forget \`await\`?`],
  [
    "Map",
    (map: Map<unknown, unknown>, key) =>
      map.has?.(key) ? `A Map is read with \`get(${JSON.stringify(key)})\`.` : undefined,
  ],
]);
