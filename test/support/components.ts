// The real programs that the integration tests need. Each is installed on first use, where that can be done.
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { peerPython } from "#dist/bench/peer-python.js";
import { CHROMIUM, installed, JAVA, PYTHON } from "./programs.ts";
import { skipOutsideCi } from "./skip.ts";

/** The program's path. Without it the test is skipped, or in CI fails. */
export function need(context, program) {
  const found = installed(program);
  if (found) return found;
  const wayOut = `Install it, for example as the Debian package ${program.debian}.`;
  return skipOutsideCi(context, `This test needs ${program.name}. ${wayOut}`);
}

/** A Python with Jupyter. */
export function python(context) {
  need(context, PYTHON);
  return peerPython();
}

/** A Python with PySpark, and the Java that it needs. */
export function pyspark(context) {
  need(context, JAVA);
  return python(context);
}

/** A headless Chromium, which closes when the test ends. */
export async function openBrowser(context) {
  const browser = await chromium.launch({
    executablePath: need(context, CHROMIUM),
    args: ["--disable-gpu", "--disable-quic"],
  });
  onTestFinished(() => browser.close());
  return browser;
}
