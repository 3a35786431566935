import type { DataFrame } from "../../../api/data-frame.js";
import { groupRows } from "../../../api/grouped-data.js";
import type { ValueColumn } from "../../../core/plan/column-batch.js";
import { DOUBLE, STRING } from "../../../core/plan/data-type.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import type { Row } from "../../../core/values/row.js";
import type { Column } from "../../../frame/column/column.js";
import { not } from "../../../frame/functions/basics.js";
import { findName } from "../../../query/analysis/scope.js";
import { estimator, model } from "../../base/define.js";
import { noRows } from "../../data/read-training.js";
import { slotMetadata } from "../../data/slots.js";
import { addOutput, checkIsNew, inputOf, type Reporter, wrongType } from "../../data/stage-columns.js";
import { briefValue, type Details, LEARNT } from "../../params/describe-stage.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import { columnPairs, MANY_COLUMNS, type ManyColumnParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedValue } from "../../saving/saved-values.js";

export interface StringIndexerParams extends ManyColumnParams {
  /** What becomes of a null or an unseen value: "error" (the default), "skip" its row, or "keep" it as one last index. */
  handleInvalid: Choice<"error" | "skip" | "keep">;
  /** Which value gets 0: "frequencyDesc" (the default), "frequencyAsc", "alphabetDesc" or "alphabetAsc". */
  stringOrderType: Choice<"frequencyDesc" | "frequencyAsc" | "alphabetDesc" | "alphabetAsc">;
}

const PARAMS: ParamSpec<StringIndexerParams> = {
  ...MANY_COLUMNS,
  handleInvalid: param.choice("error", "skip", "keep"),
  stringOrderType: param.choice("frequencyDesc", "frequencyAsc", "alphabetDesc", "alphabetAsc"),
};

const alphabetically = (a: Row, b: Row): number => (a.label < b.label ? -1 : 1);

/** How to sort the rows of labels and their counts, for each stringOrderType. */
const ORDERS: Record<string, (a: Row, b: Row) => number> = {
  frequencyDesc: (a, b) => b.count - a.count || alphabetically(a, b),
  frequencyAsc: (a, b) => a.count - b.count || alphabetically(a, b),
  alphabetDesc: (a, b) => alphabetically(b, a),
  alphabetAsc: alphabetically,
};

function textInput(stage: Reporter, df: DataFrame, name: string): Column {
  const input = inputOf(stage, df, name);
  if (input.type.kind === "string" || isNumeric(input.type)) return input.column.cast(STRING);
  throw wrongType(stage, input, "a string or a number", 'Cast it with cast("string") first.');
}

/**
 * A fitted StringIndexer.
 *
 * @example
 * model.labels; // ["A", "B", "C"]: the value of each index
 */
export class StringIndexerModel extends model<StringIndexerParams, readonly (readonly string[])[]>(
  "feature.StringIndexerModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const [row] = await saved.table("data");
    return savedValue(row, "labelsArray", (lists: unknown[]) => lists.every(Array.isArray));
  }

  /** The value of each index, for the first column. */
  get labels(): string[] {
    return [...this.fitted[0]];
  }

  /** The value of each index, for each column. */
  get labelsArray(): string[][] {
    return this.fitted.map((labels) => [...labels]);
  }

  /** @internal */
  override savedContent(): SavedContent {
    return { tables: { data: { schema: "labelsArray ARRAY<ARRAY<STRING>>", rows: [[this.fitted]] } } };
  }

  /** @internal */
  override [LEARNT](): Details {
    if (this.fitted.length === 1) return { labels: this.fitted[0].map(briefValue) };
    return { labelsArray: { lines: this.fitted.map(briefValue) } };
  }

  protected _transform(df: DataFrame): DataFrame {
    let result = df;
    for (const [i, [input, output]] of columnPairs(this).entries()) {
      // As in Spark, a missing input is passed over, so that a pipeline that indexes its label can score unlabelled rows.
      const mayBeField = /[.`]/.test(input);
      if (mayBeField || findName([input], df.scope)) result = this.#index(result, input, output, this.fitted[i]);
    }
    return result;
  }

  #index(df: DataFrame, input: string, name: string, labels: readonly string[]): DataFrame {
    const handling = this.getHandleInvalid();
    const indexes = new Map<unknown, number>(labels.map((label, i) => [label, i]));
    const invalid = (value: unknown): number => {
      if (handling === "keep") return labels.length;
      // These rows are filtered out below.
      if (handling === "skip") return Number.NaN;
      const found =
        value === null ? "a null" : `'${String(value).slice(0, 80)}', which it did not see when it was fitted,`;
      throw this.failure(
        "UNSEEN_CATEGORY",
        `found ${found} in column \`${input}\`.\nSet handleInvalid to "keep" to give such values an index of their own, or to "skip" to drop their rows.`,
      );
    };
    const indexed = addOutput(this, df, [textInput(this, df, input)], {
      name,
      type: DOUBLE,
      encoding: "index",
      metadata: slotMetadata({ type: "nominal", name, vals: handling === "keep" ? [...labels, "__unknown"] : labels }),
      compute: ({ columns }) => ({
        kind: "numbers",
        values: new Float64Array(
          (columns[0] as ValueColumn).values.map((value) => indexes.get(value) ?? invalid(value)),
        ),
      }),
    });
    return handling === "skip" ? indexed.filter(not(inputOf(this, indexed, name).column.isNaN())) : indexed;
  }
}

/**
 * Numbers each different value of a column, from 0 for the commonest. Trees treat the result as categories.
 *
 * @example
 * const indexer = await new StringIndexer({ inputCol: "Type", outputCol: "TypeIndex" }).fit(train);
 */
export class StringIndexer extends estimator<StringIndexerParams, StringIndexerModel>("feature.StringIndexer", PARAMS) {
  protected async _fit(df: DataFrame): Promise<StringIndexerModel> {
    const order = ORDERS[this.getStringOrderType()];
    const lists: string[][] = [];
    for (const [input, output] of columnPairs(this)) {
      checkIsNew(this, df, output);
      const groups = await groupRows(df, textInput(this, df, input).alias("label"))
        .count()
        .collect();
      if (groups.length === 0) throw noRows(this, input);
      const seen = groups.filter(({ label }) => label !== null);
      seen.sort(order);
      lists.push(seen.map(({ label }) => label));
    }
    return new StringIndexerModel(lists);
  }
}
