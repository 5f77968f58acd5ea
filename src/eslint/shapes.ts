import type ts from "typescript";

/** @internal */
export type Kind = "Result" | "Option" | "Task";

/**
 * The values that describe work, and do nothing until they are run.
 * @internal
 */
export type Cold = "Task" | "Stream" | "Multi";

/** @internal */
export type Shape = Kind | Cold | "Running";

/** @internal */
export const KINDS = ["Result", "Option", "Task"] as const;

/** @internal */
export const COLD = ["Task", "Stream", "Multi"] as const;

/**
 * A value is ours if it has these methods, declared by an interface of this name. That holds in either build at any
 * path, and through aliases, intersections and mapped types, and a mere likeness in name or shape fails it.
 */
const TELLTALES: Record<Shape, { owner: RegExp; methods: string[] }> = {
  Result: { owner: /^ResultMethods$/, methods: ["tapErrIf"] },
  Option: { owner: /^OptionMethods$/, methods: ["okOr"] },
  Task: { owner: /^TaskMethods$/, methods: ["abandonable"] },
  Stream: { owner: /^Stream(Methods)?$/, methods: ["toReadableStream", "traverse", "mapErr"] },
  Multi: { owner: /^Multi$/, methods: ["commit", "step"] },
  Running: { owner: /^Running$/, methods: ["join", "cancel", "exit"] },
};

/**
 * The name that a node declares. The cast admits any node, since one without a name gives `undefined`.
 * @internal
 */
export const nameOf = (node: ts.Node): string | undefined =>
  (node as Partial<ts.InterfaceDeclaration>).name?.text;

/**
 * Whether a type, which is not a union, is one of ours.
 * @internal
 */
export function hasShape(type: ts.Type, shape: Shape): boolean {
  const { owner, methods } = TELLTALES[shape];
  return methods.every((method) =>
    type.getProperty(method)?.declarations?.some(({ parent }) => owner.test(nameOf(parent) ?? "")),
  );
}
