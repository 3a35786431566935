/** Where to train: the best that there is, a GPU, the CPU, or one back end by name. */
export const DEVICES = ["auto", "gpu", "cpu", "tfjs-node-gpu", "webgpu", "tfjs-node", "wasm", "javascript"] as const;

export type DeviceChoice = (typeof DEVICES)[number];
