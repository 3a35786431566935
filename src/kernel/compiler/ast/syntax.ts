import ts from "../typescript.cjs";

export function parse(code: string): ts.SourceFile {
  return ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true);
}

/** A program of one file and no libraries: quick to make, and enough for syntax errors and scopes. */
export function programOf(file: ts.SourceFile): ts.Program {
  const options = { noLib: true, noResolve: true, types: [], moduleDetection: ts.ModuleDetectionKind.Force };
  return ts.createProgram([file.fileName], options, {
    getSourceFile: () => file,
    getDefaultLibFileName: () => "",
    getCurrentDirectory: () => "",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: (name) => name === file.fileName,
    readFile: () => undefined,
    writeFile: () => {},
  });
}

export function syntaxErrors(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return programOf(file).getSyntacticDiagnostics(file);
}

/** Every node under `root` that passes `test`, in source order. */
export function descendants<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(root, visit);
  return found;
}

/** What the file imports or passes on, whether values or types, in any of the ways to write that. */
export function specifiersOf(file: ts.SourceFile): string[] {
  return descendants(file, ts.isStringLiteralLike)
    .filter(({ parent }) => namesModule(parent))
    .map(({ text }) => text);
}

function namesModule(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return node.expression.kind === ts.SyntaxKind.ImportKeyword;
  if (ts.isLiteralTypeNode(node)) return ts.isImportTypeNode(node.parent);
  return (
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isExternalModuleReference(node) ||
    ts.isModuleDeclaration(node)
  );
}

/** The names that `x`, `{ a, b: c }` or `[d, ...e]` binds. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

export function isVar(list: ts.VariableDeclarationList): boolean {
  return !(list.flags & ts.NodeFlags.BlockScoped);
}

/** Whether a `var` inside this node stays inside it. */
export function ownsVariables(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isModuleDeclaration(node);
}

/** Every node of a file that can run, each after its parts. */
export function executableNodes(file: ts.SourceFile): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isTypeNode(node) || ts.isInterfaceDeclaration(node) || ts.isToken(node)) return;
    ts.forEachChild(node, visit);
    nodes.push(node);
  };
  ts.forEachChild(file, visit);
  return nodes;
}
