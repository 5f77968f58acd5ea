import { isThenable, kindOf } from "../core/kind.js";
import { misuse } from "../core/misuse.js";
import type { Fiber } from "./fiber.js";
import type { Halt, Settled } from "./outcome.js";

/** The package's version. Copies of one release run each other's instructions; any other Task is foreign. */
export const PROTOCOL = "0.2.0";

/** What an instruction does on the fiber that runs it. */
export type Begin<First, Second> = (fiber: Fiber, first: First, second: Second) => Next;

/**
 * A Task, as the loop sees it: a function and its two operands, which are checked against it where the Task is made.
 * Its type is that of a method, so that an instruction fits where the operands are no longer known.
 */
export interface Instruction<First = unknown, Second = unknown> {
  readonly protocol: typeof PROTOCOL;
  /** With none, the first operand is work that stands for it, as the Result does in `Task.ok`. */
  readonly begin: { method(fiber: Fiber, first: First, second: Second): Next }["method"] | undefined;
  readonly first: First;
  readonly second: Second;
  readonly ok?: undefined;
  readonly halted?: undefined;
}

export type Work = Instruction | Settled;

/** What a fiber does next. With `undefined` it waits, and whatever it waits for resumes it. */
export type Next = Work | Halt | undefined;

/** An instruction that no user sees, and so needs no methods. */
export const instruction = (begin: (fiber: Fiber) => Next): Instruction => ({
  protocol: PROTOCOL,
  begin,
  first: undefined,
  second: undefined,
});

export function isWork(value: unknown): value is Work {
  const kind = kindOf(value);
  return kind === "Task" || kind === "Result";
}

export const notWork = (where: string, got: unknown, place = ""): TypeError =>
  misuse(
    where,
    `a Task or a Result${place}`,
    got,
    isThenable(got) || typeof got === "function"
      ? "Wrap the call in Task.try(() => …) or Task.from(() => …)."
      : "Wrap it in ok(…), or use map or Task.try for plain values.",
  );
