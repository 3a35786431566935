import type { RunResult } from "../run/run-result.js";

/** Makes a file's text from a run of the notebook at `path`. */
export type Exporter = (run: RunResult, path: string) => string;

/** What `-o` can write, by extension. Each loads on demand, while the kernel works. */
export const FORMATS: Record<string, () => Promise<Exporter>> = {
  ".ipynb": async () => {
    const { toIpynb } = await import("./to-ipynb.js");
    return (run) => toIpynb(run.notebook);
  },
  ".html": async () => (await import("./to-html.js")).toHtml,
};
