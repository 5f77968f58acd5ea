import ts from "typescript";
import { AWAITED, COMPARED, type Fate, PASSED, SHARED, STARTED, UNTYPED } from "./fate.js";
import { isMockOrAssertion, isMockType, mocksProducer, setsResolvedValue } from "./mocks.js";
import {
  isFromLibrary,
  mayBeAsync,
  mayBePromise,
  partsOf,
  returnsAsync,
  returnTypesOf,
} from "./neverthrow.js";
import { isAssertion } from "./roles.js";
import { callTaking, hasBody, type Invocation, isInlineFunction, lastName, receiverOf } from "./syntax.js";
import type { Types } from "./types.js";
import type { Fates } from "./value-fate.js";
import { isVariable } from "./variables.js";

const MAY_NOT_RUN: Fate = {
  ...PASSED,
  doubt: "This function now returns a Task, and goes to untyped code that may not run it.",
};

const parameterFor = (
  types: Types,
  call: Invocation,
  argument: ts.Node,
): ts.ParameterDeclaration | undefined =>
  types.declarationCalledBy(call)?.parameters[call.arguments?.findIndex((node) => node === argument) ?? -1];

export function fateOfArgument(fates: Fates, node: ts.Node, call: Invocation, list: boolean): Fate {
  const { types } = fates;
  const api = types.apiCalledBy(call);
  const name = lastName(call.expression);
  if (api.startsWith("ResultAsync.combine")) return PASSED;
  if (api.startsWith("ResultAsync") || lastName(receiverOf(call) ?? call) === "Promise") return AWAITED;
  if (api !== "" || types.receiverKind(call) || /^(reduce(Right)?|mockReturnValue(Once)?)$/.test(name))
    return SHARED;
  if (setsResolvedValue(call)) return mocksProducer(types, call) ? SHARED : STARTED;
  if (name === "expect") return fateOfSubject(lastName(call.parent));
  if (name === "toBe" && isAssertion(call)) return COMPARED;

  const callee = types.declarationCalledBy(call);
  const parameter = parameterFor(types, call, node);
  const declared = parameter && types.of(parameter);
  if (declared && !list && mayBePromise(declared) && !mayBeAsync(declared)) return AWAITED;
  if (declared?.isTypeParameter() && callee?.typeParameters && !mayBeAsync(declared))
    return fateOfGeneric(fates, call);
  const isFollowed =
    isVariable(parameter) &&
    hasBody(callee) &&
    !ts.isMethodDeclaration(callee) &&
    !callee.asteriskToken &&
    !list &&
    !parameter.dotDotDotToken;
  if (isFollowed && declared && mayBeAsync(declared)) return fates.ofVariable(parameter);
  return fates.ofStored(node);
}

/** The fate of what is given to `expect`, by the name that follows. */
function fateOfSubject(matcher: string): Fate {
  if (matcher === "resolves" || matcher === "rejects") return AWAITED;
  if (matcher === "toBe") return COMPARED;
  return /^toBe(InstanceOf|Defined)$/.test(matcher) ? SHARED : UNTYPED;
}

/** A generic function treats a ResultAsync as it would a promise, so only what it gives back matters. */
function fateOfGeneric(fates: Fates, call: Invocation): Fate {
  const { types } = fates;
  const result = types.of(call);
  const holdsNothing = partsOf(result).every(
    (part) =>
      mayBePromise(part) || !(part.flags & ts.TypeFlags.StructuredType) || returnTypesOf(part).length > 0,
  );
  if (holdsNothing && !types.exposesAsync(result)) return AWAITED;
  const callee = types.declarationCalledBy(call);
  if (hasBody(callee) && !/\b(await|then|\w*Promise\w*)\b/.test(callee.body.getText())) return SHARED;
  return {
    ...SHARED,
    doubt: "This generic function now gets a Task, which it cannot await. Check that it need not.",
  };
}

/** The fate of what a function returns, by the place that the function is given to. */
export function fateOfFunction(fates: Fates, node: ts.Node): Fate {
  const { types } = fates;
  const call = callTaking(node);
  const known = call && fateOfCallback(fates, node, call);
  if (known) return known;
  const expected = fates.expectedOf(node);
  if (!expected || isMockType(expected)) return PASSED;
  const declaration = partsOf(expected).flatMap((part) => part.getCallSignatures())[0]?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) {
    return call ? MAY_NOT_RUN : PASSED;
  }
  // A type parameter that was inferred from the function itself.
  if (declaration === types.of(node).getCallSignatures()[0]?.declaration) {
    const parameter = call && parameterFor(types, call, node);
    return call && parameter && !returnsAsync(types.of(parameter)) ? fateOfGeneric(fates, call) : PASSED;
  }
  const written = types.declaredReturnOf(declaration);
  if (!written || mayBeAsync(written)) return PASSED;
  if (mayBePromise(written)) return AWAITED;
  if (returnTypesOf(expected).some(mayBeAsync)) {
    return call && types.declarationCalledBy(call)?.typeParameters ? fateOfGeneric(fates, call) : PASSED;
  }
  if (written.flags & ts.TypeFlags.Any && !isFromLibrary(declaration)) {
    return MAY_NOT_RUN;
  }
  return STARTED;
}

/** The callbacks of functions whose behaviour is known: neverthrow's, arrays' and mocks'. */
function fateOfCallback(fates: Fates, node: ts.Node, call: Invocation): Fate | undefined {
  const { types } = fates;
  const name = lastName(call.expression);
  const kind = types.receiverKind(call);
  if (kind && /^(andThen|orElse|andThrough|asyncAndThen|asyncAndThrough)$/.test(name)) return PASSED;
  if (kind === "async" || (kind && name === "asyncMap")) return AWAITED;
  if (kind) return name === "match" ? PASSED : name.endsWith("Tee") ? STARTED : SHARED;
  if (types.apiCalledBy(call) === "ResultAsync.fromThrowable") return AWAITED;
  if (isMockOrAssertion(call)) return PASSED;

  const declaredIn = types.declarationCalledBy(call)?.parent;
  if (!declaredIn || !ts.isInterfaceDeclaration(declaredIn) || !declaredIn.name.text.includes("Array"))
    return undefined;
  if (/^(map|flatMap|from)$/.test(name)) return fates.ofValue(call, true);
  if (!name.startsWith("reduce")) return undefined;
  const accumulator = isInlineFunction(node) ? node.parameters[0] : undefined;
  return isVariable(accumulator) ? fates.ofVariable(accumulator) : SHARED;
}
