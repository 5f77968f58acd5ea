import { type Body, isAsyncRun, openBody, prepareBody } from "../core/generator.js";
import type { AnyTask, BlockValue, ErrOf } from "../core/types.js";
import type { Task } from "../index.js";
import { ok } from "../result/result.js";
import type { Err } from "../result/types.js";
import { Block } from "./runtime/block.js";
import { primitive } from "./task.js";
import type { TaskLike } from "./types.js";

const asyncBody = (where: string): TypeError =>
  new TypeError(
    `${where}: expected function* () { … }, got an async body. Drop async, and write yield* Task.try(() => promise) for each await.`,
  );

function prepare(where: string, body: Body): boolean {
  const native = prepareBody(where, body);
  if (!native && Object.prototype.toString.call(body).includes("Async")) throw asyncBody(where);
  return native;
}

const block = (where: string, body: Body, native: boolean, self: unknown, args: unknown[]): AnyTask =>
  primitive((fiber) => {
    const run = openBody(where, body, native, self, args);
    if (!native && isAsyncRun(run)) throw asyncBody(where);
    new Block(fiber, where, run, native);
    return ok();
  });

export function gen<Y extends AnyTask | Err<unknown> = never, R extends TaskLike | void = void>(
  body: () => Generator<Y, R, unknown>,
): Task<BlockValue<R>, ErrOf<Y> | ErrOf<R>>;
export function gen(body: Body): AnyTask {
  return block("Task.gen", body, prepare("Task.gen", body), undefined, []);
}

export function fn<
  This,
  Args extends unknown[],
  Y extends AnyTask | Err<unknown> = never,
  R extends TaskLike | void = void,
>(
  body: (this: This, ...args: Args) => Generator<Y, R, unknown>,
): (this: This, ...args: Args) => Task<BlockValue<R>, ErrOf<Y> | ErrOf<R>>;
export function fn(body: Body): Body {
  const native = prepare("Task.fn", body);
  return function (...args) {
    return block("Task.fn", body, native, this, args);
  };
}
