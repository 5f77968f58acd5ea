import { isThenable } from "./kind.js";
import { misuse } from "./misuse.js";

/** Passes on what a callback returned, where a promise would not be awaited: from a test, it would count as true. */
export function checkAnswer<Answer>(where: string, answer: Answer): Answer {
  if (!isThenable(answer)) return answer;
  const advice = "Drop async, and await what it needs beforehand.";
  throw misuse(where, "a synchronous function", answer, advice, "one that returned ");
}
