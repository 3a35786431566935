import ts from "../typescript.cjs";
import { contextCall, contextMember } from "./context-call.js";

const { factory } = ts;

/** Hands every `await`, `import()` and `import.meta` of a cell to the runtime. */
export function routeThroughContext(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const visit = (original: ts.Node): ts.Node => {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isAwaitExpression(node)) return factory.updateAwaitExpression(node, contextCall("guard", node.expression));
    if (ts.isForOfStatement(node) && node.awaitModifier) {
      const items = contextCall("guardEach", node.expression);
      return factory.updateForOfStatement(node, node.awaitModifier, node.initializer, items, node.statement);
    }
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      return ts.setTextRange(contextCall("import", ...node.arguments), node);
    }
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) return contextMember("meta");
    return node;
  };
  return (file) => ts.visitEachChild(file, visit, context);
}
