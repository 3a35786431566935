import { address, advance, get, type Kernel, kernel, params, repeat, whileBelow } from "../../numerics/web-assembly.js";

// Both work on a block of points at address 0, whose columns are `stride` bytes apart and end at `blockEnd`.

/** Points are measured so many at a time, as pairs, so a block must have room for a multiple of this. */
export const ABREAST = 8;
const eachPair = (write: (i: number) => string): string => repeat(ABREAST / 2, write);

/**
 * `(rowsEnd, stride, blockEnd, centres, centresEnd, nearest, least)` writes each point's nearest centre, as a 64-bit
 * index, and its squared distance. The first wins a tie.
 */
export const nearestKernel = (): Kernel =>
  kernel(
    "nearest",
    () => `${params("rowsEnd", "stride", "blockEnd", "centres", "centresEnd", "nearest", "least")}
    (local $row i32) (local $at i32) (local $centre i32) (local $index v128) (local $value v128) (local $gap v128)
    ${eachPair((i) => `(local $sum${i} v128) (local $least${i} v128) (local $nearest${i} v128)`)}
    ${whileBelow(
      "row",
      "rowsEnd",
      8 * ABREAST,
      `
      (local.set $centre ${get("centres")})
      (local.set $index (v128.const i64x2 0 0))
      ${eachPair((i) => `(local.set $least${i} (v128.const f64x2 inf inf)) (local.set $nearest${i} ${get("index")})`)}
      ${whileBelow(
        "centre",
        "centresEnd",
        0,
        `
        ${eachPair((i) => `(local.set $sum${i} (v128.const f64x2 0 0))`)}
        (local.set $at ${get("row")})
        ${whileBelow(
          "at",
          "blockEnd",
          get("stride"),
          `
          (local.set $value (v128.load64_splat ${get("centre")}))
          ${eachPair(
            (i) => `
            (local.set $gap (f64x2.sub (v128.load offset=${16 * i} ${get("at")}) ${get("value")}))
            (local.set $sum${i} (f64x2.add ${get(`sum${i}`)} (f64x2.mul ${get("gap")} ${get("gap")})))`,
          )}
          ${advance("centre", 8)}`,
        )}
        ${eachPair(
          (i) => `
          (local.set $nearest${i} (v128.bitselect ${get("index")} ${get(`nearest${i}`)} (f64x2.lt ${get(`sum${i}`)} ${get(`least${i}`)})))
          (local.set $least${i} (f64x2.pmin ${get(`least${i}`)} ${get(`sum${i}`)}))`,
        )}
        (local.set $index (i64x2.add ${get("index")} (v128.const i64x2 1 1)))`,
      )}
      ${eachPair((i) => ["nearest", "least"].map((name) => `(v128.store offset=${16 * i} ${address(name, get("row"), 0)} ${get(name + i)})`).join(" "))}`,
    )}`,
  );

/**
 * `(rowsEnd, stride, blockEnd, nearest, least, weights, totals, totalsStride, cost)` adds each point to its centre's
 * totals: the weighted sum of each coordinate, then the weight, then 1.
 */
export function totalsKernel(): Kernel {
  const add = (place: string, offset: number, value: string): string =>
    `(f64.store offset=${offset} ${get(place)} (f64.add (f64.load offset=${offset} ${get(place)}) ${value}))`;
  const weighted = (place: string): string => `(f64.mul ${get("weight")} (f64.load ${place}))`;
  return kernel(
    "totals",
    () => `${params("rowsEnd", "stride", "blockEnd", "nearest", "least", "weights", "totals", "totalsStride", "cost")}
    (local $row i32) (local $at i32) (local $to i32) (local $weight f64)
    ${whileBelow(
      "row",
      "rowsEnd",
      8,
      `
      (local.set $weight (f64.load ${address("weights", get("row"), 0)}))
      (local.set $to (i32.add ${get("totals")} (i32.mul (i32.load ${address("nearest", get("row"), 0)}) ${get("totalsStride")})))
      (local.set $at ${get("row")})
      ${whileBelow("at", "blockEnd", get("stride"), `${add("to", 0, weighted(get("at")))} ${advance("to", 8)}`)}
      ${add("to", 0, get("weight"))}
      ${add("to", 8, "(f64.const 1)")}
      ${add("cost", 0, weighted(address("least", get("row"), 0)))}`,
    )}`,
  );
}
