import type { Columns, LiveTables, RowShape } from "../../runtime/live-tables.js";
import { programOf } from "../ast/syntax.js";
import ts from "../typescript.cjs";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

/** The methods, of a DataFrame, an RDD or an array, that give Rows with the same fields. */
const KEEP_FIELDS = words(`collect take tail takeSample toLocalIterator filter where limit offset orderBy sort sortBy
  sample distinct dropDuplicates dropna fillna cache persist repartition coalesce alias union unionAll exceptAll
  intersect subtract slice toSorted toReversed reverse values`);
const GIVE_ONE = words("first at find findLast pop shift");
/** The methods whose callback takes a Row first. */
const TAKE_ROWS = words("map flatMap forEach foreach filter find findLast findIndex some every keyBy groupBy sortBy");
const COMPARE_ROWS = words("sort toSorted");

/** Works out an expression's fields from the live variables and the cell's text, without running any of it. */
export class RowShapes {
  readonly #tables: LiveTables;
  readonly #checker: ts.TypeChecker;
  /** The declarations being followed. In `const df = df.limit(5)`, the second `df` is the earlier cell's. */
  readonly #following = new Set<ts.Node>();

  constructor(file: ts.SourceFile, tables: LiveTables) {
    this.#tables = tables;
    this.#checker = programOf(file).getTypeChecker();
  }

  of(node: ts.Expression): RowShape | undefined {
    if (ts.isIdentifier(node)) return this.#ofVariable(node);
    if (ts.isAwaitExpression(node) || ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) {
      return this.of(node.expression);
    }
    if (ts.isElementAccessExpression(node)) return one(this.#columnsIn(node.expression));
    if (ts.isPropertyAccessExpression(node) && node.name.text === "rdd") return many(this.#columnsIn(node.expression));
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
    return this.#ofCall(node.expression.expression, node.expression.name.text, node.arguments);
  }

  /** The columns of something that gives Rows. */
  #columnsIn(node: ts.Expression): Columns | undefined {
    const shape = this.of(node);
    return shape?.isRow ? undefined : shape?.columns;
  }

  #ofVariable(name: ts.Identifier): RowShape | undefined {
    const declaration = this.#checker.getSymbolAtLocation(name)?.valueDeclaration;
    if (!declaration || this.#following.has(declaration)) return this.#live(name.text);
    this.#following.add(declaration);
    const shape = this.#ofDeclaration(declaration);
    this.#following.delete(declaration);
    // A cell that is being edited has often been run before.
    const statement = ts.findAncestor(declaration, (it) => ts.isVariableStatement(it) || ts.isFunctionLike(it));
    const isTopLevel = statement && ts.isVariableStatement(statement) && ts.isSourceFile(statement.parent);
    return shape ?? (isTopLevel ? this.#live(name.text) : undefined);
  }

  #live(name: string): RowShape | undefined {
    const { frames, rows } = this.#tables;
    if (Object.hasOwn(frames, name)) return many(frames[name]);
    return Object.hasOwn(rows, name) ? rows[name] : undefined;
  }

  #ofDeclaration(node: ts.Declaration): RowShape | undefined {
    if (ts.isParameter(node)) return this.#ofParameter(node);
    if (ts.isBindingElement(node) && ts.isArrayBindingPattern(node.parent)) {
      const whole = this.#ofDeclaration(node.parent.parent);
      if (!whole || whole.isRow) return undefined;
      return node.dotDotDotToken ? whole : one(whole.columns);
    }
    if (!ts.isVariableDeclaration(node)) return undefined;
    const loop = node.parent.parent;
    if (ts.isForOfStatement(loop)) return one(this.#columnsIn(loop.expression));
    return node.initializer && this.of(node.initializer);
  }

  #ofParameter(parameter: ts.ParameterDeclaration): RowShape | undefined {
    const call = parameter.parent.parent;
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
    const method = call.expression.name.text;
    const position = parameter.parent.parameters.indexOf(parameter);
    const isRow =
      (TAKE_ROWS.has(method) && position === 0) ||
      (COMPARE_ROWS.has(method) && position < 2) ||
      (method === "reduce" && position === 1);
    return isRow ? one(this.#columnsIn(call.expression.expression)) : undefined;
  }

  #ofCall(owner: ts.Expression, method: string, args: readonly ts.Expression[]): RowShape | undefined {
    const names = namesIn(args);
    const { views } = this.#tables;
    if (method === "table") return Object.hasOwn(views, names[0]) ? many(views[names[0]]) : undefined;
    if (method === "select" || method === "toDF") return names.includes("*") ? undefined : many(asFields(names));

    const keys = groupingKeys(owner);
    if (keys && method === "agg") return many(asFields([...keys, ...names]));
    if (keys && method === "count") return many(asFields([...keys, "count"]));

    const columns = this.#columnsIn(owner);
    if (!columns) return undefined;
    if (KEEP_FIELDS.has(method)) return many(columns);
    if (GIVE_ONE.has(method)) return one(columns);
    switch (method) {
      case "head":
        return args.length === 0 ? one(columns) : many(columns);
      case "agg":
        return many(asFields(names));
      case "withColumn":
        return many([...columns, ...asFields(namesIn(args.slice(0, 1)))]);
      case "withColumnRenamed":
        return many(columns.map(([name, type]) => [name === names[0] ? (names[1] ?? name) : name, type]));
      case "drop":
        return many(columns.filter(([name]) => !names.includes(name)));
      default:
        return undefined;
    }
  }
}

const one = (columns: Columns | undefined): RowShape | undefined => columns && { columns, isRow: true };
const many = (columns: Columns | undefined): RowShape | undefined =>
  columns?.length ? { columns, isRow: false } : undefined;
const asFields = (names: readonly string[]): Columns => names.map((name) => [name, "field"]);

function groupingKeys(node: ts.Expression): string[] | undefined {
  if (!ts.isCallExpression(node) || !/\.(groupBy|groupby|rollup|cube)$/.test(node.expression.getText()))
    return undefined;
  return namesIn(node.arguments);
}

/** The names of the columns that are written as `"a"`, `F.col("a")` or `….alias("a")`. */
function namesIn(args: readonly ts.Expression[]): string[] {
  return args.flatMap((node) => {
    if (ts.isStringLiteralLike(node)) return [node.text];
    if (ts.isArrayLiteralExpression(node)) return namesIn(node.elements);
    const isNamed = ts.isCallExpression(node) && /\b(col|alias)$/.test(node.expression.getText());
    return isNamed ? namesIn(node.arguments) : [];
  });
}
