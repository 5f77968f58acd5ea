import ts from "typescript";
import { isTaskBlock } from "./blocks.js";
import { hasEagerFallback, isInert } from "./effects.js";
import { AWAITED, type Fate, needsPromise, PASSED, SHARED, STARTED, UNTYPED } from "./fate.js";
import { CHAIN_METHODS, isFromLibrary, isUntyped, mayBeAsync, mayBePromise, partsOf } from "./neverthrow.js";
import { returnsAsync, returnTypesOf } from "./neverthrow.js";
import type { Types } from "./types.js";
import { referencesTo } from "./references.js";
import { callTaking, enclosingFunction, hasBody, hasCleanupAround, isAssignment, isAsync } from "./syntax.js";
import { isCallee, isInlineFunction, isInvocation, isWrapper, lastName, receiverOf } from "./syntax.js";
import { withParentheses, type Invocation } from "./syntax.js";
import { escapes, isUsedAtOnce, isVariable, type Variable } from "./variables.js";

const { AmpersandAmpersandToken, BarBarToken, CommaToken, QuestionQuestionToken } = ts.SyntaxKind;

/** Follows each ResultAsync to the code that uses it. With `list`, the node is an array of them. */
export class Fates {
  private readonly variables = new Map<Variable, Fate>();

  constructor(private readonly types: Types) {}

