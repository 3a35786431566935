import { PYSPARK } from "../src/cluster/spark.js";
import { JUPYTER_PACKAGES } from "../src/setup/jupyter.js";
import { pythonWith } from "../src/setup/python-environment.js";

/** What PySpark's own Connect client needs. */
const CONNECT_CLIENT = ["grpcio", "grpcio-status", "googleapis-common-protos", "pandas<3", "pyarrow", "zstandard"];

const PACKAGES = [
  PYSPARK,
  ...CONNECT_CLIENT,
  "numpy>=2,<3",
  "tpchgen-cli",
  ...JUPYTER_PACKAGES,
  "jupyter_console>=6,<7",
  "jupyter_kernel_test==0.7.0",
];

/** A Python that has the peers, for the benchmarks and the integration tests. KINDLAB_PYTHON names one of your own. */
export async function peerPython(): Promise<string> {
  return process.env.KINDLAB_PYTHON || pythonWith("peers", PACKAGES);
}

export const MODEL_PEERS = ["lightgbm>=4.6,<5", "scikit-learn>=1.6,<2", "pandas<3", "pyarrow"];

/** Sail does not yet work with the client of the Spark that the other benchmarks use. */
export const SAIL = ["pysail==0.7.2", "pyspark-client>=4.1,<4.2", "pandas<3"];
