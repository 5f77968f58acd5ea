// With no import from the package in scope, the compiler must find a public path to every type.
import * as entryPoints from "./entry-points.js";
import * as errors from "./errors.js";
import * as generics from "./generics.js";
import * as tasks from "./tasks.js";
import * as values from "./values.js";

export const fromErrors = { ...errors };
export const fromValues = { ...values };
export const fromTasks = { ...tasks };
export const fromEntryPoints = { ...entryPoints };
export const fromGenerics = { ...generics };

export class Gone extends errors.Base<{ since: Date }> {}

export function* helper() {
  return (yield* values.age) + (yield* tasks.size);
}
