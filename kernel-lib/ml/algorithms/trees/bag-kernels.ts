import { address, advance, get, type Kernel, kernel, params, repeat, whileBelow } from "../../numerics/web-assembly.js";
import { CLASSES, COUNT } from "./criteria.js";

/** A row of a bag: its label as a double, then its index and how often it was drawn, as 32-bit integers. */
export const RECORD_BYTES = 16;
/** Neighbouring rows tend to share a bin, and then each sum waits for the last, so one pass counts several features. */
export const FEATURES_PER_PASS = 8;

/** What the loops are written for. */
export interface BagShape {
  readonly binBytes: number;
  readonly isWeighted: boolean;
  readonly classCount: number;
}

const LABEL = `(f64.load ${get("at")})`;
const ROW = `(i32.load offset=8 ${get("at")})`;
const DRAWS = `(f64.convert_i32_s (i32.load offset=12 ${get("at")}))`;

const binOf = (bins: string, row: string, binBytes: number): string =>
  `(i32.load${8 * binBytes}_u ${address(bins, row, binBytes - 1)})`;

const ADD = { f64: "f64.add", v128: "f64x2.add" };

const addTo = (type: keyof typeof ADD, place: string, offset: number, value: string): string =>
  `(${type}.store offset=${offset} ${place} (${ADD[type]} (${type}.load offset=${offset} ${place}) ${value}))`;

const pair = (low: string, high: string): string => `(f64x2.replace_lane 1 (f64x2.splat ${low}) ${high})`;

/** `(to, labels, draws, rowCount)` writes the rows that were drawn, and returns where they end. */
export const fillKernel = (): Kernel =>
  kernel(
    "fill",
    () => `${params("to", "labels", "draws", "rowCount")} (result i32) (local $row i32) (local $count i32)
    ${whileBelow(
      "row",
      "rowCount",
      1,
      `
      (local.set $count (i32.load8_u ${address("draws", get("row"), 0)}))
      (f64.store ${get("to")} (f64.load ${address("labels", get("row"), 3)}))
      (i32.store offset=8 ${get("to")} ${get("row")})
      (i32.store offset=12 ${get("to")} ${get("count")})
      (local.set $to ${address("to", `(i32.ne ${get("count")} (i32.const 0))`, 4)})`,
    )}
    ${get("to")}`,
  );

/** The code that runs once for a row, and the code that then adds the row to the totals at `bin`. */
function accumulation(hasClasses: boolean): { prepare: string; add: string } {
  if (hasClasses) {
    const addCount = addTo("f64", get("bin"), 8 * COUNT, DRAWS);
    const addWeight = addTo("f64", address("bin", get("class"), 3), 8 * CLASSES, get("weight"));
    return { prepare: `(local.set $class (i32.trunc_sat_f64_u ${LABEL}))`, add: addCount + addWeight };
  }
  // The four totals are added as two pairs.
  const weighted = `(f64.mul ${get("weight")} ${LABEL})`;
  const weightAndSum = pair(get("weight"), weighted);
  const squaresAndCount = pair(`(f64.mul ${weighted} ${LABEL})`, DRAWS);
  return {
    prepare: `(local.set $first ${weightAndSum}) (local.set $last ${squaresAndCount})`,
    add: addTo("v128", get("bin"), 0, get("first")) + addTo("v128", get("bin"), 16, get("last")),
  };
}

/**
 * `(at, end, weights, bins0, histogram0, bins1, …)` adds a run of rows to the histograms of `count` features, in the
 * rows' order, as Spark does. For classes it leaves out each bin's whole weight.
 */
export function histogramKernel({ binBytes, isWeighted, classCount }: BagShape, count: number): Kernel {
  return kernel(`histogram ${[binBytes, isWeighted, classCount, count]}`, () => {
    const weight = isWeighted ? `(f64.mul ${DRAWS} (f64.load ${address("weights", get("row"), 3)}))` : DRAWS;
    const { prepare, add } = accumulation(classCount > 0);
    const binAt = (i: number): string =>
      `(i32.add ${get(`histogram${i}`)} (i32.mul ${binOf(`bins${i}`, get("row"), binBytes)} (i32.const ${8 * (CLASSES + classCount)})))`;
    return `${params("at", "end", "weights")} ${repeat(count, (i) => params(`bins${i}`, `histogram${i}`))}
      (local $row i32) (local $bin i32) (local $class i32) (local $weight f64) (local $first v128) (local $last v128)
      ${whileBelow(
        "at",
        "end",
        RECORD_BYTES,
        `
        (local.set $row ${ROW})
        (local.set $weight ${weight})
        ${prepare}
        ${repeat(count, (i) => `(local.set $bin ${binAt(i)}) ${add}`)}`,
      )}`;
  });
}

/**
 * `(at, end, bins, isLeft, spare)` moves a run's left rows ahead of its right rows, and returns where those start. Each
 * row is written to both sides, and only one advances: a branch would be mispredicted half the time.
 */
export const partitionKernel = ({ binBytes }: BagShape): Kernel =>
  kernel(
    `partition ${binBytes}`,
    () => `${params("at", "end", "bins", "isLeft", "spare")} (result i32)
    (local $left i32) (local $right i32) (local $step i32) (local $record v128)
    (local.set $left ${get("at")})
    (local.set $right ${get("spare")})
    ${whileBelow(
      "at",
      "end",
      RECORD_BYTES,
      `
      (local.set $record (v128.load ${get("at")}))
      (local.set $step (i32.shl (i32.load8_u ${address("isLeft", binOf("bins", ROW, binBytes), 0)}) (i32.const 4)))
      (v128.store ${get("left")} ${get("record")})
      (v128.store ${get("right")} ${get("record")})
      ${advance("left", get("step"))}
      ${advance("right", `(i32.xor ${get("step")} (i32.const ${RECORD_BYTES}))`)}`,
    )}
    (memory.copy ${get("left")} ${get("spare")} (i32.sub ${get("right")} ${get("spare")}))
    ${get("left")}`,
  );
