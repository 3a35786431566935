import { aliased, type Syntax } from "../../analysis/syntax.js";
import { atClause } from "./lookahead.js";
import type { Reader } from "./reader.js";

/** An expression and any alias after it. `endsAt` is a keyword that is not to be taken for an alias. */
export function readNamedExpression(reader: Reader, { needsAs = false, endsAt = "" } = {}): Syntax {
  const value = reader.expression();
  if (value.kind === "star") return value;
  const isAtEnd = endsAt !== "" && reader.at(endsAt);
  const hasAlias = reader.accept("AS") || (!needsAs && !isAtEnd && atBareAlias(reader));
  if (!hasAlias) return value;
  if (reader.at("(")) {
    const [name, ...more] = reader.parenthesized(() => reader.list(() => reader.name("an alias")));
    return { kind: "alias", child: value, name, more };
  }
  if (reader.peek().kind === "string") throw reader.syntaxError("an alias goes in backticks, not in quotes");
  return aliased(value, reader.name("an alias"));
}

function atBareAlias(reader: Reader): boolean {
  if (!reader.atName()) return false;
  return !atClause(reader) || (reader.peek(1).key === "FROM" && !reader.at("FROM"));
}
