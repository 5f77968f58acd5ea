import { misuse } from "./misuse.js";

/** It goes by the `message` that the class inherits, because `instanceof` misses the classes of another realm. */
const isErrorClass = (f: object & { prototype?: unknown }): boolean =>
  !!f.prototype && "message" in Object(Object.getPrototypeOf(f.prototype));

/** The error that a `Lazy` stands for. */
export function force<E>(where: string, error: E | (() => E)): E {
  if (typeof error !== "function") return error;
  if (isErrorClass(error)) {
    throw misuse(where, "an error or a function that makes one", error, `Write () => new ${error.name}(…).`);
  }
  return (error as () => E)();
}
