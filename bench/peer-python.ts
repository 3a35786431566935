import { pythonWith } from "../src/setup/python-environment.js";

const PACKAGES = ["pyspark==4.3.0", "numpy>=2,<3", "jupyterlab>=4.4,<5"];

/** A Python that has the peers, for the benchmarks and the integration tests. KINDLAB_PYTHON names one of your own. */
export async function peerPython(): Promise<string> {
  return process.env.KINDLAB_PYTHON || pythonWith("peers", PACKAGES);
}
