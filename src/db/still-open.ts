// After a failed statement, PostgreSQL answers COMMIT with a rollback and no error. Kysely and our own code for a
// pg.Pool read that answer. Most others drop it, so they are sent one more statement, which fails in that state.
import { ok, type TaskLike } from "../index.js";
import type { DbError } from "./errors.js";
import { fieldOf } from "./field.js";
import { hasMethod } from "./misuse.js";
import { query } from "./query.js";
import { isDrizzle } from "./shapes.js";

const PROBE = "select 1";

/** The base classes of the transactions on PostgreSQL and its relatives, in Drizzle 0.x and 1.x. */
const DRIZZLE_ON_POSTGRES = /^(Pg|PgAsync|Cockroach|DsqlAsync)Transaction$/;

const isPostgres = (dialect: unknown): boolean =>
  typeof dialect === "string" && /postgres|cockroach/.test(dialect);

/** How to send the probe through `tx`, if its driver needs one. */
function probeOf(tx: unknown): (() => unknown) | undefined {
  if (hasMethod(tx, "execute") && isDrizzle(tx, DRIZZLE_ON_POSTGRES)) return () => tx.execute(PROBE);
  // Prisma.
  if (hasMethod(tx, "$queryRawUnsafe") && isPostgres(fieldOf(tx, "_activeProvider")))
    return () => tx.$queryRawUnsafe(PROBE);
  // postgres.js and PGlite notice a failed statement, but resolve after their own `tx.rollback()`.
  if (hasMethod(tx, "unsafe") && hasMethod(tx, "savepoint")) return () => tx.unsafe(PROBE);
  if (hasMethod(tx, "sql") && hasMethod(tx, "query") && fieldOf(tx, "closed") === true)
    return () => tx.query(PROBE);
  // Knex.
  if (hasMethod(tx, "raw") && isPostgres(fieldOf(tx, "client", "dialect"))) return () => tx.raw(PROBE);
  // TypeORM.
  if (hasMethod(tx, "query") && isPostgres(fieldOf(tx, "queryRunner", "driver", "options", "type")))
    return () => tx.query(PROBE);
  // Sequelize.
  const sequelize = fieldOf(tx, "sequelize");
  if (hasMethod(sequelize, "query") && isPostgres(fieldOf(sequelize, "options", "dialect")))
    return () => sequelize.query(PROBE, { transaction: tx });
  return undefined;
}

/** Fails if the transaction can no longer commit, and its driver would not say so. */
export function checkStillOpen(tx: unknown): TaskLike<unknown, DbError> {
  const probe = probeOf(tx);
  return probe ? query(() => Promise.resolve(probe())) : ok();
}
