import { isThenable, isTask } from "../core/kind.js";
import { misuse } from "../core/misuse.js";

/** The misuse of giving something else where only a Result will do. */
export function notAResult(where: string, got: unknown, place = ""): TypeError {
  const advice = isTask(got)
    ? "Run it first, or use the Task function for this."
    : isThenable(got)
      ? "Await it first, or use the Task function for this."
      : "Wrap it in ok(…) or err(…), or convert it with Result.from.";
  return misuse(where, `a Result${place}`, got, advice);
}
