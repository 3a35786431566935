import type { DataFrame } from "../../../api/data-frame.js";
import type { NumberColumn } from "../../../core/plan/column-batch.js";
import { DOUBLE } from "../../../core/plan/data-type.js";
import { formatDouble } from "../../../core/values/format-double.js";
import { not } from "../../../frame/functions/basics.js";
import { estimator, transformer } from "../../base/define.js";
import { noRows } from "../../data/read-training.js";
import { slotMetadata } from "../../data/slots.js";
import { addOutput, checkIsNew, numberInput } from "../../data/stage-columns.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import { columnPairs, MANY_COLUMNS, type ManyColumnParams } from "../../params/shared-params.js";

interface BucketParams extends ManyColumnParams {
  /** What becomes of NaN: an "error" (the default), "skip" its row, or "keep" it in a bucket of its own. */
  handleInvalid: Choice<"error" | "skip" | "keep">;
}

export interface BucketizerParams extends BucketParams {
  /** The buckets' edges, rising. Each bucket holds its lower edge, and the last its upper too. Infinity is allowed. */
  splits: readonly number[];
  /** The edges for each of `inputCols`. */
  splitsArray: readonly (readonly number[])[];
}

export interface QuantileDiscretizerParams extends BucketParams {
  /** How many buckets to make: 2 unless given. There are fewer if the column has too few values. */
  numBuckets: number;
  /** The same for each of `inputCols`. */
  numBucketsArray: readonly number[];
  /** How far, as a share of the rows, an edge may be from the true quantile. */
  relativeError: number;
}

const BUCKETS: ParamSpec<BucketParams> = { ...MANY_COLUMNS, handleInvalid: param.choice("error", "skip", "keep") };

/**
 * Turns a number into the index of its range.
 *
 * @example
 * new Bucketizer({ inputCol: "Age", outputCol: "AgeGroup", splits: [0, 18, 65, Infinity] });
 */
export class Bucketizer extends transformer<BucketizerParams>("feature.Bucketizer", {
  ...BUCKETS,
  splits: param.numbers(),
  splitsArray: param.numberLists(),
}) {
  protected _transform(df: DataFrame): DataFrame {
    const pairs = columnPairs(this);
    const lists = this.isSet("inputCols") ? this.getSplitsArray() : [this.getSplits()];
    if (lists.length !== pairs.length) {
      throw this.failure("INVALID_ARGUMENT", `has ${pairs.length} inputs but ${lists.length} lists of splits.`);
    }
    const columns = pairs.map(([input]) => numberInput(this, df, input).column);
    let result = df;
    if (this.getHandleInvalid() === "skip") {
      for (const column of columns) result = result.filter(column.isNotNull().and(not(column.isNaN())));
    }

    for (const [i, [input, name]] of pairs.entries()) {
      const splits = lists[i];
      if (splits.length < 3 || splits.some((edge, at) => at > 0 && !(edge > splits[at - 1]))) {
        throw this.failure("INVALID_ARGUMENT", `needs at least three splits, each above the last, not [${splits}].`);
      }
      const vals = splits.slice(1).map((edge, at) => `${formatDouble(splits[at])}, ${formatDouble(edge)}`);
      result = addOutput(this, result, [columns[i]], {
        name,
        type: DOUBLE,
        encoding: "buckets",
        nullable: df.select(columns[i]).schema.fields[0].nullable,
        metadata: slotMetadata({ type: "nominal", name, vals }),
        compute: ({ columns: [column] }) => {
          const { values, nulls } = column as NumberColumn;
          return {
            kind: "numbers",
            nulls,
            values: values.map((value, row) => (nulls?.[row] ? 0 : this.#bucketOf(value, splits, input))),
          };
        },
      });
    }
    return result;
  }

  #bucketOf(value: number, splits: readonly number[], input: string): number {
    const last = splits.length - 1;
    if (value >= splits[0] && value <= splits[last]) {
      const bucket = splits.findLastIndex((edge) => edge <= value);
      // The last bucket holds its upper edge too.
      return Math.min(bucket, last - 1);
    }
    if (Number.isNaN(value) && this.getHandleInvalid() === "keep") return last;
    const advice = Number.isNaN(value)
      ? 'Set handleInvalid to "keep" or "skip".'
      : "Start and end the splits with -Infinity and Infinity.";
    throw this.failure("INVALID_FEATURE", `has no bucket for ${value}, in column \`${input}\`.\n${advice}`);
  }
}

/**
 * Finds the edges that put about as many rows in each bucket. Fitting it gives a Bucketizer.
 *
 * @example
 * const quartiles = await new QuantileDiscretizer({ inputCol: "Spend", outputCol: "Quartile", numBuckets: 4 }).fit(df);
 */
export class QuantileDiscretizer extends estimator<QuantileDiscretizerParams, Bucketizer>(
  "feature.QuantileDiscretizer",
  {
    ...BUCKETS,
    numBuckets: param.int(2, 2),
    numBucketsArray: param.wholeNumbers(2),
    relativeError: param.double(0.001, 0, 1),
  },
) {
  /** @internal It learns by ordinary queries, which any engine runs. */
  override get runsOnCluster(): boolean {
    return false;
  }

  protected async _fit(df: DataFrame): Promise<Bucketizer> {
    const pairs = columnPairs(this);
    const counts = this.isSet("numBucketsArray") ? this.getNumBucketsArray() : pairs.map(() => this.getNumBuckets());
    if (counts.length !== pairs.length) {
      throw this.failure("INVALID_ARGUMENT", `has ${pairs.length} inputs but ${counts.length} numbers of buckets.`);
    }
    const lists: number[][] = [];
    for (const [i, [input, output]] of pairs.entries()) {
      checkIsNew(this, df, output);
      const shares = Array.from({ length: counts[i] - 1 }, (_, at) => (at + 1) / counts[i]);
      const edges = await df
        .select(numberInput(this, df, input).column.alias("value"))
        .approxQuantile("value", shares, this.getRelativeError());
      if (edges.length === 0) throw noRows(this, input);
      lists.push([...new Set([Number.NEGATIVE_INFINITY, ...edges, Number.POSITIVE_INFINITY])]);
    }
    return new Bucketizer(this.isSet("inputCols") ? { splitsArray: lists } : { splits: lists[0] });
  }
}
