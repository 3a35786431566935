import { COMMAND_TYPES, CONTEXT } from "../../compiled-cell.js";
import { augmentsOthers, type Declaration, type DeclarationKind, declarationsOf } from "../ast/declarations.js";
import { descendants, programOf } from "../ast/syntax.js";
import { EditedText, type Insertion } from "../edited-text.js";
import { openTypes } from "../leniency/open-types.js";
import { untyped, type Widening } from "../leniency/widening.js";
import ts from "../typescript.cjs";
import type { ParsedCell } from "./parse-cell.js";

export interface Binding {
  /** The module specifier of the cell that declared the name last. */
  cell: string;
  kind: DeclarationKind;
}

/** What the cells so far have declared. */
export interface Environment {
  readonly bindings: ReadonlyMap<string, Binding>;
  /** The cells that add to the global types. */
  readonly augmenting: readonly string[];
  /** Whether a cell has imported a file or a package, whose types can change without notice. */
  readonly hasOutsideTypes?: boolean;
}

/** A cell as the checker sees it: a module that imports from the cells before it, and exports what it declares. */
export interface LinkedCell {
  /** The cell's part of the module. */
  code: EditedText;
  /** The whole module. It starts with `code`. */
  text: string;
  exports: Map<string, DeclarationKind>;
  /** The variables to which the cell assigns a value of another type. */
  retyped: ReadonlySet<string>;
  isAugmenting: boolean;
}

// Prefixes for a name as a cell exports it, as an earlier cell left it, and as it stands at the end of this cell.
const EXPORTED = "$cell$";
const EARLIER = "$earlier$";
const LATEST = "$latest$";

/** `widenings` were found one after another, each in the text that those before it had left. */
export function linkCell(
  { code, file }: ParsedCell,
  environment: Environment,
  widenings: readonly Widening[],
): LinkedCell {
  const declarations = declarationsOf(file);
  const exports = new Map([...declarations].map(([name, { kind }]) => [name, kind]));
  const identifiers = descendants(file, ts.isIdentifier);
  const earlier = earlierReferences(file, identifiers, declarations, environment);
  const links = environment.augmenting.map((cell) => `import "${cell}";`);
  if (identifiers.some(({ text }) => text === CONTEXT)) links.push(COMMAND_TYPES);
  const retyped = new Set(widenings.flatMap((widening) => [...widening.retyped]));
  const opened = new Map(widenings.flatMap((widening) => [...widening.opened]));

  for (const name of new Set(identifiers.map(({ text }) => text))) {
    const binding = environment.bindings.get(name);
    if (!binding) continue;
    if (!declarations.has(name)) {
      if (retyped.has(name)) {
        exports.set(name, "let");
      } else if (opened.has(name)) {
        const keyword = binding.kind === "let" ? "let" : "const";
        links.push(`declare ${keyword} ${name}: ${opened.get(name)};`);
        exports.set(name, binding.kind);
      } else {
        links.push(linkName(name, binding));
      }
    } else if (earlier.some(({ text }) => text === name)) {
      links.push(linkName(name, binding, EARLIER + name));
    } else if (exports.get(name) === "type" && (binding.kind === "const" || binding.kind === "let")) {
      // `type Colour = keyof typeof Colour` adds a meaning to the name, and keeps the value.
      links.push(linkValue(name, binding, name));
      exports.set(name, binding.kind);
    }
  }
  for (const name of retyped) links.push(`let ${LATEST}${name} = ${name};`);
  const exported = [...exports.keys()].map((name) => {
    const local = retyped.has(name) ? LATEST + name : name;
    return `${local} as ${EXPORTED}${name}`;
  });
  links.push(`export { ${exported.join(", ")} };`);

  let edited = new EditedText(code, [...earlier.map(renameToEarlier), ...openTypes(file)]);
  for (const widening of widenings) {
    const inherited = [...widening.retyped].filter((name) => !declarations.has(name));
    const openings = inherited.map((name) => ({ at: 0, text: openUntyped(name, environment) }));
    edited = new EditedText(edited, [...openings, ...widening.insertions]);
  }
  const text = `${edited.text}\n;${links.join("\n")}`;
  return { code: edited, text, exports, retyped, isAugmenting: augmentsOthers(file) };
}

/** Declares an earlier cell's variable so that it starts with the type that it had, and then follows its assignments. */
function openUntyped(name: string, { bindings }: Environment): string {
  return `let ${name}${untyped(name)} = null as any as typeof import("${bindings.get(name)?.cell}").${EXPORTED}${name};`;
}

/** A module that gives a variable the type `any`. */
export function withUnknownType(name: string): string {
  return `export let ${EXPORTED}${name}: any;`;
}

/** The statement that brings an earlier cell's name into scope. */
export function linkName(name: string, binding: Binding, local = name): string {
  // An import cannot be assigned to, which suits everything but a `let`.
  if (binding.kind === "let") return linkValue(name, binding, local);
  return `import { ${EXPORTED}${name} as ${local} } from "${binding.cell}";`;
}

function linkValue(name: string, { cell, kind }: Binding, local: string): string {
  return `declare ${kind} ${local}: typeof import("${cell}").${EXPORTED}${name};`;
}

/** The checker's text without the names that linking made up. */
export function withoutLinks(message: string): string {
  return message
    .replace(/import\("[^"]*\.kindlab-cell[^"]*"[^)]*\)\./g, "")
    .replaceAll(EXPORTED, "")
    .replaceAll(EARLIER, "")
    .replaceAll("{} as Record<string, any>", "{}");
}

/** The uses of a variable that run before this cell declares it again, as the second `df` of `const df = df.limit(5)`. */
function earlierReferences(
  file: ts.SourceFile,
  identifiers: ts.Identifier[],
  declarations: Map<string, Declaration>,
  { bindings }: Environment,
): ts.Identifier[] {
  const suspects = identifiers.filter((identifier) => {
    const variable = declarations.get(identifier.text)?.variable;
    if (!variable || (bindings.get(identifier.text)?.kind ?? "type") === "type") return false;
    return identifier.end <= variable.end && !isDeclaredName(identifier) && !runsLater(identifier);
  });
  if (suspects.length === 0) return [];
  const checker = programOf(file).getTypeChecker();
  return suspects.filter((identifier) => {
    const symbol = ts.isShorthandPropertyAssignment(identifier.parent)
      ? checker.getShorthandAssignmentValueSymbol(identifier.parent)
      : checker.getSymbolAtLocation(identifier);
    const variable = symbol?.valueDeclaration && ts.findAncestor(symbol.valueDeclaration, isVariableOrScope);
    const isVariable = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Variable) !== 0;
    return isVariable && variable === declarations.get(identifier.text)?.variable;
  });
}

function isVariableOrScope(node: ts.Node): boolean {
  return ts.isVariableDeclaration(node) || ts.isFunctionLike(node);
}

function isDeclaredName(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  return !ts.isShorthandPropertyAssignment(parent) && (parent as ts.NamedDeclaration).name === identifier;
}

/** A callback is taken to run at once, as in `xs.map(…)`, and any other function after its cell's declarations. */
function runsLater(node: ts.Node): boolean {
  const isCallback = ({ parent }: ts.Node): boolean => ts.isCallOrNewExpression(parent);
  return ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) && !isCallback(outer)) !== undefined;
}

function renameToEarlier(identifier: ts.Identifier): Insertion {
  const key = ts.isShorthandPropertyAssignment(identifier.parent) ? `${identifier.text}: ` : "";
  return { at: identifier.getStart(), text: key + EARLIER };
}
