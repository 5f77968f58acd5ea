/**
 * Queries and transactions as Tasks, for Kysely, Drizzle, Prisma, postgres.js, pg, PGlite and any database whose
 * `transaction(callback)` commits when the callback's promise resolves.
 *
 * @packageDocumentation
 */

export { DbError, StepFailed, TooManyRows } from "./errors.js";
export { multi } from "./multi.js";
export { maybeOne, query } from "./query.js";
export { transaction } from "./transaction.js";

export type { Multi, NewStepName, WithStep } from "./multi.js";
export type * from "./types.js";
