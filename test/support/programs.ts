import { spawnSync } from "node:child_process";
import { findChromium, programsNamed } from "#dist/src/setup/find-program.js";
import { findPython } from "#dist/src/setup/python-environment.js";

export const PYTHON = { name: "Python 3.10 or later", find: findPython, debian: "python3-venv" };
export const JAVA = { name: "Java 17 or later", find: () => programsNamed("java")[0], debian: "default-jre-headless" };
export const MAVEN = { name: "Maven", find: () => programsNamed("mvn")[0], debian: "maven" };
export const OPENSSL = { name: "OpenSSL", find: () => programsNamed("openssl")[0], debian: "openssl" };
export const COMPILER = {
  name: "a C++ compiler and make",
  find: () => programsNamed("make")[0] && programsNamed("g++")[0],
  debian: "build-essential",
};
export const PDF_TO_TEXT = { name: "pdftotext", find: () => programsNamed("pdftotext")[0], debian: "poppler-utils" };
export const OWN_MOUNTS = {
  name: "Linux's unshare, with the right to mount a disk of its own",
  find: () => (spawnSync("unshare", ["-rm", "true"]).status === 0 ? "unshare" : undefined),
  debian: "util-linux",
};
export const CHROMIUM = { name: "Chromium", find: findChromium, debian: "chromium" };
export const LIBREOFFICE = {
  name: "LibreOffice Writer",
  find: () => programsNamed("soffice")[0],
  debian: "libreoffice-writer",
};

/** The program's path, if it is there after installing its Debian package, which only root tries. */
export function installed({ find, debian }) {
  if (!find() && process.getuid?.() === 0 && programsNamed("apt-get").length > 0) {
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    for (const args of [["update"], ["install", "-y", "--no-install-recommends", debian]]) {
      spawnSync("apt-get", ["-qq", ...args], { env, stdio: ["ignore", "ignore", "inherit"] });
    }
  }
  return find();
}
