import ts from "typescript";

export const isNeverthrowFile = (path: string): boolean => path.includes("/neverthrow/dist/");

export const isNeverthrows = (declaration: ts.Node | undefined): boolean =>
  declaration !== undefined && isNeverthrowFile(declaration.getSourceFile().fileName);

export const isFromLibrary = (node: ts.Node): boolean =>
  node.getSourceFile().fileName.includes("/node_modules/");

/** neverthrow's functions that start asynchronous work, by the names that `apiOf` gives. */
export const ASYNC_API = /^(okAsync|errAsync|ResultAsync(\..*)?)$/;

/** The methods of a ResultAsync that give another. */
export const CHAIN_METHODS = /^(map|mapErr|andThen|orElse|andTee|orTee|andThrough)$/;

/** The members of a Result, of a ResultAsync and of its class, and those that hand a function on. */
export const MEMBERS =
  /^(value|error|is(Ok|Err)|map(Err)?|(and|or)[A-Z].*|async[A-Z].*|match|unwrapOr|.*Unwrap.*|then|run|_promise|from.*|combine.*|prototype|call|apply|bind)$/;

export const partsOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

export const isUntyped = (type: ts.Type): boolean =>
  (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;

export const isNullish = (type: ts.Type): boolean =>
  (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;

function isClass(type: ts.Type, name: RegExp): boolean {
  if (type.isIntersection()) return type.types.some((part) => isClass(part, name));
  if (type.flags & ts.TypeFlags.Instantiable) {
    const constraint = type.getConstraint();
    return (
      constraint !== undefined &&
      constraint !== type &&
      partsOf(constraint).some((part) => isClass(part, name))
    );
  }
  const symbol = type.getSymbol();
  if (!symbol || !name.test(symbol.name)) return false;
  return isNeverthrows(symbol.declarations?.[0]) && type.getConstructSignatures().length === 0;
}

export const mayBeAsync = (type: ts.Type): boolean =>
  partsOf(type).some((part) => isClass(part, /^ResultAsync$/));

export const mayBeResult = (type: ts.Type): boolean =>
  partsOf(type).some((part) => isClass(part, /^(Ok|Err)$/));

/** Whether the type has a thenable member other than a ResultAsync. */
export const mayBePromise = (type: ts.Type): boolean =>
  partsOf(type).some((part) => !mayBeAsync(part) && part.getProperty("then") !== undefined);

export const mayBeThenable = (type: ts.Type): boolean => mayBePromise(type) || mayBeAsync(type);

export const returnTypesOf = (type: ts.Type): ts.Type[] =>
  partsOf(type).flatMap((part) => part.getCallSignatures().map((signature) => signature.getReturnType()));

export const returnsAsync = (type: ts.Type): boolean => returnTypesOf(type).some(mayBeAsync);
