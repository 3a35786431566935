import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { findChromium } from "../setup/find-program.js";
import { withPageNumbers } from "./html/contents-html.js";
import { destinationPages } from "./pdf-destinations.js";

const TIME_LIMIT = 120_000;
const MAX_PRINTS = 4;

export function chromiumForPdf(): string {
  const program = findChromium();
  if (program) return program;
  throw new KindlabError(
    "CHROMIUM_NOT_FOUND",
    "A PDF needs Chromium, Chrome or Edge, and none was found.\nInstall one, or name it in KINDLAB_CHROMIUM. Or write .html, and print that from any browser.",
  );
}

/** Prints a page that has no script and loads nothing. Its SVG charts stay vectors. */
export async function printToPdf(html: string): Promise<Uint8Array> {
  // Chromium cannot write the page of a link's target, so each print finds the contents' numbers for the next. They
  // have their room from the start, and two prints should do.
  let printed = html;
  for (let count = 0; count < MAX_PRINTS; count++) {
    const pdf = await print(printed);
    const numbered = withPageNumbers(html, destinationPages(pdf));
    if (numbered === printed) return pdf;
    printed = numbered;
  }
  // No numbers are better than wrong ones.
  return print(html);
}

async function print(html: string): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), "kindlab-pdf-"));
  const page = join(folder, "report.html");
  const pdf = join(folder, "report.pdf");
  // Chromium's sandbox refuses to start as root, which is how containers run.
  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const flags = [
    "--headless",
    "--disable-gpu",
    "--disable-background-networking",
    "--no-first-run",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    ...asRoot,
  ];
  try {
    await writeFile(page, html);
    await promisify(execFile)(
      chromiumForPdf(),
      [...flags, `--user-data-dir=${join(folder, "profile")}`, `--print-to-pdf=${pdf}`, pathToFileURL(page).href],
      { timeout: TIME_LIMIT },
    );
    return await readFile(pdf);
  } catch (error) {
    if (error instanceof KindlabError) throw error;
    throw new KindlabError(
      "PDF_NOT_PRINTED",
      `Chromium could not print the report: ${(error as Error).message.trim().split("\n").at(-1)}\nWrite .html, and print that from a browser.`,
    );
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
