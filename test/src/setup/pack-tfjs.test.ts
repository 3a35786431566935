import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { TFJS_VERSION } from "#dist/kernel-lib/extensions/tensors/tfjs-packages.js";
import { folderWith } from "../../support/notebooks.ts";
import { tfjsSurface } from "../../support/tfjs-surface.ts";

const DEPENDENCIES = ["@tensorflow/tfjs-core", "@tensorflow/tfjs-backend-cpu", "long"];

/** Packs tfjs beside only what a plain install has, and gives its folder. */
function packedTfjs(): string {
  const folder = folderWith();
  for (const name of DEPENDENCIES) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
  execFileSync(process.execPath, ["dist/src/setup/pack-tfjs.js", folder]);
  return join(folder, "@tensorflow/tfjs");
}

function declaredNames(packageFolder: string): string[] {
  const path = join(packageFolder, "dist/index.d.ts");
  const program = ts.createProgram([path], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  return exported.map(({ name }) => name);
}

test("the packed tfjs has every name, chained op, gradient and kernel of @tensorflow/tfjs", () => {
  const packed = tfjsSurface(packedTfjs());
  expect(packed).toEqual(tfjsSurface("@tensorflow/tfjs"));
  expect(packed.names).toEqual(expect.arrayContaining(["data: object", "webgl: object", "loadGraphModel: function"]));
  expect(packed.chainedOps).toContain("matMul");
});

test("the packed tfjs declares every name that @tensorflow/tfjs does", () => {
  const packed = declaredNames(packedTfjs());
  expect(packed).toEqual(declaredNames(resolve("node_modules/@tensorflow/tfjs")));
  expect(packed).toEqual(expect.arrayContaining(["LayersModel", "GraphModel", "MathBackendWebGL"]));
});

test("every package of tfjs's has the one version", () => {
  const { dependencies, devDependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const versions = Object.entries({ ...dependencies, ...devDependencies, ...peerDependencies })
    .filter(([name]) => name.startsWith("@tensorflow/"))
    .map(([, version]) => version);
  expect(new Set(versions)).toEqual(new Set([TFJS_VERSION]));
});
