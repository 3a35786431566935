/** How a model was trained on tensors. */
export interface TrainingRecord {
  /** The back end that trained it, such as "wasm", "tfjs-node" or "webgpu (nvidia ampere)". */
  readonly device: string;
  /** The loss on the training rows in each pass. */
  readonly objectiveHistory: number[];
  /** The loss on the held-out rows after each pass, if any were held out. */
  readonly validationHistory: number[];
  readonly totalIterations: number;
}
