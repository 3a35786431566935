import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import { resolveExpression } from "../../query/analysis/resolve-expression.js";
import { findName, unresolvedColumn } from "../../query/analysis/scope.js";
import { aliased, resolved } from "../../query/analysis/syntax.js";
import { javaRegex } from "../../query/functions/java/java-regex.js";
import { Column, columnSyntax } from "../column/column.js";
import { type Frame, scopeOf } from "../frame.js";

/** The column with this whole name, in which a dot is only a dot. */
export function attributeOf(frame: Frame, name: string): Attribute {
  const match = findName([name], scopeOf(frame));
  if (!match) throw unresolvedColumn([name], frame.plan.output);
  return match.attribute;
}

/** A column that stands for exactly this attribute, whatever its name holds and however often it repeats. */
export function columnFor(frame: Frame, attribute: Attribute): Column {
  return new Column({ kind: "bound", attribute, origin: frame.plan });
}

/** The column with this whole name. */
export function columnNamed(frame: Frame, name: string): Column {
  return columnFor(frame, attributeOf(frame, name));
}

/** `position` counts from 1. */
export function columnAt(frame: Frame, position: number): Column {
  const { output } = frame.plan;
  const attribute = output[position - 1];
  if (attribute) return columnFor(frame, attribute);
  throw new KindlabError(
    position < 1 ? "INDEX_NOT_POSITIVE" : "INDEX_OUT_OF_RANGE",
    `A number here is a column's position, from 1 to ${output.length}, and cannot be ${position}.`,
  );
}

/** A name as SQL reads it, which may be a star or a struct's field, resolved against this frame. */
export function col(frame: Frame, name: string): Column {
  const syntax = columnSyntax(name);
  if (syntax.kind === "star") return new Column(name === "*" ? { ...syntax, origin: frame.plan } : syntax);
  const expression = resolveExpression(syntax, scopeOf(frame));
  if (expression.kind === "column") return columnFor(frame, expression.attribute);
  const fieldName = syntax.kind === "name" ? syntax.parts.at(-1) : undefined;
  return new Column(aliased(resolved(expression), fieldName ?? name));
}

/** Without backticks the pattern is a plain name. */
export function colRegex(pattern: string): Column {
  const regex = /^`(.+)`$/s.exec(pattern)?.[1];
  if (!regex) return new Column(columnSyntax(pattern));
  return new Column({ kind: "star", parts: [], pattern: new RegExp(`^(?:${javaRegex(regex).source})$`, "iu") });
}

/** One name, or several. */
export type Subset = string | readonly string[];

/** The named columns, or all of them. A name may be in backticks. */
export function attributesIn(frame: Frame, subset: Subset | undefined): readonly Attribute[] {
  if (!subset) return frame.plan.output;
  return [subset].flat().map((name) => attributeOf(frame, name.replace(/^`(.*)`$/, "$1")));
}
