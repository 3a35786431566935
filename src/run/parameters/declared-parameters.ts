import type { Type, TypeChecker, VariableDeclaration } from "typescript";
import type { CheckedCell } from "./cell-checker.js";
import { ts } from "./typescript.js";

export interface Parameter {
  name: string;
  /** The type that any value must have, as source text. */
  type: string;
  /** Whether nothing is known of the type, as when the default comes from another cell. */
  isUntyped: boolean;
  declaration: VariableDeclaration;
}

/** The variables that a cell declares by name at its top level. */
export function declaredParameters({ file, checker }: CheckedCell): Parameter[] {
  const declarations = file.statements.filter(ts.isVariableStatement).flatMap((it) => it.declarationList.declarations);
  return declarations.flatMap((declaration) => {
    if (!ts.isIdentifier(declaration.name)) return [];
    const inferred = checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(declaration.name));
    const isUntyped = (inferred.flags & (ts.TypeFlags.Any | ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
    const type = writtenType(declaration) ?? (isUntyped ? "any" : typeText(inferred, checker));
    return [{ name: declaration.name.text, type, isUntyped, declaration }];
  });
}

function writtenType({ type, initializer }: VariableDeclaration): string | undefined {
  if (type) return type.getText();
  const asserted = initializer && ts.isAsExpression(initializer) ? initializer.type : undefined;
  return asserted && !ts.isConstTypeReference(asserted) ? asserted.getText() : undefined;
}

function typeText(type: Type, checker: TypeChecker): string {
  // An empty list says nothing of its items.
  return checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation).replaceAll("never[]", "any[]");
}
