// The real programs that the integration tests need. Each is installed on first use, where that can be done.
import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { peerPython } from "#dist/bench/peer-python.js";
import { findChromium, programsNamed } from "#dist/src/setup/find-program.js";
import { findPython } from "#dist/src/setup/python-environment.js";

/** What `find` finds, after installing a Debian package for it if this is root. In CI its absence is a failure. */
function need(context, what, find, debianPackage) {
  if (!find() && process.getuid?.() === 0 && programsNamed("apt-get").length > 0) {
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    for (const args of [["update"], ["install", "-y", "--no-install-recommends", debianPackage]]) {
      spawnSync("apt-get", ["-qq", ...args], { env, stdio: ["ignore", "ignore", "inherit"] });
    }
  }
  const found = find();
  if (found) return found;
  if (process.env.CI) throw new Error(`This test needs ${what}, which could not be installed.`);
  return context.skip(`needs ${what}: install it, for example as the Debian package ${debianPackage}`);
}

/** A Python with Jupyter. */
export function python(context) {
  need(context, "Python 3.10 or later", findPython, "python3-venv");
  return peerPython();
}

/** A Python with PySpark, and the Java that it needs. */
export function pyspark(context) {
  need(context, "Java 17 or later", () => programsNamed("java")[0], "default-jre-headless");
  return python(context);
}

/** A headless Chromium, which closes when the test ends. */
export async function openBrowser(context) {
  const executablePath = need(context, "Chromium", findChromium, "chromium");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  onTestFinished(() => browser.close());
  return browser;
}
