import type { NodePgDatabase } from "drizzle1/node-postgres";
import type { PgTransactionConfig } from "drizzle1/pg-core";
import type { Knex } from "knex";
import type { Kysely, Transaction as KyselyTransaction } from "kysely29";
import type pg from "pg";
import type { Sql, TransactionSql } from "postgres";
import type { Sequelize, Transaction as SequelizeTransaction } from "sequelize";
import { ok, type Task } from "tworail";
import {
  type DbError,
  multi,
  query,
  transaction,
  type TransactionOf,
  type TransactionOptionsOf,
} from "tworail/db";
import type { DataSource, EntityManager } from "typeorm";
import { expectTypeOf, it } from "vitest";
import type { Prisma, PrismaClient } from "./prisma/generated/client.ts";
import { fromKnex, fromSequelize, fromTypeOrm } from "./support/adapters.ts";

/** The function is only type-checked. */
const given = (_check: (db: never) => void) => () => undefined;

it(
  "types the client and the options of a pg.Pool",
  given((pool: pg.Pool) => {
    transaction(pool, (tx) => ok(expectTypeOf(tx).toEqualTypeOf<pg.PoolClient>()));
    multi(pool).step("a", (tx) => ok(expectTypeOf(tx).toEqualTypeOf<pg.PoolClient>()));
    transaction(pool, () => ok(), {
      isolationLevel: "serializable",
      accessMode: "read only",
      deferrable: true,
    });
    // @ts-expect-error -- not a level
    transaction(pool, () => ok(), { isolationLevel: "strict" });
    // @ts-expect-error -- a client is not a pool
    transaction(pool, (tx) => transaction(tx, () => ok()));
  }),
);

it(
  "types the transactions and the options of postgres.js",
  given((sql: Sql<{ big: bigint }>) => {
    type Tx = TransactionSql<{ big: bigint }>;
    transaction(sql, (tx) => ok(expectTypeOf(tx).toEqualTypeOf<Tx>()), "read only");
    transaction(sql, (tx) => transaction(tx, (inner) => ok(expectTypeOf(inner).toEqualTypeOf<Tx>())));
    // @ts-expect-error -- its options are a string
    transaction(sql, () => ok(), { isolationLevel: "serializable" });
    expectTypeOf<TransactionOptionsOf<Tx>>().toBeUndefined();
  }),
);

it(
  "types the models and the options of a Prisma client",
  given((prisma: PrismaClient) => {
    const ids = transaction(prisma, (tx) => query(() => tx.items.findMany({ select: { id: true } })), {
      isolationLevel: "Serializable",
      timeout: 1_000,
    });
    expectTypeOf(ids).toEqualTypeOf<Task<{ id: number }[], DbError>>();
    expectTypeOf<TransactionOf<PrismaClient>>().toExtend<Prisma.TransactionClient>();
    expectTypeOf<TransactionOf<PrismaClient>>().not.toHaveProperty("$disconnect");
    // @ts-expect-error -- Prisma spells it with a capital
    transaction(prisma, () => ok(), { isolationLevel: "serializable" });
  }),
);

it(
  "keeps the extensions of a Prisma client",
  given((prisma: PrismaClient) => {
    const extended = prisma.$extends({ model: { items: { answer: (): number => 42 } } });
    const task = transaction(extended, (tx) => ok(tx.items.answer()), { isolationLevel: "Serializable" });
    expectTypeOf(task).toEqualTypeOf<Task<number, DbError>>();
  }),
);

it(
  "types the transactions of Kysely 0.29",
  given((db: Kysely<{ users: { id: number } }>) => {
    type Tx = KyselyTransaction<{ users: { id: number } }>;
    transaction(db, (tx) => ok(expectTypeOf(tx).toEqualTypeOf<Tx>()));
    transaction(db.transaction().setAccessMode("read only"), (tx) =>
      ok(expectTypeOf(tx).toEqualTypeOf<Tx>()),
    );
    expectTypeOf<TransactionOptionsOf<typeof db>>().toBeUndefined();
  }),
);

it(
  "types the transactions and the options of Drizzle 1.0",
  given((db: NodePgDatabase) => {
    type Tx = Parameters<Parameters<NodePgDatabase["transaction"]>[0]>[0];
    transaction(db, (tx) => transaction(tx, (inner) => ok(expectTypeOf(inner).toEqualTypeOf<Tx>())));
    expectTypeOf<TransactionOptionsOf<NodePgDatabase>>().toEqualTypeOf<PgTransactionConfig | undefined>();
  }),
);

it(
  "types the transactions and the options of the adapters",
  given(({ knex, source, sequelize }: { knex: Knex; source: DataSource; sequelize: Sequelize }) => {
    transaction(fromKnex(knex), (tx) => ok(expectTypeOf(tx).toEqualTypeOf<Knex.Transaction>()), {
      readOnly: true,
    });
    transaction(
      fromTypeOrm(source),
      (tx) => ok(expectTypeOf(tx).toEqualTypeOf<EntityManager>()),
      "SERIALIZABLE",
    );
    transaction(
      fromSequelize(sequelize),
      (tx) => ok(expectTypeOf(tx).toEqualTypeOf<SequelizeTransaction>()),
      {
        logging: false,
      },
    );
    // @ts-expect-error -- not a level
    transaction(fromTypeOrm(source), () => ok(), "STRICT");
  }),
);
