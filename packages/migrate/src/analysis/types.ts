import ts from "typescript";
import { ProjectFunctions } from "./functions.js";
import {
  isNeverthrows,
  mayBeAsync,
  mayBePromise,
  mayBeResult,
  partsOf,
  returnTypesOf,
} from "./neverthrow.js";
import { isInvocation, receiverOf, unwrapped } from "./syntax.js";

/** Answers questions about a program's use of neverthrow. */
export class Types {
  private readonly hiddenTypes = new Map<ts.Node, ts.Type | undefined>();
  private readonly compilerTypes = new Map<ts.Node, ts.Type>();
  readonly functions: ProjectFunctions;
  /** The untyped calls that are taken to give a ResultAsync. */
  readonly assumed = new Set<ts.Node>();

  constructor(
    readonly checker: ts.TypeChecker,
    files: readonly ts.SourceFile[],
  ) {
    this.functions = new ProjectFunctions(this, files);
  }

  /** The type of a node as the compiler sees it. */
  checked(node: ts.Node): ts.Type {
    let type = this.compilerTypes.get(node);
    if (!type) this.compilerTypes.set(node, (type = this.checker.getTypeAtLocation(node)));
    return type;
  }

  /** The type of a node. Where a cast or an annotation has made it `any`, the type that was hidden. */
  of(node: ts.Node): ts.Type {
    const type = this.checked(node);
    if (!(type.flags & ts.TypeFlags.Any)) return type;
    if (!this.hiddenTypes.has(node)) {
      // The answer for a value that is defined by itself.
      this.hiddenTypes.set(node, undefined);
      this.hiddenTypes.set(node, this.hiddenType(node));
    }
    return this.hiddenTypes.get(node) ?? type;
  }

  private hiddenType(node: ts.Node): ts.Type | undefined {
    if (unwrapped(node) !== node) return this.of(unwrapped(node));
    if (ts.isAwaitExpression(node)) return this.checker.getAwaitedType(this.of(node.expression));
    if (ts.isCallExpression(node)) {
      const callee = this.of(node.expression);
      if (!(callee.flags & ts.TypeFlags.Any)) return returnTypesOf(callee)[0];
      const likely = this.functions.likelyType(node);
      if (likely) this.assumed.add(node);
      return likely;
    }
    if (ts.isPropertyAccessExpression(node)) {
      const property = this.of(node.expression).getNonNullableType().getProperty(node.name.text);
      return property && this.checker.getTypeOfSymbol(property);
    }
    const initializer = this.constantValueOf(node);
    return initializer && this.of(initializer);
  }

  symbolOf(node: ts.Node): ts.Symbol | undefined {
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent))
      return this.checker.getShorthandAssignmentValueSymbol(parent);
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
    const target =
      symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return isNeverthrows(target?.declarations?.[0]) ? target?.name : undefined;
  }

  /** Which of neverthrow's functions or classes an expression is: `ok`, `Result.combine`, `ResultAsync`… */
  apiOf(node: ts.Node): string | undefined {
    const type = this.checked(node);
    const symbol = type.getSymbol();
    const declaration = symbol?.valueDeclaration;
    if (!symbol || !declaration || !isNeverthrows(declaration)) return undefined;
    if (ts.isClassDeclaration(declaration))
      return type.getConstructSignatures().length > 0 ? symbol.name : undefined;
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
    const isReference =
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return isReference ? this.checker.getTypeArguments(type as ts.TypeReference) : [];
  }

  /** Whether awaiting a value of this type may give a Result. */
  settlesToResult(type: ts.Type): boolean {
    return mayBeResult(this.checker.getAwaitedType(type) ?? type);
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
