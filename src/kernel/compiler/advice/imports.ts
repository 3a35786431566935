import { importedNames } from "../declarations.js";
import { type Problem, problemAt } from "../problem.js";
import ts from "../typescript.cjs";
import type { LibraryExports } from "./library-exports.js";
import { formOfName, isLackingStage } from "./python-names.js";

const LAYOUT = 'What PySpark has under `pyspark.ml` comes from "kindlab/ml", and the rest from "kindlab".';
export const SEE_SUPPORTED = "docs/supported.md lists what it has.";

/** The names by which Python's packages are known, and for which there is advice. */
const NICKNAMES: Record<string, string> = { pandas: "pd", numpy: "np", matplotlib: "plt", seaborn: "sns" };

export interface ImportAdvice {
  readonly message: string;
  readonly code?: string;
}

/**
 * What to write for an import from `module`, as Python or a guess would name it. Each name is `a`, `a as b` or `*`.
 * Without names, the module itself is wanted, under `alias`.
 */
export function adviseImport(library: LibraryExports, module: string, names: string[], alias?: string): ImportAdvice {
  const [root, ...path] = module.split(/[./]/);
  if (!/^(pyspark|kindlab|spark)$/.test(root)) return adviseOtherPackage(root, names, alias);
  const last = path.at(-1);
  const entry = path.find((part) => /^(ml|mllib|ui)$/.test(part))?.replace("mllib", "ml");
  const specifier = entry ? `kindlab/${entry}` : "kindlab";
  const isWhole = names.length === 0 || names.includes("*");
  if (last === "functions" && !entry && isWhole)
    return { message: LAYOUT, code: library.importsOf([`functions as ${alias ?? "F"}`]) };
  if (isWhole && alias) return { message: LAYOUT, code: `import * as ${alias} from "${specifier}";` };
  if (isWhole)
    return {
      message: `${LAYOUT} Name what you need.`,
      code: `import { ${exampleIn(last, entry)} } from "${specifier}";`,
    };

  const types = names
    .filter((name) => /^types\b/.test(name))
    .map((name) => `import * as ${name.split(" ").at(-1)} from "kindlab";`);
  const lacking = names
    .filter((name) => !library.has(name) && !/^types\b/.test(name))
    .map((name) => name.split(" ")[0]);
  const code = [library.importsOf(names), ...types].join(" ").trim();
  return { message: [...lacking.map(describeLacking), ...(code ? [LAYOUT] : [])].join(" "), code: code || undefined };
}

function exampleIn(module: string | undefined, entry: string | undefined): string {
  if (entry) return entry === "ml" ? "Pipeline, VectorAssembler" : "app";
  return module === "types" ? "IntegerType, StringType, StructField, StructType" : "F, SparkSession";
}

export function describeLacking(name: string): string {
  const advice = formOfName(name, undefined);
  if (advice?.endsWith(".")) return `kindlab has no \`${name}\`. ${advice}`;
  return `${isLackingStage(name) ? `PySpark's \`${name}\` is not supported by kindlab` : `kindlab has no \`${name}\``}: ${SEE_SUPPORTED}`;
}

function adviseOtherPackage(root: string, names: string[], alias: string | undefined): ImportAdvice {
  if (root === "findspark") return { message: "kindlab needs no `findspark`: leave it out." };
  if (root === "sklearn") return { message: 'There is no scikit-learn: models come from "kindlab/ml".' };
  if (root === "functools")
    return { message: "An array has its own `reduce`, as in `columns.reduce((a, b) => a.and(b))`." };
  const advice = formOfName(NICKNAMES[root] ?? root, undefined);
  const refusal = `Python's \`${root}\` cannot be imported, as a cell is TypeScript.`;
  if (advice)
    return { message: `${refusal} ${advice.endsWith(".") ? advice : `Use \`${advice}\`, which needs no import.`}` };
  const clause = names.length > 0 && !names.includes("*") ? `{ ${names.join(", ")} }` : `* as ${alias ?? root}`;
  return { message: `${refusal} A package from npm is imported as in \`import ${clause} from "${root}"\`.` };
}

/** Advice on an import that names kindlab or PySpark, with the wrong path or the wrong names. */
export function wrongImport(library: LibraryExports, node: ts.Node, problem: Problem): Problem | undefined {
  const declaration = ts.findAncestor(node, ts.isImportDeclaration);
  if (!declaration) return undefined;
  const module = (declaration.moduleSpecifier as ts.StringLiteral).text;
  if (!/^(kindlab|pyspark)([./]|$)/.test(module) && !Object.hasOwn(NICKNAMES, module)) return undefined;
  const imported = importedNames(declaration);
  const isWhole = ({ local, exported }: (typeof imported)[number]): boolean =>
    exported === "*" || (exported === "default" && !library.has(local.text));
  const names = imported
    .filter((name) => !isWhole(name))
    .map(({ local, exported }) =>
      [local.text, "default"].includes(exported) ? local.text : `${exported} as ${local.text}`,
    );
  // TypeScript's own guess at a misspelt name is the better advice.
  const isMisspelt = /Did you mean '/.test(problem.message) && !library.has(node.getText());
  if (isMisspelt && !isLackingStage(node.getText())) return undefined;
  const { message, code } = adviseImport(library, module, names, imported.find(isWhole)?.local.text);
  const edits = problemAt(declaration, message, code).edits;
  return {
    ...problem,
    message: `${problem.message.replace(/ (or its corresponding type declarations)\.| Did you mean.*/, (_, rest) => (rest ? "." : ""))} ${message}`,
    edits,
  };
}
