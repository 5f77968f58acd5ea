// Each library is imported as it is opened, so that a run without a server loads none.
import type { Knex } from "knex";
import pg from "pg";
import type { Sql } from "postgres";
import type { Transaction } from "sequelize";
import type { EntityManager } from "typeorm";
import { fromKnex, fromSequelize, fromTypeOrm } from "./adapters.ts";
import {
  type Client,
  drizzleClient,
  kyselyClient,
  type Library,
  type Row,
  sendWithQuery,
} from "./clients.ts";
import type { Address } from "./server.ts";

const ignore = () => undefined;

const poolAt = ({ url, max }: Address) => new pg.Pool({ connectionString: url, max });

const onPool = (open: (pool: pg.Pool) => Promise<Client>) => async (address: Address) => {
  const pool = poolAt(address);
  // Without these two listeners, pg ends the process when a connection is lost.
  pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
  return { ...(await open(pool)), close: () => pool.end() };
};

async function openPostgresJs({ url, max }: Address) {
  const { default: postgres } = await import("postgres");
  return postgres(url, { max, onnotice: ignore });
}

export async function openPrisma({ url, schema, max }: Address) {
  const { PrismaPg } = await import("@prisma/adapter-pg");
  const { PrismaClient } = await import("../prisma/generated/client.ts");
  return new PrismaClient({
    adapter: new PrismaPg({ connectionString: url, max }, { schema }),
    transactionOptions: { maxWait: 60_000, timeout: 60_000 },
  });
}

export const onServer: Library<Address>[] = [
  {
    name: "pg.Pool",
    async open(address) {
      // It has no listeners, since `transaction` hears the errors of the client that it holds.
      const db = poolAt(address);
      const serializable: Client["serializable"] = [db, { isolationLevel: "serializable" }];
      return { db, send: sendWithQuery, serializable, close: () => db.end() };
    },
  },
  {
    name: "postgres.js",
    hasRollback: true,
    nests: true,
    tracksFailures: true,
    givesUp: true,
    async open(address) {
      const db = await openPostgresJs(address);
      return {
        db,
        send: async (tx, statement) => [...(await (tx as Sql).unsafe<Row[]>(statement))],
        serializable: [db, "isolation level serializable"],
        close: () => db.end(),
      };
    },
  },
  {
    name: "Prisma",
    nests: true,
    async open(address) {
      const db = await openPrisma(address);
      return {
        db,
        send: (tx, statement) => (tx as typeof db).$queryRawUnsafe<Row[]>(statement),
        serializable: [db, { isolationLevel: "Serializable" }],
        close: () => db.$disconnect(),
      };
    },
  },
  {
    name: "Kysely 0.28",
    open: onPool(async (pool) => {
      const kysely = await import("kysely");
      return kyselyClient(kysely, new kysely.PostgresDialect({ pool }));
    }),
  },
  {
    name: "Kysely 0.29",
    open: onPool(async (pool) => {
      const kysely = await import("kysely29");
      return kyselyClient(kysely, new kysely.PostgresDialect({ pool }));
    }),
  },
  {
    name: "Drizzle 0.45",
    hasRollback: true,
    nests: true,
    open: onPool(async (pool) => drizzleClient((await import("drizzle-orm/node-postgres")).drizzle(pool))),
  },
  {
    name: "Drizzle 1.0",
    hasRollback: true,
    nests: true,
    open: onPool(async (client) =>
      drizzleClient((await import("drizzle1/node-postgres")).drizzle({ client })),
    ),
  },
  {
    name: "Drizzle 1.0 on postgres.js",
    hasRollback: true,
    nests: true,
    tracksFailures: true,
    givesUp: true,
    async open(address) {
      const client = await openPostgresJs(address);
      const { drizzle } = await import("drizzle1/postgres-js");
      return { ...drizzleClient(drizzle({ client })), close: () => client.end() };
    },
  },
  {
    name: "Knex",
    nests: true,
    async open({ url, max }) {
      const { default: connect } = await import("knex");
      const knex = connect({ client: "pg", connection: url, pool: { min: 0, max }, log: { warn: ignore } });
      const db = fromKnex(knex);
      return {
        db,
        send: async (tx, statement) =>
          (await (tx === db ? knex : (tx as Knex)).raw<{ rows: Row[] }>(statement)).rows,
        serializable: [db, { isolationLevel: "serializable" }],
        close: () => knex.destroy(),
      };
    },
  },
  {
    name: "TypeORM",
    nests: true,
    async open({ url, max }) {
      const { DataSource } = await import("typeorm");
      const source = await new DataSource({ type: "postgres", url, poolSize: max }).initialize();
      const db = fromTypeOrm(source);
      return {
        db,
        send: (tx, statement) => (tx === db ? source : (tx as EntityManager)).query<Row[]>(statement),
        serializable: [db, "SERIALIZABLE"],
        close: () => source.destroy(),
      };
    },
  },
  {
    name: "Sequelize",
    hasRollback: true,
    async open({ url, max }) {
      const { Sequelize } = await import("sequelize");
      const sequelize = new Sequelize(url, { logging: false, pool: { max } });
      const db = fromSequelize(sequelize);
      return {
        db,
        send: async (tx, statement) =>
          (
            await sequelize.query(statement, { transaction: tx === db ? null : (tx as Transaction) })
          )[0] as Row[],
        serializable: [db, { isolationLevel: "SERIALIZABLE" }],
        close: () => sequelize.close(),
      };
    },
  },
];
