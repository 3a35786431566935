// The build's last step. Usage: node pack-tfjs.js [FOLDER]
// tfjs's packages are mostly source maps and bundles for browsers, so kindlab carries only the files that Node needs.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { PACKED_PACKAGES, packedFolder } from "../../kernel-lib/extensions/tensors/tfjs-packages.js";

const require = createRequire(import.meta.url);
const destination = process.argv[2] ?? packedFolder();

/** The name of one of tfjs's packages, where it starts the specifier of an import. */
const IMPORTED_PACKAGE = /(?<=(?:from |import |import\(|require\()["'])@tensorflow\/[\w-]+/g;

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Packed packages are not in node_modules, so they must import each other by path. */
function withRelativeImports(code: string, path: string): string {
  return code.replace(IMPORTED_PACKAGE, (name) => {
    if (!PACKED_PACKAGES.includes(name)) return name;
    const fromHere = relative(dirname(path), join(destination, name));
    return `./${fromHere.replaceAll("\\", "/")}`;
  });
}

function declarationFiles(packageFolder: string): string[] {
  return readdirSync(join(packageFolder, "dist"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".d.ts") && !file.endsWith("_test.d.ts"))
    .map((file) => join("dist", file));
}

function pack(name: string): void {
  const manifest = require.resolve(`${name}/package.json`);
  const source = dirname(manifest);
  const { version, license, main, types } = require(manifest);
  write(join(destination, name, "package.json"), JSON.stringify({ name, version, license, main, types }));
  for (const file of [main, ...declarationFiles(source)]) {
    const path = join(destination, name, file);
    write(path, withRelativeImports(readFileSync(join(source, file), "utf8"), path));
  }
}

/** tfjs's licence must go with its files, but its packages lack the text. TypeScript's has the same, Apache 2.0. */
function writeLicence(): void {
  const notice =
    "These files are from TensorFlow.js, copyright Google LLC. Only the paths of their imports are changed.";
  const licence = readFileSync(require.resolve("typescript/LICENSE.txt"), "utf8");
  write(join(destination, "@tensorflow", "LICENSE.txt"), `${notice}\n\n${licence}`);
}

rmSync(join(destination, "@tensorflow"), { recursive: true, force: true });
for (const name of PACKED_PACKAGES) pack(name);
writeLicence();
