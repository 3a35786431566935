import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Each program of these names on the PATH, in the names' order. */
export function programsNamed(...names: string[]): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).filter(existsSync);
}

/** A Chromium, Chrome or Edge on this machine. KINDLAB_CHROMIUM names one. */
export function findChromium(): string | undefined {
  const { KINDLAB_CHROMIUM, PROGRAMFILES = "", "PROGRAMFILES(X86)": programFiles32 = "" } = process.env;
  const installed = [
    ...["Google Chrome", "Chromium", "Microsoft Edge"].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    join(PROGRAMFILES, "Google", "Chrome", "Application", "chrome.exe"),
    join(programFiles32, "Microsoft", "Edge", "Application", "msedge.exe"),
  ];
  return (
    KINDLAB_CHROMIUM ||
    (programsNamed("chromium", "chromium-browser", "google-chrome", "microsoft-edge")[0] ?? installed.find(existsSync))
  );
}
