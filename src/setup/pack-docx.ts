// A step of the build. Usage: node pack-docx.js [DIST]
// docx's package has each of its bundles in four forms, and 23 MB in all, so kindlab carries only those that it imports.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";

const dist = process.argv[2] ?? "dist";
const exporter = join(dist, "src", "export", "docx");
const destination = join(dist, "packed", "docx");
const bundles = dirname(createRequire(import.meta.url).resolve("docx"));

/** An import of a bundle, by the package's name or, after an earlier build, by its packed path. */
const IMPORT = /(?<=from |import\()"(?:docx(?:\/([\w-]+))?|[./]+packed\/docx\/([\w-]+)\.mjs)"/g;

/** A set visits what is added to it meanwhile, so a bundle's own imports are packed too. */
const needed = new Set<string>();

function writeWithPackedImports(path: string, code: string): void {
  const rewritten = code.replace(IMPORT, (_, entry?: string, packed?: string) => {
    const file = `${entry ?? packed ?? "index"}.mjs`;
    needed.add(file);
    const fromHere = relative(dirname(path), join(destination, file)).replaceAll("\\", "/");
    return JSON.stringify(fromHere.startsWith(".") ? fromHere : `./${fromHere}`);
  });
  writeFileSync(path, rewritten);
}

rmSync(destination, { recursive: true, force: true });
mkdirSync(destination, { recursive: true });
for (const file of readdirSync(exporter, { recursive: true, encoding: "utf8" })) {
  const path = join(exporter, file);
  if (file.endsWith(".js")) writeWithPackedImports(path, readFileSync(path, "utf8"));
}
for (const file of needed) writeWithPackedImports(join(destination, file), readFileSync(join(bundles, file), "utf8"));
copyFileSync(join(bundles, "..", "LICENSE"), join(destination, "LICENSE"));
