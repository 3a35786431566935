import type { DataFrame } from "../../../api/data-frame.js";
import type { ColumnBatch, NumberColumn, VectorColumn } from "../../../core/plan/column-batch.js";
import { DOUBLE, type Metadata, VECTOR } from "../../../core/plan/data-type.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { not } from "../../../frame/functions/basics.js";
import { transformer } from "../../base/define.js";
import { arityOf, endsMetadata, type Slot, slotOf, slotsOf, vectorMetadata, vectorSizeOf } from "../../data/slots.js";
import { addOutput, type Input, inputOf, TO_NUMBER, wrongType } from "../../data/stage-columns.js";
import { VectorBuilder, vectorsOfNumbers } from "../../data/vector-builder.js";
import { HasInputCols, HasOutputCol } from "../../params/has-params.js";
import { type Choice, param } from "../../params/param-spec.js";

export interface VectorAssemblerParams {
  /** The numeric, boolean and vector columns to put together, in order. */
  inputCols: readonly string[];
  /** The vector column to add. */
  outputCol: string;
  /** What becomes of a null or NaN: "error" (the default), "skip" its row, or "keep" it as NaN. */
  handleInvalid: Choice<"error" | "skip" | "keep">;
}

/**
 * Puts columns together as the one vector of features that a model reads.
 *
 * @example
 * new VectorAssembler({ inputCols: ["Store", "Dept", "TypeIndex"], outputCol: "features" }).transform(df);
 */
export class VectorAssembler extends transformer<VectorAssemblerParams>("feature.VectorAssembler", {
  ...HasInputCols,
  ...HasOutputCol,
  handleInvalid: param.choice("error", "skip", "keep"),
}) {
  protected _transform(df: DataFrame): DataFrame {
    const inputs = this.getInputCols().map((name) => {
      const input = inputOf(this, df, name);
      if (input.type.kind === "vector") return input;
      if (!isNumeric(input.type) && input.type.kind !== "boolean") {
        throw wrongType(this, input, "a number, a boolean or a vector", TO_NUMBER);
      }
      return { ...input, column: input.column.cast(DOUBLE) };
    });
    const checks = inputs.map(({ column, type }) =>
      type.kind === "vector" ? column.isNotNull() : column.isNotNull().and(not(column.isNaN())),
    );
    const skips = this.getHandleInvalid() === "skip" && checks.length > 0;
    const rows = skips ? df.filter(checks.reduce((all, check) => all.and(check))) : df;
    const columns = inputs.map(({ column }) => column);
    return addOutput(this, rows, columns, {
      name: this.getOutputCol(),
      type: VECTOR,
      metadata: this.#metadata(inputs),
      compute: (batch) => this.#assemble(batch, inputs),
    });
  }

  #metadata(inputs: readonly Input[]): Metadata {
    const lists = inputs.map(({ name, type, metadata }): Slot[] | undefined => {
      if (type.kind !== "vector") return [{ ...slotOf(metadata), name }];
      const size = vectorSizeOf(metadata);
      if (size === undefined) return undefined;
      return slotsOf(metadata, size).map((slot, i) => ({ ...slot, name: `${name}_${slot.name ?? i}` }));
    });
    const slotsIn = (start: number, end?: number): Slot[] => lists.slice(start, end).flatMap((list) => list ?? []);
    const first = lists.indexOf(undefined);
    const last = lists.lastIndexOf(undefined);
    if (first < 0) return vectorMetadata(slotsIn(0));
    const lost = slotsIn(first, last).find(arityOf);
    if (lost) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `cannot place the category \`${lost.name}\` between vectors of unknown size. Put it first or last in inputCols.`,
      );
    }
    return endsMetadata({ first: slotsIn(0, first), last: slotsIn(last) });
  }

  #assemble({ columns, length }: ColumnBatch, inputs: readonly Input[]): VectorColumn {
    const complete = vectorsOfNumbers(columns, length);
    if (complete) return complete;
    const keeps = this.getHandleInvalid() === "keep";
    const invalid = (i: number, found: string): never => {
      throw this.failure(
        "NULL_FEATURE",
        `found ${found} in column \`${inputs[i].name}\`.\nFill it with df.na.fill, drop its rows with df.na.drop, or set handleInvalid to "skip".`,
      );
    };
    const vectors = new VectorBuilder(length);
    for (let row = 0; row < length; row++) {
      let size = 0;
      for (let i = 0; i < columns.length; i++) {
        const column = columns[i] as NumberColumn | VectorColumn;
        const isNull = column.nulls !== undefined && column.nulls[row] === 1;
        if (column.kind === "numbers") {
          const value = isNull ? Number.NaN : column.values[row];
          if (Number.isNaN(value) && !keeps) invalid(i, isNull ? "a null" : "NaN");
          vectors.add(size++, value);
        } else if (isNull) {
          const width = (keeps ? vectorSizeOf(inputs[i].metadata) : undefined) ?? invalid(i, "a null");
          for (let slot = 0; slot < width; slot++) vectors.add(size++, Number.NaN);
        } else {
          for (let at = column.offsets[row]; at < column.offsets[row + 1]; at++) {
            vectors.add(size + column.indices[at], column.values[at]);
          }
          size += column.sizes[row];
        }
      }
      vectors.end(size);
    }
    return vectors.build();
  }
}
