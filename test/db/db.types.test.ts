import type { PGlite, Transaction as PgliteTransaction } from "@electric-sql/pglite";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import { integer, pgTable, type PgTransactionConfig } from "drizzle-orm/pg-core";
import type { Kysely, Transaction } from "kysely";
import { err, type ErrOf, ok, type OkOf, type Option, Task } from "tworail";
import {
  type DbError,
  maybeOne,
  multi,
  query,
  StepFailed,
  type TooManyRows,
  transaction,
  type TransactionOf,
  type TransactionOptionsOf,
} from "tworail/db";
import { describe, expectTypeOf, it } from "vitest";

interface Tables {
  users: { id: number; name: string };
}
const users = pgTable("users", { id: integer().notNull() });
type Drizzle = NodePgDatabase<{ users: typeof users }>;
type DrizzleTransaction = Parameters<Parameters<Drizzle["transaction"]>[0]>[0];

/** The function is only type-checked. */
const given = (_check: (dbs: { kysely: Kysely<Tables>; drizzle: Drizzle; pglite: PGlite }) => void) => () =>
  undefined;

describe("tx", () => {
  it(
    "is typed from the database",
    given(({ kysely, drizzle, pglite }) => {
      transaction(kysely, (tx) => ok(expectTypeOf(tx).toEqualTypeOf<Transaction<Tables>>()));
      transaction(kysely.transaction().setIsolationLevel("serializable"), (tx) =>
        ok(expectTypeOf(tx).toEqualTypeOf<Transaction<Tables>>()),
      );
      transaction(drizzle, (tx) => ok(expectTypeOf(tx).toEqualTypeOf<DrizzleTransaction>()));
      transaction(drizzle, (tx) =>
        transaction(tx, (inner) => ok(expectTypeOf(inner).toEqualTypeOf<DrizzleTransaction>())),
      );
      transaction(pglite, (tx) => ok(expectTypeOf(tx).toEqualTypeOf<PgliteTransaction>()));
      multi(kysely).step("a", (tx) => ok(expectTypeOf(tx).toEqualTypeOf<Transaction<Tables>>()));
    }),
  );

  it(
    "is typed in a Task.fn body",
    given(({ kysely }) => {
      const task = transaction(
        kysely,
        Task.fn(function* (tx) {
          expectTypeOf(tx).toEqualTypeOf<Transaction<Tables>>();
          const user = yield* maybeOne(() => tx.selectFrom("users").select("name").execute());
          return user.okOr("NoUser");
        }),
      );
      expectTypeOf(task).toEqualTypeOf<Task<{ name: string }, "NoUser" | DbError | TooManyRows>>();
    }),
  );

  it("is typed in a function that is generic in the tables", () => {
    const inTransaction = <T>(db: Kysely<T>, body: (tx: Transaction<T>) => Task<number>) =>
      transaction(db, body);
    expectTypeOf(inTransaction).returns.toEqualTypeOf<Task<number, DbError>>();
  });

  it("can be named", () => {
    expectTypeOf<TransactionOf<PGlite>>().toEqualTypeOf<PgliteTransaction>();
  });
});

describe("transaction", () => {
  it(
    "adds DbError to the errors of every branch",
    given(({ pglite }) => {
      const task = transaction(pglite, (tx) =>
        tx.closed ? err("Closed") : Task.ok(1).and(Task.err("Late")).or(ok(2)),
      );
      expectTypeOf(task).toEqualTypeOf<Task<number, "Closed" | DbError>>();
      expectTypeOf(transaction(pglite, async () => ok("a"))).toEqualTypeOf<Task<string, DbError>>();
    }),
  );

  it(
    "takes the driver's own options, and none where it has none",
    given(({ kysely, drizzle, pglite }) => {
      expectTypeOf<TransactionOptionsOf<Drizzle>>().toEqualTypeOf<PgTransactionConfig | undefined>();
      transaction(drizzle, () => ok(), { isolationLevel: "serializable" });
      // @ts-expect-error -- not a level
      transaction(drizzle, () => ok(), { isolationLevel: "strict" });
      // @ts-expect-error -- Kysely takes its builder instead
      transaction(kysely, () => ok(), { isolationLevel: "serializable" });
      // @ts-expect-error -- the builder holds its own settings
      transaction(kysely.transaction(), () => ok(), { isolationLevel: "serializable" });
      // @ts-expect-error -- PGlite has no options
      transaction(pglite, () => ok(), {});
    }),
  );

  it(
    "refuses what is not a database or a body",
    given(({ kysely, pglite }) => {
      // @ts-expect-error -- a connection is not a transaction
      transaction(kysely.connection(), () => ok());
      // @ts-expect-error -- the promise holds no Result
      transaction(pglite, (tx) => tx.query("select 1"));
    }),
  );
});

