import type ts from "typescript";
import { hasShape } from "./shapes.js";
import type { Types } from "./types.js";

function propertyOf({ checker }: Types, type: ts.Type, name: RegExp): ts.Type | undefined {
  const property = type.getProperties().find((symbol) => name.test(symbol.name));
  return property && checker.getTypeOfSymbol(property);
}

/** The type arguments of what a method returns. */
function returnedArguments(types: Types, type: ts.Type, method: RegExp): readonly ts.Type[] {
  const returned = types.signatures(propertyOf(types, type, method))[0]?.getReturnType();
  // Only a reference to a generic type has a target.
  return returned && "target" in returned ? types.checker.getTypeArguments(returned as ts.TypeReference) : [];
}

/** The compiler's name for `[Symbol.iterator]`. */
const ITERATOR = /^__@iterator\b/;

/**
 * The types of an iterable's items.
 * @internal
 */
export const itemsOf = (types: Types, iterable: ts.Type): ts.Type[] =>
  types.members(iterable).flatMap((member) => returnedArguments(types, member, ITERATOR).slice(0, 1));

/**
 * The types that a Result, an Option or a Task holds when it succeeds.
 * @internal
 */
export const valuesOf = (types: Types, container: ts.Type): ts.Type[] =>
  types
    .members(container)
    .flatMap((member) =>
      hasShape(member, "Task")
        ? (returnedArguments(types, member, ITERATOR)[1] ?? [])
        : (propertyOf(types, member, /^value$/) ?? []),
    )
    .flatMap((value) => types.members(value));

/**
 * Whether a type may be a `Running` whose `join` can give an Err.
 * @internal
 */
export const isFallibleFork = (types: Types, type: ts.Type): boolean =>
  types.members(type).some((member) => {
    const error = hasShape(member, "Running") && returnedArguments(types, member, /^join$/)[1];
    return error && !types.isNamed(error, "never");
  });
