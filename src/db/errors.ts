import { type Plain, TaggedError, type TaggedErrorOptions, Thrown } from "../index.js";
import { codeOf } from "./error-code.js";

/**
 * A statement, a begin or a commit failed. `cause` is what the driver threw, and `message` is the cause's.
 *
 * @example
 * ```ts
 * import { DbError } from "tworail/db";
 *
 * const cause = Object.assign(new Error("relation users does not exist"), { code: "42P01" });
 * const error = new DbError({ cause });
 * error.message; // => "relation users does not exist"
 * error.code; // => "42P01"
 * error.toJSON(); // => { _tag: "DbError", message: "DbError" }
 * ```
 */
export class DbError extends TaggedError("DbError")<{ cause: unknown }> {
  /**
   * The SQLSTATE, such as `"23505"` for a duplicate key, or else the driver's own code, such as `"ECONNREFUSED"`. It is
   * found also inside the errors that Drizzle, Prisma, TypeORM and Sequelize wrap around the driver's.
   */
  readonly code: string | undefined;

  constructor({
    cause,
    message = new Thrown({ cause }).message,
  }: TaggedErrorOptions & { readonly cause: unknown }) {
    super({ cause, message });
    this.code = codeOf(cause);
  }

  /** A driver's message may hold SQL and its parameters, so the plain form has the tag instead, and no `code`. */
  override toJSON(): { _tag: "DbError"; message: string } {
    return { _tag: this._tag, message: this._tag };
  }
}

/**
 * The query given to `maybeOne` found more than one row. `count` says how many.
 *
 * @example
 * ```ts
 * import { maybeOne, TooManyRows } from "tworail/db";
 *
 * const error = (await maybeOne(async () => ["Ada", "Grace"]).run()).unwrapErr();
 * TooManyRows.is(error) && error.count; // => 2
 * ```
 */
export class TooManyRows extends TaggedError("TooManyRows")<{ count: number }> {}

/**
 * A step of `multi` gave an Err, and the transaction was rolled back. Testing `step` narrows `error` and `done`.
 *
 * @example
 * ```ts
 * import { multi } from "tworail/db";
 *
 * const db = { transaction: async <T>(callback: (tx: string) => Promise<T>) => callback("tx") };
 * const result = await multi(db)
 *   .step("user", () => ok({ id: 7 }))
 *   .step("plan", () => err("NoSuchPlan"))
 *   .commit()
 *   .run();
 *
 * const failed = result.unwrapErr();
 * if (failed._tag === "StepFailed") {
 *   failed.step; // => "plan"
 *   failed.error; // => "NoSuchPlan"
 *   failed.done; // => { user: { id: 7 } }
 * }
 * ```
 */
export class StepFailed<Step extends string = string, E = unknown, Done = unknown> extends TaggedError(
  "StepFailed",
)<{ step: string; error: unknown }> {
  /** The name of the step. */
  declare readonly step: Step;
  /** The step's own error. */
  declare readonly error: E;
  /** The values of the steps before it, whose writes were rolled back. */
  declare readonly done: Done;

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it gives the fields their types
  constructor(fields: TaggedErrorOptions & { readonly step: Step; readonly error: E; readonly done: Done }) {
    super(fields);
  }

  /** The plain form leaves `done` out, so that a response leaks no rows. */
  override toJSON(): {
    _tag: "StepFailed";
    message: string;
    step: Step;
    // A bare `Plain<E>` would make the class invariant in `E`, and `StepFailed.is` would stop narrowing a union.
    error: [E] extends [infer Same] ? Plain<Same> : never;
  } {
    // The base class converts every field, but its type knows neither `done` nor the type parameters.
    const { done, ...plain } = super.toJSON() as ReturnType<this["toJSON"]> & { done: unknown };
    return plain;
  }
}
