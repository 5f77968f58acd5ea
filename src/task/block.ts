import { type Body, bodyOf, isAsyncRun, openBody, prepareBody, selfOf } from "../core/generator.js";
import type { Advice, AnyTask } from "../core/types.js";
import { Block, type Definition } from "../runtime/block.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next } from "../runtime/instruction.js";
import { IF_OK, type Terms } from "../runtime/scope.js";
import { toTask } from "./task.js";
import type { TaskBlockAdvice, TaskBlockRun, TaskOfBlock } from "./types.js";

const asyncBody = (where: string): TypeError =>
  new TypeError(
    `${where}: expected function* () { … }, got an async body. Drop async, and write yield* Task.try(() => promise) for each await.`,
  );

/** @internal Keeps the runtime out of the declarations that consumers load. */
export function prepare(where: string, body: Body, terms?: Terms): Definition {
  const native = prepareBody(where, body);
  if (!native && Object.prototype.toString.call(body).includes("Async")) throw asyncBody(where);
  return { where, body, native, terms };
}

interface Call {
  readonly self: unknown;
  readonly args: unknown[];
}

function beginBlock(fiber: Fiber, definition: Definition, { self, args }: Call): Next {
  const { where, body, native, terms } = definition;
  const run = openBody(where, body, native, self, args);
  if (!native && isAsyncRun(run)) throw asyncBody(where);
  fiber.openScope(terms);
  return new Block(definition, run).onOk(fiber, undefined);
}

/** @internal */
export const block = (definition: Definition, self: unknown, args: unknown[]): AnyTask =>
  toTask(beginBlock, definition, { self, args });

const toFunction = (definition: Definition): Body =>
  function (...args) {
    return block(definition, this, args);
  };

/**
 * Makes a Task from a block. In it, `yield*` runs a Task or unwraps a Result, and leaves the block on an Err.
 *
 * The body is not `async`. It returns a Result, a Task, or nothing for `ok()`, and is the scope of its forks
 * and cleanups. A `catch` in it sees defects, never an Err or a cancellation. For cleanup prefer `Task.defer`
 * to `finally`, which a cancellation can cut short. For a block that is built often, `Task.fn` is faster.
 *
 * @example
 * ```ts
 * const total = Task.gen(function* () {
 *   const price = yield* Task.try(() => Promise.resolve(20));
 *   yield* requireTrue(price > 0, "Free");
 *   return ok(price * 2);
 * });
 * await total.run(); // => Ok(40)
 * ```
 */
export function gen<Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>>(
  body: () => Run,
): TaskOfBlock<Run>;
/**
 * Makes a Task from a block that has `self` as its `this`: the form for a class's methods.
 *
 * @example
 * ```ts
 * class Shop {
 *   stock = 5;
 *   sell(count: number) {
 *     return Task.gen(this, function* () {
 *       yield* requireTrue(count <= this.stock, "SoldOut");
 *       return ok((this.stock -= count));
 *     });
 *   }
 * }
 * await new Shop().sell(2).run(); // => Ok(3)
 * await new Shop().sell(9).run(); // => Err("SoldOut")
 * ```
 */
export function gen<This, Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>>(
  self: This,
  body: (this: This) => Run,
): TaskOfBlock<Run>;
export function gen(first: unknown, second?: unknown): AnyTask {
  return block(prepare("Task.gen", bodyOf(first, second)), selfOf(first, second), []);
}

/**
 * Makes a function that returns a Task from a block. In it, `yield*` runs a Task or unwraps a Result.
 *
 * The body follows the rules of `Task.gen`. A call runs nothing: the body begins at each run. A function that
 * calls itself needs a type annotation.
 *
 * @example
 * ```ts
 * const divide = Task.fn(function* (a: number, b: number) {
 *   yield* requireTrue(b !== 0, "DivideByZero");
 *   yield* Task.sleep(1);
 *   return ok(a / b);
 * });
 * await divide(6, 3).run(); // => Ok(2)
 * await divide(6, 0).run(); // => Err("DivideByZero")
 * ```
 */
export function fn<Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>, Args extends unknown[] = never[]>(
  body: (this: void, ...args: Args) => Run,
): (...args: Args) => TaskOfBlock<Run>;
/**
 * Makes a method that returns a Task from a block that declares its `this`.
 *
 * @example
 * ```ts
 * const account = {
 *   balance: 10,
 *   withdraw: Task.fn(function* (this: { balance: number }, amount: number) {
 *     yield* requireTrue(amount <= this.balance, "Overdrawn");
 *     return ok((this.balance -= amount));
 *   }),
 * };
 * await account.withdraw(4).run(); // => Ok(6)
 * await account.withdraw(7).run(); // => Err("Overdrawn")
 * ```
 */
export function fn<
  This,
  Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>,
  Args extends unknown[] = never[],
>(body: (this: This, ...args: Args) => Run): (this: This, ...args: Args) => TaskOfBlock<Run>;
export function fn(body: Body): Body {
  return toFunction(prepare("Task.fn", body));
}

/**
 * Like `Task.fn`, but after an Ok, what the body acquired, deferred and forked passes to the caller's scope.
 *
 * On any other exit it is released at once. A `using` or a `finally` in the body still ends with the body.
 *
 * @example
 * ```ts
 * const closed: string[] = [];
 * const open = (name: string) => Task.use(Task.ok(name), () => closed.push(name));
 * const openBoth = Task.resource(function* (a: string, b: string) {
 *   return ok([yield* open(a), yield* open(b)]);
 * });
 * await openBoth("in", "out").map(() => closed.length).run(); // => Ok(0)
 * closed; // => ["out", "in"]
 * ```
 */
export function resource<
  Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>,
  Args extends unknown[] = never[],
>(body: (this: void, ...args: Args) => Run): (...args: Args) => TaskOfBlock<Run>;
/**
 * Makes a method that hands what it acquired to its caller, from a block that declares its `this`.
 *
 * @example
 * ```ts
 * const pool = {
 *   lent: 0,
 *   borrow: Task.resource(function* (this: { lent: number }) {
 *     yield* Task.defer(() => this.lent--);
 *     return ok(++this.lent);
 *   }),
 * };
 * await pool.borrow().zip(pool.borrow()).run(); // => Ok([1, 2])
 * pool.lent; // => 0
 * ```
 */
export function resource<
  This,
  Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>,
  Args extends unknown[] = never[],
>(body: (this: This, ...args: Args) => Run): (this: This, ...args: Args) => TaskOfBlock<Run>;
export function resource(body: Body): Body {
  return toFunction(prepare("Task.resource", body, { ...IF_OK, answersForForks: true }));
}
