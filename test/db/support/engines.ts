import { randomUUID } from "node:crypto";
import { PGlite } from "@electric-sql/pglite";
import { drizzle as drizzleOnPg } from "drizzle-orm/node-postgres";
import { drizzle as drizzleOnPglite } from "drizzle-orm/pglite";
import { Kysely, PostgresDialect, type PostgresPool, sql } from "kysely";
import pg from "pg";
import type { Database } from "tworail/db";
import { deferred, Gates } from "./gates.ts";

export const DATABASE_URL = process.env.DATABASE_URL;

export type Row = Record<string, unknown>;

/** A database library on an engine, and how to send SQL through it or through one of its transactions. */
export interface Client {
  db: Database;
  send: (tx: unknown, statement: string) => Promise<Row[]>;
}

export type Engine = Awaited<ReturnType<typeof openPglite | typeof openPostgres>>;

const SCHEMA = `
  create table items (id int primary key, batch int);
  create table notes (item int references items deferrable initially deferred);
`;

function kyselyClient(pool: PostgresPool) {
  return {
    db: new Kysely<object>({ dialect: new PostgresDialect({ pool }) }),
    send: async (tx: unknown, statement: string) =>
      (await sql.raw<Row>(statement).execute(tx as Kysely<object>)).rows,
  };
}

const sendWithDrizzle = async (tx: unknown, statement: string) =>
  (await (tx as { execute(statement: string): Promise<{ rows: Row[] }> }).execute(statement)).rows;

/** Kysely has no dialect for PGlite, so its PostgreSQL dialect gets it as a pool of one connection. */
function poolOver(pglite: PGlite, gates: Gates) {
  let free = Promise.resolve();
  const query = async (statement: string, parameters: unknown[]) => {
    await gates.pass(statement);
    return pglite.query(statement, parameters);
  };
  const connect = async () => {
    const earlier = free;
    const released = deferred();
    free = released.promise;
    await earlier;
    return { query, release: () => released.resolve() };
  };
  // The dialect's cursor overload is not used.
  return { connect, end: async () => undefined } as unknown as PostgresPool;
}

/** PGlite sends its own BEGIN, COMMIT and ROLLBACK, so their gates go round the callback. */
function gated(pglite: PGlite, gates: Gates) {
  const transaction = pglite.transaction.bind(pglite);
  pglite.transaction = async (callback) => {
    await gates.pass("begin");
    return transaction(async (tx) => {
      const query = tx.query.bind(tx);
      tx.query = (statement, ...rest) => gates.pass(statement).then(() => query(statement, ...rest));
      try {
        const value = await callback(tx);
        await gates.pass("commit");
        return value;
      } catch (cause) {
        await gates.pass("rollback");
        throw cause;
      }
    });
  };
  return pglite;
}

export async function openPglite() {
  const gates = new Gates();
  const pglite = gated(await PGlite.create(), gates);
  await pglite.exec(SCHEMA);
  const send = async (tx: unknown, statement: string) => (await (tx as PGlite).query<Row>(statement)).rows;
  return {
    gates,
    connections: 1,
    Kysely: kyselyClient(poolOver(pglite, gates)),
    Drizzle: { db: drizzleOnPglite(pglite), send: sendWithDrizzle },
    PGlite: { db: pglite, send },
    outside: (statement: string) => send(pglite, statement),
    isIdle: async () => !pglite.isInTransaction(),
    close: () => pglite.close(),
  };
}

/** Each call gets a schema and an application name of its own, because test files share the server. */
export async function openPostgres() {
  const name = `tworail_${randomUUID().replaceAll("-", "")}`;
  const settings = { connectionString: DATABASE_URL, options: `-c search_path=${name}` };
  const observer = new pg.Client(settings);
  await observer.connect();
  await observer.query(`create schema ${name}; ${SCHEMA}`);
  const outside = async (statement: string) => (await observer.query<Row>(statement)).rows;

  const gates = new Gates();
  const connections = 4;
  const pool = new pg.Pool({ ...settings, application_name: name, max: connections, idleTimeoutMillis: 0 });
  // Without these two listeners, pg ends the process when a connection is lost.
  pool.on("error", () => undefined);
  pool.on("connect", (client) => {
    client.on("error", () => undefined);
    const query = client.query.bind(client) as (...args: unknown[]) => unknown;
    Object.assign(client, {
      async query(statement: string | { text: string }, ...rest: unknown[]) {
        await gates.pass(typeof statement === "string" ? statement : statement.text);
        return query(statement, ...rest);
      },
    });
  });

  const backends = (condition: string) =>
    outside(`select pid from pg_stat_activity where application_name = '${name}' and ${condition}`);
  return {
    gates,
    connections,
    pool,
    backends,
    Kysely: kyselyClient(pool),
    Drizzle: { db: drizzleOnPg(pool), send: sendWithDrizzle },
    outside,
    isIdle: async () =>
      pool.idleCount === pool.totalCount &&
      pool.waitingCount === 0 &&
      (await backends("state like 'idle in transaction%'")).length === 0,
    async close() {
      await pool.end();
      await outside(`drop schema ${name} cascade`);
      await observer.end();
    },
  };
}

export const savedIds = async (engine: Engine) =>
  (await engine.outside("select id from items order by id")).map((row) => row.id);

/** The SQLSTATE of a `DbError`. Drizzle wraps the driver's error in one of its own. */
export function sqlState(error: unknown): unknown {
  if (!(error instanceof Error)) return undefined;
  return "code" in error ? error.code : sqlState(error.cause);
}
