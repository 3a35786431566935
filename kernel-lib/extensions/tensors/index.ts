import type { Value } from "../../core/values/row.js";
import type { DeviceChoice } from "./device-names.js";

/**
 * TensorFlow.js, set to the best back end that is installed, or to the device that you name.
 *
 * @example
 * const tf = await tensorflow();
 * const network = tf.sequential({ layers: [tf.layers.dense({ inputShape: [4], units: 1 })] });
 */
export async function tensorflow({ device = "auto" }: { device?: DeviceChoice } = {}): Promise<Value> {
  const { chooseDevice } = await import("./devices.js");
  const { tfjs } = await import("./tfjs.js");
  const tf = tfjs();
  (await chooseDevice(device)).select();
  return tf;
}
