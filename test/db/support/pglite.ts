import { PGlite } from "@electric-sql/pglite";
import type { PostgresPool } from "kysely";
import { drizzleClient, kyselyClient, type Library, sendWithQuery } from "./clients.ts";
import { type Engine, SCHEMA } from "./engine.ts";
import { deferred, Gates } from "./gates.ts";

interface Source {
  pglite: PGlite;
  gates: Gates;
}

/** Kysely 0.28 has no dialect for PGlite, so its PostgreSQL dialect gets it as a pool of one connection. */
function poolOver({ pglite, gates }: Source) {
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

export const onPglite: Library<Source>[] = [
  {
    name: "PGlite",
    hasRollback: true,
    hasNoLevels: true,
    open: async ({ pglite }) => ({ db: pglite, send: sendWithQuery }),
  },
  {
    name: "Kysely 0.28",
    async open(source) {
      const kysely = await import("kysely");
      return kyselyClient(kysely, new kysely.PostgresDialect({ pool: poolOver(source) }));
    },
  },
  {
    name: "Kysely 0.29",
    hasNoLevels: true,
    async open({ pglite }) {
      const kysely = await import("kysely29");
      return kyselyClient(kysely, new kysely.PGliteDialect({ pglite }));
    },
  },
  {
    name: "Drizzle 0.45",
    hasRollback: true,
    nests: true,
    open: async ({ pglite }) => drizzleClient((await import("drizzle-orm/pglite")).drizzle(pglite)),
  },
  {
    name: "Drizzle 1.0",
    hasRollback: true,
    nests: true,
    open: async ({ pglite }) => drizzleClient((await import("drizzle1/pglite")).drizzle({ client: pglite })),
  },
];

export async function openPglite(): Promise<Engine<Source>> {
  const gates = new Gates();
  const pglite = gated(await PGlite.create(), gates);
  await pglite.exec(SCHEMA);
  return {
    source: { pglite, gates },
    gates,
    connections: 1,
    outside: async (statement) => (await pglite.exec(statement)).flatMap(({ rows }) => rows),
    isIdle: async () => !pglite.isInTransaction(),
    close: () => pglite.close(),
  };
}
