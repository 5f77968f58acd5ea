import { type AnyTask, type Continuation, type ErrOf, ok, type OkOf, Task } from "../index.js";
import { runCallback } from "./callback.js";
import { type Begin, beginOf } from "./drivers.js";
import { type DbError, StepFailed } from "./errors.js";
import { checkFunction, misuse, nameOf } from "./misuse.js";
import { runTransaction } from "./run-transaction.js";
import type { Database, TransactionOf } from "./types.js";

/** The values of a `Multi` after one more step. */
export type WithStep<Done, Name extends string, T> = {
  [K in keyof (Done & Record<Name, T>)]: K extends keyof Done ? Done[K] : T;
} & {};

/** Rejects `Name` if an earlier step has it. A name that is only known to be a string is checked when the step is added. */
export type NewStepName<Name extends string, Done> = string extends Name | keyof Done
  ? unknown
  : [Name & keyof Done] extends [never]
    ? unknown
    : { "An earlier step has this name": never };

/** The steps of a transaction so far. It never changes, so one start can be continued in several ways. */
export interface Multi<Tx, Done, Failure = never> {
  /**
   * Gives a Multi with one more step. `run` gets the transaction and the values of the earlier steps by name. A
   * name that is already taken is misuse.
   *
   * @example
   * ```ts
   * import { multi } from "tworail/db";
   *
   * const db = { transaction: async <T>(callback: (tx: string) => Promise<T>) => callback("tx") };
   * const priced = multi(db).step("net", () => ok(100));
   *
   * await priced.step("tax", (_tx, { net }) => ok(net / 5)).commit().run(); // => Ok({ net: 100, tax: 20 })
   * ```
   */
  step<Name extends string, R extends Continuation>(
    name: Name & NewStepName<Name, Done>,
    run: (tx: Tx, done: Done) => R,
  ): Multi<
    Tx,
    WithStep<Done, Name, OkOf<R>>,
    Failure | ([ErrOf<R>] extends [never] ? never : StepFailed<Name, ErrOf<R>, Done>)
  >;

  /**
   * A Task that runs the steps in order in one `transaction`. Ok is the record of their values. The first Err rolls
   * back and becomes a `StepFailed`; a failed begin or commit is a `DbError`.
   *
   * @example
   * ```ts
   * import { multi } from "tworail/db";
   *
   * const db = { transaction: async <T>(callback: (tx: string) => Promise<T>) => callback("tx") };
   * const reserve = (stock: number) =>
   *   multi(db).step("stock", () => requireTrue(stock > 0, "SoldOut").map(() => stock - 1)).commit();
   *
   * await reserve(3).run(); // => Ok({ stock: 2 })
   * (await reserve(0).run()).unwrapErr()._tag; // => "StepFailed"
   * ```
   */
  commit(): Task<Done, Failure | DbError>;
}

type RunStep = (tx: unknown, done: object) => unknown;

type Steps = ReadonlyMap<string, RunStep>;

const runSteps = /* @__PURE__ */ Task.fn(function* (steps: Steps, tx: unknown) {
  let done = {};
  for (const [step, run] of steps) {
    const value = yield* runCallback(`multi: step ${nameOf(step)}`, () => run(tx, done)).mapErr(
      (error) => new StepFailed({ step, error, done }),
    );
    // A new record each time, so that what a step was given does not change under it.
    done = { ...done, [step]: value };
  }
  return ok(done);
});

function withSteps(begin: Begin, steps: Steps): unknown {
  return {
    step(name: unknown, run: RunStep): unknown {
      if (typeof name !== "string" || steps.has(name)) {
        throw misuse(
          "step",
          "a name that no earlier step has",
          nameOf(name),
          "Give each step its own string.",
        );
      }
      checkFunction("step", run, "step(name, (tx, done) => task)");
      return withSteps(begin, new Map(steps).set(name, run));
    },
    commit: (): AnyTask => runTransaction("multi", begin, (tx) => runSteps(steps, tx)),
  };
}

/**
 * Starts a list of named steps that run in one transaction. Add to it with `step`, and make it a Task with `commit`.
 *
 * @example
 * ```ts
 * import { multi, query } from "tworail/db";
 *
 * const tx = { insert: async (table: string, row: object) => ({ table, id: 7, ...row }) };
 * const db = { transaction: async <T>(callback: (given: typeof tx) => Promise<T>) => callback(tx) };
 *
 * const signUp = multi(db)
 *   .step("user", (tx) => query(() => tx.insert("users", { name: "Ada" })))
 *   .step("profile", (tx, { user }) => query(() => tx.insert("profiles", { userId: user.id })))
 *   .commit();
 *
 * await signUp.map(({ user }) => user.id).run(); // => Ok(7)
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- no step has a value yet
export function multi<Db extends Database>(db: Db): Multi<TransactionOf<Db>, {}>;
export function multi(db: unknown, options?: unknown): unknown {
  // A number is the index that `databases.map(multi)` passes.
  if (options !== undefined && typeof options !== "number")
    throw misuse("multi", "no options", nameOf(options), 'Send "set transaction …" in the first step.');
  return withSteps(beginOf("multi", db), new Map());
}
