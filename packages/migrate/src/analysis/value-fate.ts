import ts from "typescript";
import { isTaskBlock } from "./blocks.js";
import { fateOfArgument, fateOfFunction } from "./call-fate.js";
import { hasEagerFallback, isInert } from "./effects.js";
import { AWAITED, COMPARED, type Fate, needsPromise, PASSED, SHARED, STARTED, UNTYPED } from "./fate.js";
import { CHAIN_METHODS, isUntyped, mayBeAsync, mayBePromise, partsOf } from "./neverthrow.js";
import { referencesTo } from "./references.js";
import {
  enclosingFunction,
  hasCleanupAround,
  isAssignment,
  isAsync,
  isCallee,
  isInlineFunction,
  isInvocation,
  isWrapper,
  lastName,
  withParentheses,
} from "./syntax.js";
import type { Types } from "./types.js";
import { escapes, isUsedAtOnce, isVariable, type Variable } from "./variables.js";

const { AmpersandAmpersandToken, BarBarToken, CommaToken, QuestionQuestionToken } = ts.SyntaxKind;

const isStoredValue = (node: ts.Node): boolean =>
  ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

/** Follows each ResultAsync to the code that uses it. With `list`, the node is an array of them. */
export class Fates {
  private readonly variables = new Map<Variable, Fate>();

  constructor(readonly types: Types) {}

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
    if (isInvocation(parent)) return fateOfArgument(this, node, parent, list);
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
      isPlainConstant && variable.initializer !== undefined && !isStoredValue(variable.initializer);
    const areAwaited = (): boolean => reads.every((read) => needsPromise(this.ofValue(read, list)));
    if (!isUsedAtOnce(this.types, variable)) return mayHoldPromise && areAwaited() ? STARTED : SHARED;
    if (!list || reads.every((read) => this.ofValue(read, true) === PASSED)) return PASSED;
    return mayHoldPromise && areAwaited() ? AWAITED : SHARED;
  }

  private ofOperand(node: ts.Node, operation: ts.BinaryExpression, list: boolean): Fate {
    const operator = operation.operatorToken.kind;
    if (isAssignment(operation)) {
      const target = ts.isIdentifier(operation.left) && this.types.symbolOf(operation.left)?.valueDeclaration;
      const holdsTask = mayBeAsync(this.types.of(operation.left));
      return target && isVariable(target) && holdsTask ? this.ofVariable(target) : this.ofStored(node);
    }
    if (operator === CommaToken && operation.left === node) return STARTED;
    const isEquality = /^[=!]==?$/.test(operation.operatorToken.getText());
    if (isEquality && [operation.left, operation.right].every((side) => mayBeAsync(this.types.of(side))))
      return COMPARED;
    const givesOperand =
      operator === BarBarToken ||
      operator === QuestionQuestionToken ||
      (operation.right === node && (operator === AmpersandAmpersandToken || operator === CommaToken));
    return givesOperand ? this.ofValue(operation, list) : SHARED;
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
  ofStored(node: ts.Node): Fate {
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

  expectedOf(node: ts.Node): ts.Type | undefined {
    return ts.isExpression(node) ? this.types.checker.getContextualType(node) : undefined;
  }

  private ofReturned(node: ts.Node, owner: ts.FunctionLikeDeclaration): Fate {
    if (isAsync(owner)) return isTaskBlock(this.types, owner) ? PASSED : AWAITED;
    if (owner.asteriskToken || ts.isGetAccessor(owner)) return SHARED;
    const declared = owner.type && this.types.of(owner.type);
    if (declared && !mayBeAsync(declared)) return mayBePromise(declared) ? AWAITED : this.ofStored(node);
    const fate = isInlineFunction(owner) ? fateOfFunction(this, owner) : PASSED;
    // The work must begin before a `finally` or a `using` cleans up.
    return fate.kind === "passed" && hasCleanupAround(node) ? { ...fate, ...SHARED } : fate;
  }
}
