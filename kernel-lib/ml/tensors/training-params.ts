import { DEVICES, type DeviceChoice } from "../../extensions/tensors/device-names.js";
import { type Choice, notInSpark, type Param, type ParamSpec, param } from "../params/param-spec.js";

/** What any stage takes that trains on tensors. */
export interface TensorParams {
  /** Where it trains: "auto" (the default), "gpu" or "cpu". Asking for a GPU that is not there is an error. */
  device: Choice<DeviceChoice>;
  /** The share of the rows to hold out, to stop when the loss on them no longer falls. 0 unless given. */
  validationFraction: number;
  /** For how many passes the loss may fail to fall before training stops: 10 unless given. */
  patience: number;
  /** Whether a notebook draws the loss as it falls. True unless given. */
  lossCurve: boolean;
}

export interface MiniBatchParams extends TensorParams {
  /** The rows in each mini-batch: 128 unless given. */
  blockSize: number;
  /** How far each mini-batch moves the weights. */
  stepSize: number;
  /** The same seed gives the same start and the same mini-batches. */
  seed: number | bigint;
}

export const TENSORS: ParamSpec<TensorParams> = {
  device: { ...notInSpark(param.choice(...DEVICES)), isDevice: true },
  validationFraction: notInSpark(param.double(0, 0, 0.9)),
  patience: notInSpark(param.int(10, 1)),
  lossCurve: notInSpark(param.flag(true)),
};

export const blockSize: Param<number> = param.int(128, 1);
export const stepSize = (usual: number): Param<number> => ({
  ...param.double(usual, Number.MIN_VALUE),
  expects: "a number above 0",
});

/** For a stage whose twin in Spark has none of these. */
export const MINI_BATCH: ParamSpec<MiniBatchParams> = {
  ...TENSORS,
  blockSize: notInSpark(blockSize),
  stepSize: notInSpark(stepSize(0.1)),
  seed: notInSpark(param.seed()),
};
