import ts from "typescript";
import { isInvocation, receiverOf, unwrapped } from "./syntax.js";

export const isNeverthrowFile = (path: string): boolean => path.includes("/neverthrow/dist/");

const isNeverthrows = (declaration: ts.Node | undefined): boolean =>
  declaration !== undefined && isNeverthrowFile(declaration.getSourceFile().fileName);

export const isFromLibrary = (declaration: ts.Node): boolean =>
  declaration.getSourceFile().fileName.includes("/node_modules/");

/** neverthrow's functions that start asynchronous work, by the names that `apiOf` gives. */
export const ASYNC_API = /^(okAsync|errAsync|ResultAsync(\..*)?)$/;

/** The methods of a ResultAsync that give another. */
export const CHAIN_METHODS = /^(map|mapErr|andThen|orElse|andTee|orTee|andThrough)$/;

export const partsOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

export const isUntyped = (type: ts.Type): boolean => (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;

export const isNullish = (type: ts.Type): boolean =>
  (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;

function isClass(type: ts.Type, name: RegExp): boolean {
  if (type.isIntersection()) return type.types.some((part) => isClass(part, name));
  if (type.flags & ts.TypeFlags.Instantiable) {
    const constraint = type.getConstraint();
    return constraint !== undefined && constraint !== type && partsOf(constraint).some((part) => isClass(part, name));
  }
  const symbol = type.getSymbol();
  if (!symbol || !name.test(symbol.name)) return false;
  return isNeverthrows(symbol.declarations?.[0]) && type.getConstructSignatures().length === 0;
}

export const mayBeAsync = (type: ts.Type): boolean => partsOf(type).some((part) => isClass(part, /^ResultAsync$/));

export const mayBeResult = (type: ts.Type): boolean => partsOf(type).some((part) => isClass(part, /^(Ok|Err)$/));

/** Whether the type has a thenable member other than a ResultAsync. */
export const mayBePromise = (type: ts.Type): boolean =>
  partsOf(type).some((part) => !mayBeAsync(part) && part.getProperty("then") !== undefined);

export const mayBeThenable = (type: ts.Type): boolean => mayBePromise(type) || mayBeAsync(type);

export const returnTypesOf = (type: ts.Type): ts.Type[] =>
  partsOf(type).flatMap((part) => part.getCallSignatures().map((signature) => signature.getReturnType()));

export const returnsAsync = (type: ts.Type): boolean => returnTypesOf(type).some(mayBeAsync);

/** Answers questions about a program's use of neverthrow. */
export class Types {
  private readonly types = new Map<ts.Node, ts.Type>();

  constructor(readonly checker: ts.TypeChecker) {}

  /** The type of a node. Where a cast or an annotation has made it `any`, the type that was hidden. */
  of(node: ts.Node): ts.Type {
    let type = this.types.get(node);
    if (!type) {
      this.types.set(node, (type = this.checker.getTypeAtLocation(node)));
      if (type.flags & ts.TypeFlags.Any) this.types.set(node, (type = this.hiddenType(node) ?? type));
    }
    return type;
  }

  private hiddenType(node: ts.Node): ts.Type | undefined {
    if (unwrapped(node) !== node) return this.of(unwrapped(node));
    if (ts.isAwaitExpression(node)) return this.checker.getAwaitedType(this.of(node.expression));
    if (ts.isCallExpression(node)) return returnTypesOf(this.of(node.expression))[0];
    if (ts.isPropertyAccessExpression(node)) {
      const property = this.of(node.expression).getNonNullableType().getProperty(node.name.text);
      return property && this.checker.getTypeOfSymbol(property);
    }
    const initializer = this.constantValueOf(node);
    return initializer && this.of(initializer);
  }

  symbolOf(node: ts.Node): ts.Symbol | undefined {
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent)) return this.checker.getShorthandAssignmentValueSymbol(parent);
    if (ts.isExportSpecifier(parent)) return this.checker.getExportSpecifierLocalTargetSymbol(parent);
    return this.checker.getSymbolAtLocation(node);
  }

  /** The initializer of the `const` that a name refers to. */
  constantValueOf(node: ts.Node): ts.Expression | undefined {
    const declaration = ts.isIdentifier(node) ? this.symbolOf(node)?.valueDeclaration : undefined;
    if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
    return declaration.parent.flags & ts.NodeFlags.Const ? declaration.initializer : undefined;
  }

  /** The export of neverthrow's that a symbol stands for, through any aliases and re-exports. */
  exportOf(symbol: ts.Symbol | undefined): string | undefined {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return isNeverthrows(target?.declarations?.[0]) ? target?.name : undefined;
  }

  /** Which of neverthrow's functions or classes an expression is: `ok`, `Result.combine`, `ResultAsync`… */
  apiOf(node: ts.Node): string | undefined {
    const type = this.checker.getTypeAtLocation(node);
    const symbol = type.getSymbol();
    const declaration = symbol?.valueDeclaration;
    if (!symbol || !declaration || !isNeverthrows(declaration)) return undefined;
    if (ts.isClassDeclaration(declaration)) return type.getConstructSignatures().length > 0 ? symbol.name : undefined;
    if (ts.isFunctionDeclaration(declaration)) {
      return ts.isModuleBlock(declaration.parent) ? `Result.${symbol.name}` : symbol.name;
    }
    const isStatic = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static;
    return isStatic ? `ResultAsync.${symbol.name}` : undefined;
  }

  apiCalledBy(node: ts.Node): string {
    return (isInvocation(node) ? this.apiOf(node.expression) : undefined) ?? "";
  }

  /** What a method is called on, if that is one of neverthrow's values. */
  receiverKind(call: ts.Node): "async" | "sync" | undefined {
    const receiver = receiverOf(call);
    if (!receiver) return undefined;
    if (mayBeAsync(this.of(receiver))) return "async";
    return mayBeResult(this.of(receiver)) ? "sync" : undefined;
  }

  declarationCalledBy(call: ts.CallLikeExpression): ts.SignatureDeclaration | undefined {
    const declaration = this.checker.getResolvedSignature(call)?.declaration;
    return declaration && !ts.isJSDocSignature(declaration) ? declaration : undefined;
  }

  /** A signature's return type as it was written, before its type parameters were filled in. */
  declaredReturnOf(declaration: ts.SignatureDeclaration): ts.Type | undefined {
    return this.checker.getSignatureFromDeclaration(declaration)?.getReturnType();
  }

  typeArgumentsOf(type: ts.Type): readonly ts.Type[] {
    // The compiler gives no type arguments for an object type that is not a reference.
    const isReference = type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return isReference ? this.checker.getTypeArguments(type as ts.TypeReference) : [];
  }

  /** Whether the type is an array, or another iterable, of ResultAsyncs. */
  isAsyncList(type: ts.Type): boolean {
    return partsOf(type).some(
      (part) =>
        (this.checker.isArrayLikeType(part) || /Set$|Itera|^Generator/.test(part.getSymbol()?.name ?? "")) &&
        this.typeArgumentsOf(part).some(mayBeAsync),
    );
  }

  /** Whether a ResultAsync can be got from a value of this type. A promise cannot hold one, as it awaits it. */
  exposesAsync(type: ts.Type, depth = 2): boolean {
    if (mayBeAsync(type)) return true;
    return (
      depth > 0 &&
      partsOf(type).some((part) => {
        if (mayBePromise(part) || !(part.flags & ts.TypeFlags.StructuredType)) return false;
        const properties = part.getProperties().map((property) => this.checker.getTypeOfSymbol(property));
        const inner = [...this.typeArgumentsOf(part), ...returnTypesOf(part), ...properties];
        return inner.some((member) => this.exposesAsync(member, depth - 1));
      })
    );
  }
}
