import { withoutTokens } from "../../kernel-lib/engine/connect/address.js";
import type { RunResult } from "../run/run-result.js";

/** Makes a file's text from a run of the notebook at `path`. */
export type Exporter = (run: RunResult, path: string) => string;

/** What `-o` can write, by extension. Each loads on demand, while the kernel works. */
export const FORMATS: Record<string, () => Promise<Exporter>> = {
  ".ipynb": async () => {
    const { toIpynb } = await import("./to-ipynb.js");
    return (run) => toIpynb(withoutSecrets(run).notebook);
  },
  ".html": async () => {
    const { toHtml } = await import("./to-html.js");
    return (run, path) => toHtml(withoutSecrets(run), path);
  },
};

/** A cell may hold a cluster's address with its token. */
function withoutSecrets(run: RunResult): RunResult {
  const hide = (_: string, value: unknown): unknown => (typeof value === "string" ? withoutTokens(value) : value);
  return { ...run, notebook: JSON.parse(JSON.stringify(run.notebook, hide)) };
}
