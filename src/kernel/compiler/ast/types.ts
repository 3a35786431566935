import { isLibraryFile } from "../../own-package.js";
import ts from "../typescript.cjs";
import { isArgument, withParentheses } from "./expressions.js";

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;

/** The questions that the kernel's own rules ask of the type checker. */
export class Types {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly #known = new Map<ts.Node, ts.Type>();

  constructor(program: ts.Program) {
    this.program = program;
    this.checker = program.getTypeChecker();
  }

  of(node: ts.Node): ts.Type {
    const type = this.#known.get(node) ?? this.#resolve(node);
    this.#known.set(node, type);
    return type;
  }

  /** After `c ||`, the checker narrows a Column `c` to `never`, since objects are always true. */
  #resolve(node: ts.Node): ts.Type {
    const type = this.checker.getTypeAtLocation(node);
    const symbol = type.flags & ts.TypeFlags.Never ? this.symbolOf(node) : undefined;
    return symbol ? this.checker.getTypeOfSymbol(symbol) : type;
  }

  /** The types that a value can have when it is neither null nor undefined. */
  alternatives(node: ts.Node): ts.Type[] {
    return this.membersOf(this.of(node)).filter((type) => !(type.flags & NULLISH));
  }

  /** A union's members, or else the type alone. A type parameter counts as its constraint. */
  membersOf(type: ts.Type): readonly ts.Type[] {
    const bound = type.isTypeParameter() ? (this.checker.getBaseConstraintOfType(type) ?? type) : type;
    return bound.isUnion() ? bound.types : [bound];
  }

  /** Whether each of a value's alternatives passes a test. */
  isAlways(node: ts.Node, test: (type: ts.Type) => unknown): boolean {
    const alternatives = this.alternatives(node);
    return alternatives.length > 0 && alternatives.every(test);
  }

  has(node: ts.Node, flags: ts.TypeFlags): boolean {
    return this.isAlways(node, (type) => type.flags & flags);
  }

  isAny(node: ts.Node): boolean {
    return (this.of(node).flags & ts.TypeFlags.Any) !== 0;
  }

  isNullable(type: ts.Type): boolean {
    return this.membersOf(type).some(({ flags }) => flags & NULLISH);
  }

  /** Whether a value, if there is one, is of this class of kindlab's. */
  is(node: ts.Node, className: string): boolean {
    return this.isAlways(node, (type) => libraryNameOf(type) === className);
  }

  /** Whether a value, if there is one, is of one of these classes of JavaScript's. */
  isBuiltIn(node: ts.Node, ...classNames: string[]): boolean {
    return this.isAlways(node, (type) => {
      const symbol = type.getSymbol();
      return symbol && classNames.includes(symbol.name) && symbol.declarations?.some((it) => this.isStandard(it));
    });
  }

  isPromise(node: ts.Node): boolean {
    return this.isBuiltIn(node, "Promise");
  }

  isMapOrSet(node: ts.Node): boolean {
    return this.isAlways(node, (type) => ["has", "entries", "size"].every((name) => type.getProperty(name)));
  }

  isArray(node: ts.Node): boolean {
    return this.isAlways(node, (type) => this.checker.isArrayType(type) || this.checker.isTupleType(type));
  }

  /** Whether a declaration is one of JavaScript's own. */
  isStandard(declaration: ts.Node): boolean {
    return this.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  }

  /** The symbol that a name or a member stands for, in whichever cell or file it was declared. */
  symbolOf(node: ts.Node): ts.Symbol | undefined {
    const found = this.checker.getSymbolAtLocation(node);
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(found) : found;
    // An earlier cell's `let` is linked as `declare let x: typeof import(…).x`.
    const declaration = symbol?.valueDeclaration;
    const link = declaration && ts.isVariableDeclaration(declaration) ? declaration.type : undefined;
    return link && ts.isImportTypeNode(link) && link.isTypeOf && link.qualifier
      ? this.symbolOf(link.qualifier)
      : symbol;
  }

  declarationOf(node: ts.Node): ts.Declaration | undefined {
    return this.symbolOf(node)?.valueDeclaration;
  }

  isLibraryArgument(node: ts.Node): boolean {
    return isArgument(node) && this.callsLibrary(withParentheses(node).parent as ts.CallExpression);
  }

  /** Whether a call is to a function, a method or a constructor of kindlab's. */
  callsLibrary({ expression }: ts.CallExpression | ts.NewExpression): boolean {
    const type = this.of(expression);
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    return signatures.length > 0 && signatures.every(({ declaration }) => declaration && isInLibrary(declaration));
  }
}

export function isInLibrary(declaration: ts.Node): boolean {
  return isLibraryFile(declaration.getSourceFile().fileName);
}

/** The name of a type that kindlab declares. */
export function libraryNameOf(type: ts.Type): string | undefined {
  if (type.isIntersection()) return type.types.map(libraryNameOf).find(Boolean);
  const symbol = type.getSymbol();
  // The library adds overloads to `Array`, which does not make that its own.
  return symbol?.declarations?.every(isInLibrary) ? symbol.name : undefined;
}
