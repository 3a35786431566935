import ts from "../typescript.cjs";

const { factory } = ts;

/** The left side of an assignment that binds what this name or pattern would declare. */
export function assignmentTarget(name: ts.BindingName): ts.Expression {
  if (ts.isIdentifier(name)) return name;
  if (ts.isObjectBindingPattern(name)) return factory.createObjectLiteralExpression(name.elements.map(property));
  return factory.createArrayLiteralExpression(name.elements.map(item));
}

function property(element: ts.BindingElement): ts.ObjectLiteralElementLike {
  if (element.dotDotDotToken) return factory.createSpreadAssignment(assignmentTarget(element.name));
  return factory.createPropertyAssignment(
    element.propertyName ?? (element.name as ts.Identifier),
    withDefault(element),
  );
}

function item(element: ts.ArrayBindingElement): ts.Expression {
  if (ts.isOmittedExpression(element)) return element;
  return element.dotDotDotToken ? factory.createSpreadElement(assignmentTarget(element.name)) : withDefault(element);
}

function withDefault({ name, initializer }: ts.BindingElement): ts.Expression {
  return initializer ? factory.createAssignment(assignmentTarget(name), initializer) : assignmentTarget(name);
}
