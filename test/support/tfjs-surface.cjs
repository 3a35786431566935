// Usage: node tfjs-surface.cjs PATH. Prints all that the tfjs at PATH offers, as JSON.
// It is a program of its own since tfjs keeps its kernels and gradients in globals.
const tf = require(process.argv[2]);

const kindsOf = (namespace) => Object.entries(namespace).map(([name, value]) => `${name}: ${typeof value}`);
const namespaces = Object.entries(tf).filter(([, value]) => typeof value === "object" && value !== null);

console.log(
  JSON.stringify({
    names: kindsOf(tf),
    innerNames: Object.fromEntries(namespaces.map(([name, value]) => [name, kindsOf(value)])),
    chainedOps: Object.getOwnPropertyNames(tf.Tensor.prototype),
    gradients: Object.values(tf).filter((value) => typeof value === "string" && tf.getGradient(value)),
    kernels: tf.getKernelsForBackend("cpu").map(({ kernelName }) => kernelName),
    serializable: Object.keys(tf.serialization.SerializationMap.getMap().classNameMap),
    version: tf.version,
  }),
);
