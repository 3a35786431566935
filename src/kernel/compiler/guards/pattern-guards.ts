import { ROW_MARK } from "../../compiled-cell.js";
import ts from "../typescript.cjs";
import { callKernel } from "./kernel-call.js";

const { factory } = ts;

/** The variable that `a` or `b: c` assigns to in a pattern, unless it has a default. */
export function targetOf(member: ts.Node): ts.Identifier | undefined {
  if (ts.isShorthandPropertyAssignment(member)) return member.objectAssignmentInitializer ? undefined : member.name;
  if (!ts.isPropertyAssignment(member) || ts.isComputedPropertyName(member.name)) return undefined;
  return ts.isIdentifier(member.initializer) ? member.initializer : undefined;
}

/**
 * `{ name }` becomes `{ [ROW_MARK]: {} = notRow(), name = missingInPattern("name") }`. A default cannot see the object
 * that is being taken apart, so a Row notes itself when its mark is read. `places` has the line of each guarded member.
 */
export function guardPattern(
  pattern: ts.ObjectBindingPattern | ts.ObjectLiteralExpression,
  places: readonly (string | undefined)[],
): ts.Node {
  if (ts.isObjectBindingPattern(pattern)) {
    const elements = pattern.elements.flatMap((element, i) =>
      places[i] ? guardBinding(element, places[i]) : [element],
    );
    return factory.updateObjectBindingPattern(pattern, elements);
  }
  const members = pattern.properties.flatMap((member, i) =>
    places[i] ? guardAssignment(member, places[i]) : [member],
  );
  return factory.updateObjectLiteralExpression(pattern, members);
}

function guardBinding(element: ts.BindingElement, place: string): ts.BindingElement[] {
  const { propertyName, name } = element;
  return [
    factory.createBindingElement(undefined, ROW_MARK, factory.createObjectBindingPattern([]), notRow()),
    factory.updateBindingElement(element, undefined, propertyName, name, missing(propertyName ?? name, place)),
  ];
}

function guardAssignment(member: ts.ObjectLiteralElementLike, place: string): ts.ObjectLiteralElementLike[] {
  const key = member.name as ts.PropertyName;
  const target = targetOf(member) as ts.Identifier;
  return [
    factory.createPropertyAssignment(
      ROW_MARK,
      factory.createAssignment(factory.createObjectLiteralExpression(), notRow()),
    ),
    factory.createPropertyAssignment(key, factory.createAssignment(target, missing(key, place))),
  ];
}

/** The empty pattern that takes this needs a value. */
function notRow(): ts.Expression {
  return factory.createLogicalOr(callKernel("notRow"), factory.createTrue());
}

function missing(key: ts.Node, place: string): ts.Expression {
  const name = (key as ts.Identifier | ts.StringLiteral).text;
  return callKernel("missingInPattern", factory.createStringLiteral(name), factory.createStringLiteral(place));
}
