// Drivers are told apart by their shape, so that none is imported.
import { fieldOf } from "./field.js";
import { hasMethod } from "./misuse.js";

const DRIZZLE_KIND = /* @__PURE__ */ Symbol.for("drizzle:entityKind");

/** Each of Drizzle's classes names itself under a registered symbol. This tests a value's class and its bases. */
export function isDrizzle(value: unknown, name = /./): boolean {
  for (let type = fieldOf(value, "constructor"); type; type = Object.getPrototypeOf(type)) {
    const kind = fieldOf(type, DRIZZLE_KIND);
    if (typeof kind === "string" && name.test(kind)) return true;
  }
  return false;
}

export const isKysely = (db: unknown): boolean => hasMethod(db, "selectFrom");

/** Kysely's `connection()` also has `execute(callback)`, but opens no transaction. */
export const isKyselyBuilder = (db: unknown): db is { execute(callback: unknown): unknown } =>
  hasMethod(db, "setIsolationLevel") && hasMethod(db, "execute");

export const isPrisma = (db: unknown): boolean => hasMethod(db, "$queryRawUnsafe");

export const isPostgresJs = (db: unknown): boolean => typeof db === "function" && hasMethod(db, "unsafe");

export const isPgClient = (db: unknown): boolean => hasMethod(db, "escapeLiteral");

export const isPglite = (db: unknown): boolean => hasMethod(db, "describeQuery");

export const isKnex = (db: unknown): boolean => hasMethod(db, "transactionProvider");

export const isTypeOrm = (db: unknown): boolean => typeof fieldOf(db, "@instanceof") === "symbol";

export const isSequelize = (db: unknown): boolean => hasMethod(db, "getQueryInterface");

/** Whether `db` is itself a transaction, in which another one is a savepoint. */
export const isTransaction = (db: unknown): boolean =>
  isDrizzle(db, /Transaction$/) ||
  (isPrisma(db) && !hasMethod(db, "$connect")) ||
  (isPostgresJs(db) && hasMethod(db, "savepoint")) ||
  (isKnex(db) && fieldOf(db, "isTransaction") === true);
