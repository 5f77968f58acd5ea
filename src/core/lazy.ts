import { misuse } from "./misuse.js";

/** The error that a `Lazy` stands for. */
export function force<E>(where: string, error: E | (() => E)): E {
  if (typeof error !== "function") return error;
  if (error.prototype instanceof Error) {
    throw misuse(where, "an error or a function that makes one", error, `Write () => new ${error.name}(…).`);
  }
  return (error as () => E)();
}
