import type { DataFrame } from "../../../api/data-frame.js";
import { STRING } from "../../../core/plan/data-type.js";
import { valuesOf } from "../../../core/values/column-values.js";
import { transformer } from "../../base/define.js";
import { slotOf } from "../../data/slots.js";
import { addOutput, numberInput } from "../../data/stage-columns.js";
import { param } from "../../params/param-spec.js";
import { ONE_COLUMN, type OneColumnParams } from "../../params/shared-params.js";

export interface IndexToStringParams extends OneColumnParams {
  /** The text for each index. Without it, those of the StringIndexer that made the column. */
  labels: readonly string[];
}

/**
 * Turns indices back into the text that they stand for.
 *
 * @example
 * new IndexToString({ inputCol: "prediction", outputCol: "Segment", labels: indexerModel.labels });
 */
export class IndexToString extends transformer<IndexToStringParams>("feature.IndexToString", {
  ...ONE_COLUMN,
  labels: param.texts(),
}) {
  protected _transform(df: DataFrame): DataFrame {
    const { column, name, metadata } = numberInput(this, df, this.getInputCol());
    const labels = this.isSet("labels") && this.getLabels().length > 0 ? this.getLabels() : slotOf(metadata).vals;
    if (!labels) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `needs labels, since no StringIndexer made column \`${name}\`. Give those of the indexer's model.`,
      );
    }
    const textOf = (index: unknown): string | null => {
      const label = index === null ? null : labels[Math.trunc(index as number)];
      if (label !== undefined) return label;
      throw this.failure(
        "UNSEEN_CATEGORY",
        `has ${labels.length} labels, and so none for ${index} in column \`${name}\`.`,
      );
    };
    return addOutput(this, df, [column], {
      name: this.getOutputCol(),
      type: STRING,
      nullable: true,
      compute: ({ columns }) => ({ kind: "values", values: valuesOf(columns[0]).map(textOf) }),
    });
  }
}