describe("query and maybeOne", () => {
  it(
    "take their types from the driver and from onThrow",
    given(({ kysely, drizzle }) => {
      expectTypeOf(query(() => drizzle.select().from(users))).toEqualTypeOf<
        Task<{ id: number }[], DbError>
      >();
      expectTypeOf(
        query(
          async () => 1,
          (cause) => (cause ? "Taken" : "Lost"),
        ),
      ).toEqualTypeOf<Task<number, "Taken" | "Lost">>();
      expectTypeOf(maybeOne(() => drizzle.select().from(users))).toEqualTypeOf<
        Task<Option<{ id: number }>, DbError | TooManyRows>
      >();
      // @ts-expect-error -- execute() is missing
      query(() => kysely.deleteFrom("users"));
      // @ts-expect-error -- one row is not an array of rows
      maybeOne(() => kysely.selectFrom("users").selectAll().executeTakeFirst());
    }),
  );

  it("do not take the error type from an annotation", () => {
    // @ts-expect-error -- without onThrow the error is DbError
    const task: Task<number, "Taken"> = query(async () => 1);
    expectTypeOf(task).not.toBeAny();
  });
});

describe("multi", () => {
  const signUp = (db: PGlite) =>
    multi(db)
      .step("user", () => query(async () => ({ id: 1 })))
      .step("name", (_tx, { user }) => ok(String(user.id)))
      .step("plan", (_tx, { name }) => (name ? ok(true) : err("NoPlan")));
  type SignUp = ReturnType<ReturnType<typeof signUp>["commit"]>;

  it("gives the record of the values", () => {
    expectTypeOf<OkOf<SignUp>>().toEqualTypeOf<{ user: { id: number }; name: string; plan: boolean }>();
  });

  it(
    "narrows StepFailed by step, and leaves out a step that cannot fail",
    given(({ pglite }) => {
      signUp(pglite)
        .commit()
        .catchTag("StepFailed", (failed) => {
          expectTypeOf(failed.step).toEqualTypeOf<"user" | "plan">();
          if (failed.step === "user") {
            expectTypeOf(failed.error).toEqualTypeOf<DbError>();
            expectTypeOf<keyof typeof failed.done>().toBeNever();
          } else {
            expectTypeOf(failed.error).toEqualTypeOf<"NoPlan">();
            expectTypeOf(failed.done).toEqualTypeOf<{ user: { id: number }; name: string }>();
            expectTypeOf(failed.toJSON()).toEqualTypeOf<{
              _tag: "StepFailed";
              message: string;
              step: "plan";
              error: "NoPlan";
            }>();
          }
          return ok();
        });
    }),
  );

  it("narrows with StepFailed.is", () => {
    const stepOf = (error: ErrOf<SignUp>) => (StepFailed.is(error) ? error.step : error._tag);
    expectTypeOf(stepOf).returns.toEqualTypeOf<"user" | "plan" | "DbError">();
    const errorOf = (error: unknown) => (StepFailed.is(error) ? error.error : undefined);
    expectTypeOf(errorOf).returns.toBeUnknown();
  });

  it(
    "refuses a name that is taken, and a value that is not there yet",
    given(({ pglite }) => {
      // @ts-expect-error -- an earlier step has this name
      signUp(pglite).step("user", () => ok());
      // @ts-expect-error -- no earlier step has this name
      signUp(pglite).step("mail", (_tx, { invoice }) => ok(invoice));
    }),
  );

  it(
    "takes names that are only known at run time",
    given(({ pglite }) => {
      const name = String(pglite.ready);
      const task = signUp(pglite)
        .step(name, () => ok(1))
        .step("last", () => ok(2))
        .commit();
      expectTypeOf<OkOf<typeof task>["plan"]>().toEqualTypeOf<boolean>();
      expectTypeOf<OkOf<typeof task>["last"]>().toEqualTypeOf<number>();
      expectTypeOf(task).not.toBeAny();
    }),
  );
});
