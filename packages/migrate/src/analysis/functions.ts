import ts from "typescript";
import { groupBy } from "../groups.js";
import { mayBeAsync } from "./neverthrow.js";
import { referencesTo } from "./references.js";
import { allNodes, hasBody, isCallee, isWrapper, lastName } from "./syntax.js";
import type { Types } from "./types.js";
import { isVariable } from "./variables.js";

const ASYNC_METHODS = /^(andThen|orElse|mapErr|andTee|orTee|andThrough|unwrapOr)$/;
const RESULT_METHODS = /^(isOk|isErr|_unsafeUnwrap(Err)?)$/;

/** The project's functions by name, for calls whose types do not say which function they reach. */
export class ProjectFunctions {
  private readonly byName: Map<string, ts.SignatureDeclaration[]>;

  constructor(
    private readonly types: Types,
    files: readonly ts.SourceFile[],
  ) {
    const functions = files.flatMap((file) => allNodes(file).filter(hasBody));
    this.byName = groupBy(functions, (node) => ts.getNameOfDeclaration(node)?.getText() ?? "");
    this.byName.delete("");
  }

  /** Those of a name that return a ResultAsync. */
  producers(name: string): ts.SignatureDeclaration[] {
    return this.returning(name, mayBeAsync);
  }

  /**
   * The type that an untyped call most likely has. There is one only if the call's value is used as a ResultAsync
   * is, and no function of that name gives a Result in another way.
   */
  likelyType(call: ts.CallExpression): ts.Type | undefined {
    const name = lastName(call.expression);
    const [producer] = this.producers(name);
    if (!producer || !this.isUsedAsResult(call)) return undefined;
    const givesResult = (type: ts.Type): boolean => !mayBeAsync(type) && this.types.settlesToResult(type);
    return this.returning(name, givesResult).length > 0 ? undefined : this.types.declaredReturnOf(producer);
  }

  private returning(name: string, test: (type: ts.Type) => boolean): ts.SignatureDeclaration[] {
    return (this.byName.get(name) ?? []).filter((node) => {
      const returned = this.types.declaredReturnOf(node);
      return returned !== undefined && test(returned);
    });
  }

  private isUsedAsResult({ parent }: ts.Node): boolean {
    if (isWrapper(parent) || ts.isAwaitExpression(parent)) return this.isUsedAsResult(parent);
    if (ts.isVariableDeclaration(parent) && isVariable(parent)) {
      return referencesTo(this.types, parent.name).some((read) => this.isUsedAsResult(read));
    }
    if (!ts.isPropertyAccessExpression(parent) || !isCallee(parent) || !ts.isCallExpression(parent.parent))
      return false;
    const name = parent.name.text;
    return (
      ASYNC_METHODS.test(name) ||
      RESULT_METHODS.test(name) ||
      (name === "match" && parent.parent.arguments.length === 2)
    );
  }
}