  ofValue(node: ts.Node, list = false): Fate {
    const { parent } = node;
    if (isWrapper(parent)) {
      const isCastToTask = !ts.isParenthesizedExpression(parent) && mayBeAsync(this.types.of(parent));
      return isCastToTask ? PASSED : this.ofValue(parent, list);
    }
    if (ts.isConditionalExpression(parent))
      return parent.condition === node ? SHARED : this.ofValue(parent, list);
    if (ts.isBinaryExpression(parent)) return this.ofOperand(node, parent, list);
    if (ts.isVariableDeclaration(parent) && isVariable(parent)) return this.ofVariable(parent);
    if (isInvocation(parent)) return this.ofArgument(node, parent, list);
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return STARTED;
    if (list) {
      if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)) {
        return this.ofValue(parent.parent, true);
      }
      return ts.isForOfStatement(parent) && parent.awaitModifier ? AWAITED : SHARED;
    }
    if (ts.isAwaitExpression(parent)) return AWAITED;
    if (ts.isArrayLiteralExpression(parent)) return this.ofValue(parent, true);
    if (ts.isPropertyAccessExpression(parent)) return this.ofReceiver(parent);
    const owner = enclosingFunction(node);
    if (owner && (ts.isReturnStatement(parent) || parent === owner)) return this.ofReturned(node, owner);
    if (owner && ts.isYieldExpression(parent)) {
      if (!parent.asteriskToken) return isAsync(owner) ? AWAITED : SHARED;
      return isTaskBlock(this.types, owner) ? PASSED : { kind: "delegated" };
    }
    return this.ofStored(node);
  }

  /** A variable either passes its Task on, or holds its promise (`started`), or holds a Task that has started. */
  ofVariable(variable: Variable): Fate {
    let fate = this.variables.get(variable);
    if (!fate) {
      // The answer for a variable that depends on itself.
      this.variables.set(variable, SHARED);
      this.variables.set(variable, (fate = this.decide(variable)));
    }
    return fate;
  }

  private decide(variable: Variable): Fate {
    const type = this.types.of(variable.name);
    const list = this.types.isAsyncList(type);
    if (!list && !mayBeAsync(type))
      return variable.initializer ? this.ofStored(variable.initializer) : SHARED;
    const reads = referencesTo(this.types, variable.name).filter(
      ({ parent }) => !list || lastName(parent) !== "length",
    );
    const isPlainConstant =
      (variable.parent.flags & ts.NodeFlags.Const) !== 0 && !variable.type && !escapes(variable);
    const mayHoldPromise =
      isPlainConstant && variable.initializer !== undefined && !this.isRead(variable.initializer);
    const areAwaited = (): boolean => reads.every((read) => needsPromise(this.ofValue(read, list)));
    if (!isUsedAtOnce(this.types, variable)) return mayHoldPromise && areAwaited() ? STARTED : SHARED;
    if (!list || reads.every((read) => this.ofValue(read, true) === PASSED)) return PASSED;
    return mayHoldPromise && areAwaited() ? AWAITED : SHARED;
  }

  private isRead(node: ts.Node): boolean {
    return ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  }

  private ofOperand(node: ts.Node, operation: ts.BinaryExpression, list: boolean): Fate {
    const operator = operation.operatorToken.kind;
    if (isAssignment(operation)) {
      const target = ts.isIdentifier(operation.left) && this.types.symbolOf(operation.left)?.valueDeclaration;
      const holdsTask = mayBeAsync(this.types.of(operation.left));
      return target && isVariable(target) && holdsTask ? this.ofVariable(target) : this.ofStored(node);
    }
    if (operator === CommaToken && operation.left === node) return STARTED;
    const isValue =
      operator === AmpersandAmpersandToken || operator === CommaToken ? operation.right === node : false;
    return isValue || operator === BarBarToken || operator === QuestionQuestionToken
      ? this.ofValue(operation, list)
      : SHARED;
  }

  private ofReceiver(access: ts.PropertyAccessExpression): Fate {
    const name = access.name.text;
    if (ts.isCallExpression(access.parent) && isCallee(access)) {
      // An earlier migration wrote `run` after a value that was left on neverthrow.
      if (CHAIN_METHODS.test(name) || name === "run") return PASSED;
      // Before a fallback that has effects, the work must have begun.
      if (hasEagerFallback(this.types, access.parent))
        return access.parent.arguments.every((node) => isInert(this.types, node)) ? PASSED : SHARED;
      if (name === "safeUnwrap") return this.ofValue(access.parent);
      if (/^(then|match|unwrapOr)$/.test(name)) {
        const user = withParentheses(access.parent).parent;
        return ts.isAwaitExpression(user) || ts.isReturnStatement(user) || ts.isArrowFunction(user)
          ? AWAITED
          : STARTED;
      }
    }
    return { ...SHARED, doubt: `This reads "${name}" from what is now a Task.` };
  }

  /** The fate of a value that goes into a place whose type the compiler knows. */
  private ofStored(node: ts.Node): Fate {
    const expected = this.expectedOf(node);
    if (!expected || mayBeAsync(expected) || this.types.isAsyncList(expected)) return SHARED;
    if (
      mayBePromise(expected) ||
      partsOf(expected).some((part) => this.types.typeArgumentsOf(part).some(mayBePromise))
    ) {
      return STARTED;
    }
    return isUntyped(expected) ? UNTYPED : SHARED;
  }

  private expectedOf(node: ts.Node): ts.Type | undefined {
    return ts.isExpression(node) ? this.types.checker.getContextualType(node) : undefined;
  }

  private ofArgument(node: ts.Node, call: Invocation, list: boolean): Fate {
    const api = this.types.apiCalledBy(call);
    const name = lastName(call.expression);
    if (api.startsWith("ResultAsync.combine")) return PASSED;
    if (api.startsWith("ResultAsync") || lastName(receiverOf(call) ?? call) === "Promise") return AWAITED;
    if (api !== "" || this.types.receiverKind(call) || /^(reduce(Right)?|mockReturnValue(Once)?)$/.test(name))
      return SHARED;
    if (/^mockResolvedValue(Once)?$/.test(name))
      return returnsAsync(this.types.of(receiverOf(call) ?? call)) ? SHARED : STARTED;
    if (name === "expect") return /^(resolves|rejects)$/.test(lastName(call.parent)) ? AWAITED : UNTYPED;

    const callee = this.types.declarationCalledBy(call);
    const parameter = callee?.parameters[call.arguments?.findIndex((argument) => argument === node) ?? -1];
    const declared = parameter && this.types.of(parameter);
    if (declared && !list && mayBePromise(declared) && !mayBeAsync(declared)) return AWAITED;
    if (declared?.isTypeParameter() && callee?.typeParameters && !mayBeAsync(declared))
      return this.ofGeneric(call);
    const isFollowed =
      isVariable(parameter) &&
      hasBody(callee) &&
      !ts.isMethodDeclaration(callee) &&
      !callee.asteriskToken &&
      !list &&
      !parameter.dotDotDotToken;
    if (isFollowed && declared && mayBeAsync(declared)) return this.ofVariable(parameter);
    return this.ofStored(node);
  }

  /** A generic function treats a ResultAsync as it would a promise, so only what it gives back matters. */
  private ofGeneric(call: Invocation): Fate {
    const result = this.types.of(call);
    const holdsNothing = partsOf(result).every(
      (part) =>
        mayBePromise(part) || !(part.flags & ts.TypeFlags.StructuredType) || returnTypesOf(part).length > 0,
    );
    if (holdsNothing && !this.types.exposesAsync(result)) return AWAITED;
    const callee = this.types.declarationCalledBy(call);
    if (hasBody(callee) && !/\b(await|then|\w*Promise\w*)\b/.test(callee.body.getText())) return SHARED;
    return {
      ...SHARED,
      doubt: "This generic function now gets a Task, which it cannot await. Check that it need not.",
    };
  }

  private ofReturned(node: ts.Node, owner: ts.FunctionLikeDeclaration): Fate {
    if (isAsync(owner)) return isTaskBlock(this.types, owner) ? PASSED : AWAITED;
    if (owner.asteriskToken || ts.isGetAccessor(owner)) return SHARED;
    const declared = owner.type && this.types.of(owner.type);
    if (declared && !mayBeAsync(declared)) return mayBePromise(declared) ? AWAITED : this.ofStored(node);
    const fate = isInlineFunction(owner) ? this.ofFunction(owner) : PASSED;
    // The work must begin before a `finally` or a `using` cleans up.
    return fate.kind === "passed" && hasCleanupAround(node) ? { ...fate, ...SHARED } : fate;
  }

  /** The fate of what a function returns, by the place that the function is given to. */
  ofFunction(node: ts.Node): Fate {
    const call = callTaking(node);
    const known = call && this.ofCallback(node, call);
    if (known) return known;
    const expected = this.expectedOf(node);
    if (!expected) return PASSED;
    const declaration = partsOf(expected).flatMap((part) => part.getCallSignatures())[0]?.declaration;
    if (!declaration || ts.isJSDocSignature(declaration)) {
      return call
        ? {
            ...PASSED,
            doubt: "This function now returns a Task, and goes to untyped code that may not run it.",
          }
        : PASSED;
    }
    // A type parameter that was inferred from the function itself.
    if (declaration === this.types.of(node).getCallSignatures()[0]?.declaration) {
      const parameter =
        call &&
        this.types.declarationCalledBy(call)?.parameters[
          call.arguments?.findIndex((argument) => argument === node) ?? -1
        ];
      return call && parameter && !returnsAsync(this.types.of(parameter)) ? this.ofGeneric(call) : PASSED;
    }
    const written = this.types.declaredReturnOf(declaration);
    if (!written || mayBeAsync(written)) return PASSED;
    if (mayBePromise(written)) return AWAITED;
    if (returnTypesOf(expected).some(mayBeAsync)) {
      return call && this.types.declarationCalledBy(call)?.typeParameters ? this.ofGeneric(call) : PASSED;
    }
    if (written.flags & ts.TypeFlags.Any && !isFromLibrary(declaration)) {
      return {
        ...PASSED,
        doubt: "This function now returns a Task, and goes to untyped code that may not run it.",
      };
    }
    return STARTED;
  }

  /** The callbacks of functions whose behaviour is known: neverthrow's, arrays' and mocks'. */
  private ofCallback(node: ts.Node, call: Invocation): Fate | undefined {
    const name = lastName(call.expression);
    const kind = this.types.receiverKind(call);
    if (kind && /^(andThen|orElse|andThrough|asyncAndThen|asyncAndThrough)$/.test(name)) return PASSED;
    if (kind === "async" || (kind && name === "asyncMap")) return AWAITED;
    if (kind) return name === "match" ? PASSED : name.endsWith("Tee") ? STARTED : SHARED;
    if (this.types.apiCalledBy(call) === "ResultAsync.fromThrowable") return AWAITED;
    if (
      /^(vi|jest|mock)\.fn$|\.(mockImplementation(Once)?|mocked)$|^expect\b/.test(call.expression.getText())
    )
      return PASSED;

    const declaredIn = this.types.declarationCalledBy(call)?.parent;
    if (!declaredIn || !ts.isInterfaceDeclaration(declaredIn) || !declaredIn.name.text.includes("Array"))
      return undefined;
    if (/^(map|flatMap|from)$/.test(name)) return this.ofValue(call, true);
    if (!name.startsWith("reduce")) return undefined;
    const accumulator = isInlineFunction(node) ? node.parameters[0] : undefined;
    return isVariable(accumulator) ? this.ofVariable(accumulator) : SHARED;
  }
}
