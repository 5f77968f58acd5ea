import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { COLD } from "./shapes.js";
import { is } from "./syntax.js";
import type { Types } from "./types.js";

type Node = TSESTree.Node;

/**
 * The method that takes an expression as an argument, such as `Array.filter`.
 * @internal
 */
export function methodGiven(types: Types, argument: Node): string {
  const { parent } = argument;
  return is(parent, "CallExpression") && parent.callee !== argument ? types.methodOf(parent) : "";
}

function isEventProp({ parent }: Node): boolean {
  const attribute = is(parent, "JSXExpressionContainer") ? parent.parent : undefined;
  return (
    is(attribute, "JSXAttribute") &&
    is(attribute.name, "JSXIdentifier") &&
    /^on[A-Z]/.test(attribute.name.name)
  );
}

const isFromBrowser = ({ declaration }: ts.Signature): boolean =>
  /\blib\.(dom|webworker)\b/.test(declaration?.getSourceFile().fileName ?? "");

/** These ignore what a callback returns, though their types may not say so. */
const IGNORING = /\.set(Timeout|Interval)$|^(Result|Option)Methods\.tap/;

/**
 * Whether the code that receives a function ignores what it returns.
 * @internal
 */
export function ignoresReturn(types: Types, callback: Node): boolean {
  if (IGNORING.test(methodGiven(types, callback))) return true;
  const expected = types.signatures(types.expectedAt(callback));
  const ignores = (signature: ts.Signature): boolean => {
    // In an event handler, `any` and `unknown` stand for `void`. Elsewhere, as in a mock, the value may be passed on.
    const loose = isFromBrowser(signature) || isEventProp(callback) ? ["any", "unknown"] : [];
    return types.awaited(signature.getReturnType()).every((type) => types.isNamed(type, "void", ...loose));
  };
  return expected.length > 0 && expected.every(ignores);
}

/**
 * Whether the code that receives a function is declared to take work that has not run from it, as `tap` is.
 * @internal
 */
export function expectsWork(types: Types, callback: Node): boolean {
  const own = types.signatures(types.typeOf(callback)).map(({ declaration }) => declaration);
  // As declared, because a type parameter is inferred to be whatever the callback returns.
  const declared = types
    .signatures(types.expectedAt(callback))
    .filter(({ declaration }) => declaration && !own.includes(declaration))
    .flatMap((signature) => types.checker.getSignatureFromDeclaration(signature.getDeclaration()) ?? []);
  const returned = declared.flatMap((signature) => types.awaited(signature.getReturnType()));
  return types.shapeOf(returned, COLD) !== undefined;
}
