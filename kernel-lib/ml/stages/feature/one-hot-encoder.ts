import type { DataFrame } from "../../../api/data-frame.js";
import type { NumberColumn } from "../../../core/plan/column-batch.js";
import { VECTOR } from "../../../core/plan/data-type.js";
import { count, max, min } from "../../../frame/functions/aggregates.js";
import { when } from "../../../frame/functions/basics.js";
import { estimator, model } from "../../base/define.js";
import { noRows } from "../../data/read-training.js";
import { arityOf, type Slot, slotOf, vectorMetadata } from "../../data/slots.js";
import { addOutput, checkIsNew, type Input, numberInput } from "../../data/stage-columns.js";
import { VectorBuilder } from "../../data/vector-builder.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import { columnPairs, MANY_COLUMNS, type ManyColumnParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedValue } from "../../saving/saved-values.js";

export interface OneHotEncoderParams extends ManyColumnParams {
  /** Whether the last category is all zeros, which keeps the slots independent. True unless given. */
  dropLast: boolean;
  /** What becomes of an unseen index: "error" (the default), or "keep" it as one last category. */
  handleInvalid: Choice<"error" | "keep">;
}

const PARAMS: ParamSpec<OneHotEncoderParams> = {
  ...MANY_COLUMNS,
  dropLast: param.flag(true),
  handleInvalid: param.choice("error", "keep"),
};

/** Far above any real set of categories. A larger index is an id or an amount, given by mistake. */
const MAX_CATEGORIES = 1_000_000;

/**
 * A fitted OneHotEncoder.
 *
 * @example
 * model.categorySizes; // [3]
 */
export class OneHotEncoderModel extends model<OneHotEncoderParams, readonly number[]>(
  "feature.OneHotEncoderModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const [row] = await saved.table("data");
    return savedValue(row, "categorySizes", (sizes: number[]) =>
      sizes.every((size) => size >= 0 && size <= MAX_CATEGORIES),
    );
  }

  /** How many categories each column has. */
  get categorySizes(): number[] {
    return [...this.fitted];
  }

  /** @internal */
  override savedContent(): SavedContent {
    return { tables: { data: { schema: "categorySizes ARRAY<INT>", rows: [[this.fitted]] } } };
  }

  /** @internal */
  override [LEARNT](): Details {
    return { categorySizes: this.fitted.map(String) };
  }

  protected _transform(df: DataFrame): DataFrame {
    let result = df;
    for (const [i, [input, output]] of columnPairs(this).entries()) {
      result = this.#encode(result, numberInput(this, df, input), output, this.fitted[i]);
    }
    return result;
  }

  #encode(df: DataFrame, input: Input, name: string, categories: number): DataFrame {
    const keeps = this.getHandleInvalid() === "keep";
    const size = Math.max(0, categories + Number(keeps) - Number(this.getDropLast()));
    const labels = slotOf(input.metadata).vals;
    const slots = Array.from(
      { length: size },
      (_, i): Slot => ({ type: "binary", name: i < categories ? (labels?.[i] ?? String(i)) : "invalidValues" }),
    );
    return addOutput(this, df, [input.column], {
      name,
      type: VECTOR,
      metadata: vectorMetadata(slots),
      compute: ({ columns, length }) => {
        const { values, nulls } = columns[0] as NumberColumn;
        const vectors = new VectorBuilder(length);
        for (let row = 0; row < length; row++) {
          const isKnown = values[row] >= 0 && values[row] < categories;
          if (nulls?.[row]) {
            throw this.failure(
              "NULL_FEATURE",
              `found a null in column \`${input.name}\`.\nFill or drop it first, with df.na.fill or df.na.drop.`,
            );
          }
          if (!isKnown && !keeps) {
            throw this.failure(
              "UNSEEN_CATEGORY",
              `found ${values[row]} in column \`${input.name}\`, but was fitted on 0 to ${categories - 1}.\nSet handleInvalid to "keep" to give such values a category of their own.`,
            );
          }
          const index = isKnown ? Math.trunc(values[row]) : categories;
          if (index < size) vectors.add(index, 1);
          vectors.end(size, true);
        }
        return vectors.build();
      },
    });
  }
}

/**
 * Turns a category's index into a vector with a single 1, so that a linear model gives each category its own effect.
 *
 * @example
 * new OneHotEncoder({ inputCol: "TypeIndex", outputCol: "TypeFlags" });
 */
export class OneHotEncoder extends estimator<OneHotEncoderParams, OneHotEncoderModel>("feature.OneHotEncoder", PARAMS) {
  protected async _fit(df: DataFrame): Promise<OneHotEncoderModel> {
    const sizes: number[] = [];
    for (const [name, output] of columnPairs(this)) {
      checkIsNew(this, df, output);
      const input = numberInput(this, df, name);
      sizes.push(arityOf(slotOf(input.metadata)) || (await this.#countCategories(df, input)));
    }
    return new OneHotEncoderModel(sizes);
  }

  async #countCategories(df: DataFrame, { name, column }: Input): Promise<number> {
    const [rows, whole, least, most] = await df
      .agg(count("*"), count(when(column.mod(1).equalTo(0), 1)), min(column), max(column))
      .first();
    if (rows === 0) throw noRows(this, name);
    if (whole === rows && least >= 0 && most < MAX_CATEGORIES) return most + 1;
    throw this.failure(
      "INVALID_FEATURE",
      `needs column \`${name}\` to hold whole numbers from 0 to ${MAX_CATEGORIES - 1}, and no nulls.\nRun a StringIndexer on it first.`,
    );
  }
}
