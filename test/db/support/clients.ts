import type { PGlite } from "@electric-sql/pglite";
import type * as KyselyModule from "kysely";
import type { Task } from "tworail";
import { type Database, query, transaction } from "tworail/db";

export type Row = Record<string, unknown>;

/** A database library on an engine. */
export interface Client {
  db: Database;
  /** Sends SQL through `db` or through one of its transactions. */
  send: (tx: unknown, statement: string) => Promise<Row[]>;
  /** The `db` and the options that ask for a serializable transaction, where the library has a way. */
  serializable?: [db: Database, options?: unknown];
  close?: () => Promise<unknown>;
}

/** How to open a library on an engine, and where it differs from the others. */
export interface Library<Source> {
  name: string;
  open: (source: Source) => Promise<Client>;
  /** `transaction(tx, …)` is a savepoint. */
  nests?: boolean;
  /** It fails a transaction in which any statement failed, unless that was in a savepoint of its own. */
  tracksFailures?: boolean;
  /** It ends a transaction as soon as the connection is lost, without waiting for the callback. */
  givesUp?: boolean;
  /** Its `tx` has a `rollback` method, after which it goes on waiting for the callback. */
  hasRollback?: boolean;
  /** Its transactions take no isolation level. */
  hasNoLevels?: boolean;
}

export const run = (client: Client, tx: unknown, statement: string) =>
  query(() => client.send(tx, statement));

export function serializably<T, E>(client: Client, body: (tx: unknown) => Task<T, E>) {
  if (!client.serializable) throw new Error("This library takes no isolation level.");
  const [db, options] = client.serializable;
  return transaction(db, body, options as never);
}

/** Both versions have the API that is used here, but their classes have private fields, so their types differ. */
export function kyselyClient(version: object, dialect: object): Client {
  const { Kysely, sql } = version as typeof KyselyModule;
  const db = new Kysely<object>({ dialect: dialect as KyselyModule.Dialect });
  return {
    db,
    send: async (tx, statement) => (await sql.raw<Row>(statement).execute(tx as typeof db)).rows,
    serializable: [db.transaction().setIsolationLevel("serializable")],
  };
}

export const drizzleClient = (db: Database): Client => ({
  db,
  async send(tx, statement) {
    const answer = await (tx as { execute(sql: string): Promise<Row[] | { rows: Row[] }> }).execute(
      statement,
    );
    return "rows" in answer ? answer.rows : [...answer];
  },
  serializable: [db, { isolationLevel: "serializable" }],
});

/** PGlite and pg answer alike. */
export const sendWithQuery = async (tx: unknown, statement: string) =>
  (await (tx as PGlite).query<Row>(statement)).rows;
